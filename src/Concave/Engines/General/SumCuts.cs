using System.Runtime.CompilerServices;
using Concave.Functions;
using Concave.Numerics;

namespace Concave.Engines.General;

/// <summary>
/// Cuts for a concave cost of a sum of bounded variables. Write the sum as T[0] + Σ d[j] z[j] with each z[j] in [0, 1],
/// and let T[j] = T[j−1] + d[j]. A concave g of the sum is submodular on the corners of the cube, so for any order
/// <code>g(t) ≥ g(T[0]) + Σ (g(T[j]) − g(T[j−1])) z[j]</code>
/// holds at the corners (Edmonds), and inside by concavity; falling z gives the deepest cut (Lovász). Here g follows
/// the cost from some T[a] to some T[b], and beyond them the chords to the ends of the argument's range. That g is
/// concave, and below the cost on the range. The best a and b make use of a capacity, or of a range narrowed by
/// branching.
/// </summary>
internal static class SumCuts
{
    // The slope of a chord shorter than this, in units, is mostly rounding.
    private const double ShortestChord = 1e-4;

    /// <summary>
    /// The deepest cut at <paramref name="point"/>; null if a variable is unbounded, or the secant is all there is.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Cut? At(Region region, int k, Interval[] bounds, Interval range, bool paid, double[] point)
    {
        var term = region.Terms[k];
        if (Addends(region, k, bounds, point) is not var (addends, start) || !range.IsFinite)
        {
            return null;
        }

        var sums = new double[addends.Count + 1];
        var values = new double[addends.Count + 1];
        var lowValue = Cost(range.Low);
        var highValue = Cost(range.High);
        var shortest = ShortestChord * term.Unit;
        var placed = 0.0;
        var climbed = 0.0;
        var total = addends.Sum(addend => addend.Length * addend.Share);
        var left = (Depth: double.NegativeInfinity, At: -1);
        var best = (Depth: double.NegativeInfinity, First: -1, Last: -1);
        for (var j = 0; j <= addends.Count; j++)
        {
            sums[j] = j == 0 ? start : sums[j - 1] + addends[j - 1].Length;
            if (j < addends.Count ? sums[j] > range.High - shortest : sums[j] > range.High)
            {
                break;
            }

            values[j] = Cost(range.Clamp(sums[j]));
            if (j == 0)
            {
                placed = 0;
                climbed = 0;
            }
            else
            {
                placed += addends[j - 1].Length * addends[j - 1].Share;
                climbed += (values[j] - values[j - 1]) * addends[j - 1].Share;
            }

            if (j == 0 ? start >= range.Low : sums[j] >= range.Low + shortest)
            {
                var head = values[j] + (LowChord(j) * (start + placed - sums[j])) - climbed;
                left = head > left.Depth ? (head, j) : left;
                var depth = left.Depth + climbed + (HighChord(j) * (total - placed));
                best = depth > best.Depth ? (depth, left.At, j) : best;
            }
        }

        if (best.Last < 0)
        {
            return null;
        }

        // The sum itself carries the last slope, which leaves the variables after T[b] out of the row.
        var firstSlope = LowChord(best.First);
        var lastSlope = HighChord(best.Last);
        List<int> columns = [region.Polytope.Count + k, term.Column];
        List<double> coefficients = [1, -lastSlope];
        var floor = values[best.First] + (firstSlope * (start - sums[best.First])) - (lastSlope * start);
        for (var j = 0; j < best.Last; j++)
        {
            var slope = (j < best.First ? firstSlope : (values[j + 1] - values[j]) / addends[j].Length) - lastSlope;
            if (Math.Abs(slope) > 1e-12 * Math.Abs(lastSlope))
            {
                columns.Add(addends[j].Variable);
                coefficients.Add(-slope * addends[j].Weight);
                floor -= slope * addends[j].Low;
            }
        }

        // Huge bounds leave rounding in the sums and values that could be larger than the cost at a small plan.
        var reach = Math.Abs(start) + Math.Abs(sums[best.Last]);
        var size =
            Math.Abs(values[best.First])
            + Math.Abs(values[best.Last])
            + (reach * (Math.Abs(firstSlope) + Math.Abs(lastSlope)));
        floor -= (best.Last + 4) * Outward.Epsilon * (size + Math.Abs(lowValue) + Math.Abs(highValue));
        return new(
            [.. columns],
            [.. coefficients],
            floor,
            (term.Column, range),
            (region.Polytope.Count + k, new(paid ? 1 : 0, 1))
        );

        double Cost(double t) => term.Least(t, paid);

        double LowChord(int j) => j == 0 ? 0 : (values[j] - lowValue) / (sums[j] - range.Low);

        double HighChord(int j) => j == addends.Count ? 0 : (highValue - values[j]) / (range.High - sums[j]);
    }

    /// <summary>The products that can vary, fullest first, and the least that the sum can be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (List<Addend> Addends, double Start)? Addends(
        Region region,
        int k,
        Interval[] bounds,
        double[] point
    )
    {
        var variables = region.Polytope.Problem.Arguments.Variables(k);
        var weights = region.Polytope.Problem.Arguments.Coefficients(k);
        var addends = new List<Addend>(variables.Length);
        var start = 0.0;
        for (var at = 0; at < variables.Length; at++)
        {
            var span = weights[at] * bounds[variables[at]];
            if (!span.IsFinite)
            {
                return null;
            }

            start += span.Low;
            if (!span.IsPoint)
            {
                addends.Add(
                    new(
                        variables[at],
                        weights[at],
                        span.Low,
                        span.High - span.Low,
                        ((weights[at] * point[variables[at]]) - span.Low) / (span.High - span.Low)
                    )
                );
            }
        }

        addends.Sort((a, b) => b.Share.CompareTo(a.Share));
        return (addends, start);
    }

    private readonly record struct Addend(int Variable, double Weight, double Low, double Length, double Share);
}
