using Concave.Engines.Ranges;
using Concave.Functions;
using Concave.Numerics;
using Concave.Searching;
using Concave.Simplifying;

namespace Concave.Engines.General;

/// <summary>
/// Explains an infeasible problem by constraints and bounds that conflict, none of which can be spared. Whole runs of
/// them are dropped at once while the rest stays infeasible, so k culprits among n take about k log n solves.
/// </summary>
internal static class Conflict
{
    private const int MostShown = 20;

    // A trial that takes more simplex iterations than this keeps its constraints: the conflict stays true, if not the
    // smallest.
    private const int WorkLimit = 3000;

    /// <summary>Concludes a search that has proven its problem infeasible.</summary>
    public static void Report(Search search, Polytope polytope)
    {
        if (double.IsFinite(search.Cutoff))
        {
            // The problem was a core, which need only hold the plans below the cutoff.
            search.OfferBound(double.PositiveInfinity);
            return;
        }

        // The verdict stands even if time runs out during the explanation.
        search.Conclude(SolveStatus.Infeasible, ["No plan satisfies all the constraints."]);
        search.Conclude(SolveStatus.Infeasible, Explain(search.IsAsStated ? polytope : AsStated(search), search.Stop));
    }

    private static Polytope AsStated(Search search)
    {
        var problem = Complements.Of(Lowering.Of(search.Standing.Problem));
        return new(problem, new(problem));
    }

    private static List<string> Explain(Polytope polytope, CancellationToken stop)
    {
        var problem = polytope.Problem;
        var empty = Array.FindIndex(problem.Bounds, range => range.IsEmpty);
        if (empty >= 0)
        {
            var bounds = Describe(problem.Bounds[empty]);
            var rounded = problem.IsInteger[empty] ? ", once rounded to whole numbers" : "";
            return [$"No value fits the bounds of {problem.VariableNames[empty]}: {bounds}{rounded}."];
        }

        Interval[] box =
        [
            .. problem.Bounds,
            .. Enumerable.Repeat(Interval.All, polytope.Count - problem.VariableCount),
        ];
        using var program = polytope.Load(box, withCosts: false, stop);
        var linear = program.Solve() == LinearStatus.Infeasible;
        Interval[] ranges = [.. problem.RowRanges];
        if (!IsInfeasible())
        {
            return
            [
                "The constraints can be met, but not with whole numbers and minimum sizes "
                    + "where the variables ask for them.",
            ];
        }

        var rows = Needed(problem.Rows.Count, (i, on) =>
            program.SetRowRange(i, ranges[i] = on ? problem.RowRanges[i] : Interval.All)
        );
        var sides = Needed(2 * problem.VariableCount, (side, on) =>
        {
            var j = side / 2;
            var limit = on ? problem.Bounds[side / 2] : Interval.All;
            program.SetBounds(
                j,
                box[j] = side % 2 == 0 ? box[j] with { Low = limit.Low } : box[j] with { High = limit.High }
            );
        });
        var involved = rows.SelectMany(i => problem.Rows.Variables(i).ToArray()).ToHashSet();
        return
        [
            "These cannot all hold:",
            .. Shorten([.. rows.Select(i => $"constraint {problem.RowNames[i]}").Distinct()]),
            .. Shorten([
                .. sides
                    .Select(side => side / 2)
                    .Distinct()
                    .Select(j => $"{problem.VariableNames[j]} is {Describe(box[j])}"),
            ]),
            .. Shorten([
                .. involved
                    .Where(j => !linear && problem.IsInteger[j])
                    .Select(j => $"{problem.VariableNames[j]} is a whole number"),
            ]),
            .. Shorten([
                .. problem
                    .Holes.Where(hole => !linear && involved.Contains(hole.Variable))
                    .Select(hole =>
                        $"{problem.VariableNames[hole.Variable]} is not between "
                        + $"{Numbers.Show(hole.From)} and {Numbers.Show(hole.To)}"
                    ),
            ]),
        ];

        bool IsInfeasible()
        {
            var status = program.Solve();
            if (linear || status == LinearStatus.Infeasible)
            {
                return status == LinearStatus.Infeasible;
            }

            var trial = new Search(
                problem.WithoutObjective() with
                {
                    Bounds = box[..problem.VariableCount],
                    RowRanges = ranges,
                },
                new()
            );
            return BranchAndCut.Refutes(trial, WorkLimit);
        }

        List<int> Needed(int count, Action<int, bool> set)
        {
            var needed = new List<int>();
            var runs = new Stack<int[]>([
                [.. Enumerable.Range(0, count)],
            ]);
            while (runs.TryPop(out var run))
            {
                Array.ForEach(run, item => set(item, false));
                if (run.Length > 0 && !IsInfeasible())
                {
                    Array.ForEach(run, item => set(item, true));
                    if (run is [var only])
                    {
                        needed.Add(only);
                        continue;
                    }

                    runs.Push(run[(run.Length / 2)..]);
                    runs.Push(run[..(run.Length / 2)]);
                }
            }

            return needed;
        }
    }

    /// <summary>As many lines as a reader can use, and a count of the rest.</summary>
    public static IEnumerable<string> Shorten(List<string> lines) =>
        lines.Count <= MostShown ? lines : [.. lines.Take(MostShown), $"and {lines.Count - MostShown} more like these"];

    private static string Describe(Interval range) =>
        range switch
        {
            _ when double.IsInfinity(range.Low) => $"at most {Numbers.Show(range.High)}",
            _ when double.IsInfinity(range.High) => $"at least {Numbers.Show(range.Low)}",
            _ => $"at least {Numbers.Show(range.Low)} and at most {Numbers.Show(range.High)}",
        };
}
