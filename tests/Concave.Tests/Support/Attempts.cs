using Concave.Problems;
using Concave.Searching;
using Concave.Solving;

namespace Concave.Tests.Support;

internal static class Attempts
{
    /// <summary>Solves, and holds engine, plan and bound to an optimum that was found another way.</summary>
    public static Outcome AssertOptimum(
        this Problem problem,
        double optimum,
        string engine,
        double gap = 1e-6,
        EngineChoice choice = EngineChoice.Auto
    )
    {
        var outcome = Dispatcher.Solve(
            problem,
            new()
            {
                Gap = gap,
                Engine = choice,
                TimeLimit = TimeSpan.FromSeconds(60),
            },
            null,
            default
        );
        Assert.Equal(double.IsFinite(optimum) ? SolveStatus.Solved : SolveStatus.Infeasible, outcome.Status);
        if (double.IsFinite(optimum))
        {
            Assert.Equal(engine, outcome.Engine);
            var slack = 1e-9 * (1 + Math.Abs(optimum));
            Assert.InRange(outcome.Cost, optimum - (100 * slack), optimum + (1.01 * gap * Math.Abs(optimum)) + 1e-6);
            Assert.InRange(outcome.Bound, double.NegativeInfinity, optimum + slack);
        }

        return outcome;
    }

    public static Problem Problem(string model, params (string Name, IEnumerable<FormattableString> Rows)[] tables)
    {
        using var folder = new TempFolder([
            .. tables.Select(table =>
                (table.Name + ".csv", string.Join("\n", table.Rows.Select(FormattableString.Invariant)))
            ),
        ]);
        return TextModel.Interpret(model, folder.Path);
    }
}
