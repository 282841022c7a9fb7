using Concave.Functions;
using Concave.Problems;

namespace Concave.Simplifying.Steps;

/// <summary>
/// Splits an amount that may have either sign, and is charged for by its size, into what goes forward and what goes
/// back: two arcs, each with a plain price. The charge is convex, so using both never costs less than their difference.
/// </summary>
internal static class SignedAmounts
{
    public static Simplified? Split(Problem problem)
    {
        var mentions = new Mentions(problem);
        int[] terms = [.. Enumerable.Range(0, problem.Terms.Count).Where(term => IsOnSize(problem, mentions, term))];
        if (terms.Length == 0)
        {
            return null;
        }

        var draft = new Draft(problem);
        var pairs = Array.ConvertAll(terms, term => Split(problem, mentions, draft, term));
        return draft.Finish(new(pairs.Length, "amount of either sign", "amounts of either sign"), plan =>
            Array.ForEach(pairs, pair => plan[pair.Forward] -= plan[pair.Back])
        );
    }

    private static bool IsOnSize(Problem problem, Mentions mentions, int term) =>
        problem.Terms[term] is { Kind: TermKind.Gain, Curve: { IsPiecewiseLinear: true } curve }
        && problem.Arguments.Variables(term) is [var variable]
        && problem.Bounds[variable] is { Low: < 0, High: > 0 }
        && curve.Kinks.All(kink => kink == 0)
        && mentions.IsPlain(variable)
        && mentions.Terms(variable).Length == 1
        && TermCheck.Fault(problem, term, problem.Bounds[variable]) is null;

    private static (int Forward, int Back) Split(Problem problem, Mentions mentions, Draft draft, int term)
    {
        var curve = problem.Terms[term].Curve;
        var forward = problem.Arguments.Variables(term)[0];
        var bounds = problem.Bounds[forward];
        var back = draft.AddVariable(
            $"-{problem.VariableNames[forward]}",
            new(0, -bounds.Low),
            -(problem.UnitCosts[forward] + curve.Slope(-1, Side.Left)),
            problem.IsInteger[forward]
        );
        foreach (var row in mentions.Rows(forward))
        {
            draft.Rows.Edit(row)[back] = -draft.Rows.Edit(row)[forward];
        }

        draft.Bounds[forward] = bounds with { Low = 0 };
        draft.UnitCosts[forward] += curve.Slope(1, Side.Right);
        draft.AddConstantCost(curve.Value(0));
        draft.Terms.Arguments.Drop(term);
        return (forward, back);
    }
}
