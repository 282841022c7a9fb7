using Concave.Functions;
using Concave.Problems;

namespace Concave.Engines.Sites;

/// <summary>A limit on a weighted count of the open sites, such as their number or a budget for them.</summary>
internal sealed record SiteLimit(double[] Weights, Interval Range);

/// <summary>
/// Facility location with capacities and side rows. A lane's value is the share of its customer that it serves, and
/// lanes are in order of site. The rows to be priced are the customers', and after them the side rows.
/// </summary>
internal sealed class SiteProblem
{
    private double? _leastCapacity;

    public required Problem Problem { get; init; }

    public required Site[] Sites { get; init; }

    public required double Offset { get; init; }

    /// <summary>For each lane, the problem's variable.</summary>
    public required int[] Variables { get; init; }

    public required int[] SiteOf { get; init; }

    public required int[] CustomerOf { get; init; }

    /// <summary>For each lane, the value of its variable that serves all of its customer.</summary>
    public required double[] Full { get; init; }

    /// <summary>For each lane, the greatest share that it need ever carry.</summary>
    public required double[] Limits { get; init; }

    /// <summary>For each lane, the cost of serving all of its customer, apart from the site's costs.</summary>
    public required double[] Costs { get; init; }

    /// <summary>For each customer, its lanes.</summary>
    public required int[][] LanesOf { get; init; }

    /// <summary>For each customer, whether some best plan serves all of it by one lane.</summary>
    public required bool[] IsSingle { get; init; }

    /// <summary>The problem's variables that are neither lanes nor switches.</summary>
    public required int[] Extras { get; init; }

    /// <summary>The side rows, over the lanes, then the sites' switches, then the extras.</summary>
    public required SparseRows Sides { get; init; }

    /// <summary>The limits of each row to be priced.</summary>
    public required Interval[] Ranges { get; init; }

    /// <summary>For each such row, the prices at which the relaxation is finite.</summary>
    public required Interval[] PriceRanges { get; init; }

    /// <summary>A row over the switches that the relaxation keeps to, in place of pricing it.</summary>
    public SiteLimit? Limit { get; init; }

    public int LaneCount => Variables.Length;

    public int CustomerCount => LanesOf.Length;

    /// <summary>The least capacity that the open sites must have between them.</summary>
    public double LeastCapacity =>
        _leastCapacity ??= LanesOf
            .Where((lanes, customer) => lanes.Length > 0 && Ranges[customer].Low > 0)
            .Sum(lanes => lanes.Min(CapacityUsedBy));

    /// <summary>A lane's cost with a price on each measure of its site.</summary>
    public double CostAtSlopes(int lane, double[][] slopes)
    {
        var site = Sites[SiteOf[lane]];
        var cost = Costs[lane];
        for (var measure = 0; measure < site.Measures.Length; measure++)
        {
            cost += slopes[SiteOf[lane]][measure] * site.Measures[measure].Weights[lane - site.Start];
        }

        return cost;
    }

    private double CapacityUsedBy(int lane) =>
        Sites[SiteOf[lane]] is { IsCapacitated: true } site ? site.WeightOf(lane) : 0;
}
