using System.Collections;
using System.Runtime.CompilerServices;
using Concave.Problems;

namespace Concave.Engines.Sites;

/// <summary>What each lane, opening and extra variable costs once the side rows are priced.</summary>
internal sealed class LaneCosts
{
    private readonly SiteProblem _problem;
    private readonly double[] _plain;
    private readonly SparseRows _columns;
    private readonly int[] _inSides;

    // For each lane, its weights at its site's lowest slopes.
    private readonly double[] _leastAtSite;

    public LaneCosts(SiteProblem problem)
    {
        _problem = problem;
        _plain =
        [
            .. problem.Costs,
            .. problem.Sites.Select(site => site.Opening),
            .. problem.Extras.Select(variable => problem.Problem.UnitCosts[variable]),
        ];
        _columns = problem.Sides.Transpose(_plain.Length);
        _inSides =
            problem.Sides.Count == 0
                ? []
                : [.. Enumerable.Range(0, _plain.Length).Where(item => !_columns.Variables(item).IsEmpty)];
        _leastAtSite = new double[problem.LaneCount];
        Costs = [.. _plain];
        Floors = new float[problem.LaneCount];
        foreach (var site in problem.Sites)
        {
            foreach (var measure in site.Measures)
            {
                var slope = measure.Curve is { Most: > 0 } curve ? curve.Slope(curve.Most) : 0;
                for (var lane = site.Start; lane < site.End; lane++)
                {
                    _leastAtSite[lane] += slope * measure.Weights[lane - site.Start];
                }
            }
        }
    }

    /// <summary>For the lanes, then the sites, then the extras.</summary>
    public double[] Costs { get; }

    /// <summary>
    /// For each lane, a little less than the least that all of its customer can add; infinite if it is barred.
    /// </summary>
    public float[] Floors { get; }

    public double Opening(int site) => Costs[_problem.LaneCount + site];

    public double OfExtra(int extra) => Costs[_problem.LaneCount + _problem.Sites.Length + extra];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Bar(Site site, BitArray barred)
    {
        for (var lane = site.Start; lane < site.End; lane++)
        {
            Floors[lane] = barred[lane] ? float.PositiveInfinity : FloorOf(lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reprice(float[] prices)
    {
        var sidePrices = prices.AsSpan(_problem.CustomerCount);
        foreach (var item in _inSides)
        {
            var rows = _columns.Variables(item);
            var coefficients = _columns.Coefficients(item);
            var cost = _plain[item];
            for (var k = 0; k < rows.Length; k++)
            {
                cost -= sidePrices[rows[k]] * coefficients[k];
            }

            Costs[item] = cost;
            if (item < Floors.Length && Floors[item] < float.PositiveInfinity)
            {
                Floors[item] = FloorOf(item);
            }
        }
    }

    /// <summary>Adds so much of a lane, switch or extra to the activities of its side rows.</summary>
    public void AddToSides(int item, double amount, double[] activities)
    {
        var rows = _columns.Variables(item);
        for (var k = 0; k < rows.Length; k++)
        {
            activities[_problem.CustomerCount + rows[k]] += amount * _columns.Coefficients(item)[k];
        }
    }

    public IEnumerable<(int Row, double Coefficient)> SidesOf(int item) => _columns.Entries(item);

    public bool IsInSides(int item) => !_columns.Variables(item).IsEmpty;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float FloorOf(int lane)
    {
        var least = Math.Min(Costs[lane] + _leastAtSite[lane], float.MaxValue);
        return (float)least > least ? float.BitDecrement((float)least) : (float)least;
    }
}
