namespace Concave.Engines.Transport;

/// <summary>
/// A plant or a market: its lanes must carry from <paramref name="Least"/> to <paramref name="Most"/> units in all.
/// </summary>
internal sealed record Depot(int[] Lanes, int Least, int Most, bool IsSource);

/// <summary>
/// A lane between two depots, with its cost for each whole amount. Amounts below <paramref name="Least"/> are not
/// allowed.
/// </summary>
internal sealed record Lane(int Source, int Sink, int Least, double[] Costs)
{
    public int Most => Costs.Length - 1;
}

/// <summary>A transportation problem in whole units. Lane <c>j</c> is the problem's variable <c>j</c>.</summary>
/// <param name="Depots">Plants and markets.</param>
/// <param name="Lanes">The lanes.</param>
/// <param name="Unit">The amount of one unit.</param>
/// <param name="Offset">The objective's constant.</param>
internal sealed record Shipping(Depot[] Depots, Lane[] Lanes, double Unit, double Offset)
{
    /// <summary>The steps of a depot's recursion over amounts.</summary>
    public double Work(Depot depot) => (double)depot.Most * depot.Lanes.Sum(lane => (long)Lanes[lane].Most);
}
