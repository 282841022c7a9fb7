using Concave.Functions;
using Concave.Problems;

namespace Concave.Simplifying.Steps;

/// <summary>
/// Gives a switch to a total that is <c>zero or in [m, u]</c>, with the rows <c>m × switch ≤ total ≤ u × switch</c>.
/// The total can then be written out, and its lanes read as a site with a least load.
/// </summary>
internal static class LeastLoads
{
    // A limit that is worked out from other rows is raised by this share, which covers its rounding.
    private const double Margin = 1e-9;

    public static Simplified? AddSwitches(Problem problem)
    {
        var mentions = new Mentions(problem);
        var totals = problem
            .Holes.Where(hole =>
                hole.From == 0 && !problem.IsInteger[hole.Variable] && !mentions.IsPinned(hole.Variable)
            )
            .Select(hole => (Hole: hole, Most: MostOf(problem, mentions, hole.Variable)))
            .Where(total => double.IsFinite(total.Most))
            .ToList();
        if (totals.Count == 0)
        {
            return null;
        }

        var draft = new Draft(problem);
        foreach (var (hole, most) in totals)
        {
            var name = problem.VariableNames[hole.Variable];
            var isOn = draft.AddVariable($"{name} > 0", new(0, 1), isInteger: true);
            draft.AddRow(name, new() { [hole.Variable] = 1, [isOn] = -most }, -Interval.NonNegative);
            draft.AddRow(name, new() { [hole.Variable] = 1, [isOn] = -hole.To }, Interval.NonNegative);
        }

        var replaced = totals.Select(total => total.Hole).ToHashSet();
        draft.Holes.RemoveAll(replaced.Contains);
        return draft.Finish(new(totals.Count, "least load", "least loads"));
    }

    /// <summary>
    /// The most that a total of several amounts can be; infinite if nothing says, or it is no such total.
    /// </summary>
    private static double MostOf(Problem problem, Mentions mentions, int total)
    {
        foreach (var row in mentions.Rows(total))
        {
            var entries = problem.Rows.Entries(row);
            var own = entries.First(entry => entry.Variable == total).Coefficient;
            var parts = entries.Where(entry => entry.Variable != total).ToList();
            var isSum =
                parts.Count > 1
                && parts.TrueForAll(part => part.Coefficient * own < 0 && problem.Bounds[part.Variable].Low >= 0);
            if (isSum && problem.RowRanges[row] == Interval.Point(0))
            {
                return problem.Bounds[total].IsFinite
                    ? problem.Bounds[total].High
                    : (1 + Margin)
                        * parts.Sum(part => -part.Coefficient / own * MostOfPart(problem, mentions, part.Variable));
            }
        }

        return double.PositiveInfinity;
    }

    /// <summary>Its own bound, or what a limit on a sum of amounts leaves it.</summary>
    private static double MostOfPart(Problem problem, Mentions mentions, int part)
    {
        var most = problem.Bounds[part].High;
        foreach (var row in mentions.Rows(part))
        {
            var entries = problem.Rows.Entries(row);
            var own = entries.First(entry => entry.Variable == part).Coefficient;
            if (entries.All(entry => entry.Coefficient * own > 0 && problem.Bounds[entry.Variable].Low >= 0))
            {
                most = Math.Min(most, Math.Max(0, (1 / own * problem.RowRanges[row]).High));
            }
        }

        return most;
    }
}
