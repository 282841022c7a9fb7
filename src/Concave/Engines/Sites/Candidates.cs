using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Concave.Engines.Lagrangian;

namespace Concave.Engines.Sites;

/// <summary>
/// The lanes of one site that could pay at the current prices, packed side by side. One for each thread.
/// </summary>
internal sealed class Candidates(SiteProblem problem)
{
    private readonly bool[] _isComplete = Array.ConvertAll(problem.Sites, site => IsInOrder(problem, site));

    public int Count { get; private set; }

    public int[] Lanes { get; } = new int[Longest(problem)];

    /// <summary>Each one's cost less its customer's price.</summary>
    public double[] Margins { get; } = new double[Longest(problem)];

    public double[] Weights { get; } = new double[Longest(problem)];

    public double[] Limits { get; } = new double[Longest(problem)];

    /// <summary>Gathers the lanes whose floor is below their customer's price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(int number, LaneCosts costs, float[] prices)
    {
        var site = problem.Sites[number];
        var floors = costs.Floors;
        var customers = problem.CustomerOf;
        var shift = _isComplete[number] ? customers[site.Start] - site.Start : (int?)null;
        var count = 0;
        var at = site.Start;
        for (; at + Vector256<float>.Count <= site.End; at += Vector256<float>.Count)
        {
            var paid = shift is { } by
                ? Vector256.LoadUnsafe(ref prices[at + by])
                : Prices.Gather(customers, prices, at);
            var bits = Vector256.LessThan(Vector256.LoadUnsafe(ref floors[at]), paid).ExtractMostSignificantBits();
            for (; bits != 0; bits &= bits - 1)
            {
                Lanes[count++] = at + BitOperations.TrailingZeroCount(bits);
            }
        }

        for (; at < site.End; at++)
        {
            Lanes[count] = at;
            count += floors[at] < prices[customers[at]] ? 1 : 0;
        }

        Describe(site, count, costs, prices);
    }

    /// <summary>Gathers every lane that is not barred, for a site that may have to take some at a loss.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void GatherAll(Site site, LaneCosts costs, float[] prices)
    {
        var count = 0;
        for (var lane = site.Start; lane < site.End; lane++)
        {
            Lanes[count] = lane;
            count += costs.Floors[lane] < float.PositiveInfinity ? 1 : 0;
        }

        Describe(site, count, costs, prices);
    }

    /// <summary>What they would all add to a measure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Total(Site site, Measure measure, double[] shares)
    {
        var total = 0.0;
        for (var k = 0; k < Count; k++)
        {
            total += shares[k] * measure.Weights[Lanes[k] - site.Start];
        }

        return total;
    }

    private static int Longest(SiteProblem problem) => problem.Sites.Max(site => site.End - site.Start) + 1;

    /// <summary>Whether a site's lanes go to consecutive customers, whose prices then need no gathering.</summary>
    private static bool IsInOrder(SiteProblem problem, Site site)
    {
        var customers = problem.CustomerOf.AsSpan(site.Start..site.End);
        var count = 0;
        while (count < customers.Length && customers[count] == customers[0] + count)
        {
            count++;
        }

        return count == customers.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Describe(Site site, int count, LaneCosts costs, float[] prices)
    {
        var weights = site.Load.Weights;
        Count = count;
        for (var k = 0; k < count; k++)
        {
            var lane = Lanes[k];
            Margins[k] = costs.Costs[lane] - prices[problem.CustomerOf[lane]];
            Weights[k] = weights[lane - site.Start];
            Limits[k] = problem.Limits[lane];
        }
    }
}
