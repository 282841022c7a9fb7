using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Concave.Engines.Lagrangian;

namespace Concave.Engines.Facility;

/// <summary>
/// Finds a site's best customers when each pays a price. At the best load, a customer is worth having if its margin for
/// each unit of weight beats the slope of the site's cost there. So the best set is a prefix in that order, and one
/// sort solves the site on its true cost. One for each thread.
/// </summary>
internal sealed class SitePricer
{
    private int[] _lanes = [];
    private double[] _ratios = [];

    /// <summary>The lanes of the last site's best set.</summary>
    public ReadOnlySpan<int> Chosen => _lanes.AsSpan(0, ChosenCount);

    public double Load { get; private set; }

    private int ChosenCount { get; set; }

    /// <summary>
    /// The least of the site's cost, opening included, less its customers' margins. A result at or above
    /// <paramref name="enough"/> may be only a floor.
    /// </summary>
    /// <param name="layout">The problem.</param>
    /// <param name="site">The site.</param>
    /// <param name="floors">
    /// For each lane, a little less than the least that it can add to the cost; infinite where it is barred.
    /// </param>
    /// <param name="prices">What each customer pays.</param>
    /// <param name="enough">A value that rules the site out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Price(Layout layout, int site, float[] floors, float[] prices, double enough)
    {
        var place = layout.Sites[site];
        var costs = layout.Costs;
        var weights = layout.Weights;
        var customers = layout.Customers;
        var count = Scan(layout, site, floors, prices);
        var lanes = _lanes;

        // The load is at most that of all candidates, so the slope is at least the slope there, which rules out more of
        // them.
        double load,
            margin,
            slope = 0;
        for (var before = int.MaxValue; ; slope = place.Slope(load))
        {
            var kept = 0;
            load = 0;
            margin = 0;
            for (var k = 0; k < count; k++)
            {
                var lane = lanes[k];
                var own = costs[lanes[k]] - prices[customers[lanes[k]]];
                if (own + (weights[lane] > 0 ? slope * weights[lane] : 0) < 0)
                {
                    _ratios[kept] = own / weights[lane];
                    lanes[kept] = lane;
                    load = load + weights[lane];
                    margin = margin + own;
                    kept++;
                }
            }

            count = kept;
            ChosenCount = kept;
            Load = load;
            if (place.Running is null || load == 0)
            {
                return place.Opening + margin;
            }

            var floor = FloorOf(layout, place, count, prices, load);
            if (floor >= enough)
            {
                return floor;
            }

            if (count > 0.8 * before)
            {
                return BestPrefix(layout, place, count, prices);
            }

            before = count;
        }
    }

    /// <summary>
    /// The plain sum of a site's negative margins, in single precision, which is all that a site with no running cost
    /// needs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Margins(Layout layout, int site, float[] floors, float[] prices)
    {
        var at = layout.Starts[site];
        var end = layout.Starts[site + 1];
        var sum = Vector256<float>.Zero;
        for (var shift = Shift(layout, site); at + Vector256<float>.Count <= end; at += Vector256<float>.Count)
        {
            sum += Vector256.MinNative(
                Vector256.LoadUnsafe(ref floors[at]) - PricesAt(layout.Customers, prices, at, shift),
                Vector256<float>.Zero
            );
        }

        var total = Vector256.Sum(sum);
        for (; at < end; at++)
        {
            total += float.MinNative(floors[at] - prices[layout.Customers[at]], 0);
        }

        return total;
    }

    /// <summary>Where a site has a lane for every customer in order, what turns a lane into its customer.</summary>
    private static int? Shift(Layout layout, int site) => layout.IsComplete[site] ? -layout.Starts[site] : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> PricesAt(int[] customers, float[] prices, int at, int? shift) =>
        shift is { } by ? Vector256.LoadUnsafe(ref prices[at + by]) : Prices.Gather(customers, prices, at);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Scan(Layout layout, int site, float[] floors, float[] prices)
    {
        var at = layout.Starts[site];
        var end = layout.Starts[site + 1];
        var count = 0;
        if (_lanes.Length < end - at)
        {
            _lanes = new int[end - at];
            _ratios = new double[end - at];
        }

        for (var shift = Shift(layout, site); at + Vector256<float>.Count <= end; at += Vector256<float>.Count)
        {
            for (
                var bits = Vector256
                    .LessThan(Vector256.LoadUnsafe(ref floors[at]), PricesAt(layout.Customers, prices, at, shift))
                    .ExtractMostSignificantBits();
                bits != 0;
                bits &= bits - 1
            )
            {
                _lanes[count++] = at + BitOperations.TrailingZeroCount(bits);
            }
        }

        for (; at < end; at++)
        {
            _lanes[count] = at;
            count += floors[at] < prices[layout.Customers[at]] ? 1 : 0;
        }

        return count;
    }

    /// <summary>Up to the candidates' load, the running cost lies above its chord.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double FloorOf(Layout layout, Site place, int count, float[] prices, double load)
    {
        var floor = place.Opening;
        var chord = place.Extra(load) / load;
        foreach (var lane in _lanes.AsSpan(0, count))
        {
            floor += double.MinNative(
                0,
                layout.Costs[lane] - prices[layout.Customers[lane]] + (chord * layout.Weights[lane])
            );
        }

        return floor;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double BestPrefix(Layout layout, Site place, int count, float[] prices)
    {
        Array.Sort(_ratios, _lanes, 0, count);
        var best = 0.0;
        var load = 0.0;
        var margin = 0.0;
        var extra = 0.0;
        ChosenCount = 0;
        Load = 0;
        for (var k = 0; k < count; k++)
        {
            load = load + layout.Weights[_lanes[k]];
            margin = margin + layout.Costs[_lanes[k]] - prices[layout.Customers[_lanes[k]]];

            // The running cost never falls, so its last known value saves working most of them out.
            if (margin + extra < best && margin + (extra = place.Extra(load)) < best)
            {
                best = margin + extra;
                ChosenCount = k + 1;
                Load = load;
            }
        }

        return place.Opening + best;
    }
}
