using Concave.Benchmarks.Storing;
using Concave.Benchmarks.Writing;
using static System.FormattableString;

namespace Concave.Benchmarks.Measuring;

/// <summary>Compares a result with the one that it replaces.</summary>
internal static class Comparison
{
    private const double Noise = 1.2;

    /// <summary>A worse ending, or else each figure that is more than 20% worse.</summary>
    public static IEnumerable<string> Setbacks(Result before, Result after)
    {
        if (after.Ending > before.Ending)
        {
            return [$"{Format.Outcome(after)}, was {Format.Outcome(before)}"];
        }

        // A run that got further may well have taken longer, and more memory.
        if (after.Ending < before.Ending)
        {
            return [];
        }

        return after
            .Figures.Keys.Where(figure => figure is not (Figure.Plan or Figure.Bound))
            .Where(figure => after[figure] > Noise * before[figure])
            .Select(figure => Invariant($"{ResultLine.Name(figure)} {after[figure]}, was {before[figure]}"));
    }
}
