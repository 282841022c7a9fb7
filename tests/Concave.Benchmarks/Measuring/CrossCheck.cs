using Concave.Benchmarks.Instances;
using Concave.Benchmarks.Storing;
using static System.FormattableString;

namespace Concave.Benchmarks.Measuring;

/// <summary>No plan may be better than a bound on the same problem, whoever found either.</summary>
internal static class CrossCheck
{
    private const double RelativeTolerance = 1e-5;
    private const double AbsoluteTolerance = 1e-6;

    /// <summary>Checks all the stored and the published answers for a case against each other.</summary>
    public static List<string> Contradictions(Case subject, string input, ResultStore store)
    {
        var answers = store
            .OnInput(input)
            .Where(entry => entry.Key.Solver != Solver.Published.Name)
            .Select(entry => new Answer(entry.Key.Solver, entry.Value))
            .ToList();
        if (subject.Known is not null)
        {
            answers.Add(new(Solver.Published.Name, subject.Known));
        }

        // Published figures do not state the sense, but every run of the model does.
        var maximises = answers.Exists(answer => answer.Result.Maximises);
        var contradictions =
            from planner in answers
            from prover in answers
            let plan = planner.Result[Figure.Plan]
            let bound = prover.Result[Figure.Bound]
            where Beats(plan, bound, maximises)
            select Invariant($"{subject.Name}: the plan {plan} ({planner.By}) beats the bound {bound} ({prover.By}).");
        return [.. contradictions];
    }

    /// <summary>False where either is NaN.</summary>
    private static bool Beats(double plan, double bound, bool maximises)
    {
        var lead = maximises ? plan - bound : bound - plan;
        var size = Math.Max(Math.Abs(plan), Math.Abs(bound));
        return lead > AbsoluteTolerance + (RelativeTolerance * size);
    }

    private sealed record Answer(string By, Result Result);
}
