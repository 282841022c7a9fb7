using Concave.Engines.Lagrangian;

namespace Concave.Engines.Facility;

/// <summary>
/// A place that serves customers. It costs its opening once any lane is used, and a concave amount for its load.
/// </summary>
/// <param name="Opening">All that is charged for the first customer, however small.</param>
/// <param name="Running">
/// The cost of a load; null where there is none beyond the opening and the lanes' own costs.
/// </param>
/// <param name="Included">The part of <paramref name="Running"/> that is counted in <paramref name="Opening"/>.</param>
internal sealed record Site(double Opening, LoadCost? Running, double Included)
{
    /// <summary>The cost of a load, apart from the opening.</summary>
    public double Extra(double load) => load > 0 && Running is not null ? Running.At(load) - Included : 0;

    public double Slope(double load) => Running?.Slope(load > 0 ? load : double.Epsilon) ?? 0;
}

/// <summary>
/// A facility location problem: each customer takes one lane, and each lane belongs to one site. Lanes are in order of
/// site.
/// </summary>
/// <param name="Sites">The sites.</param>
/// <param name="Starts">Where each site's lanes start, and after the last site, where they end.</param>
/// <param name="Customers">Each lane's customer.</param>
/// <param name="Costs">What it costs to serve all of the customer by a lane.</param>
/// <param name="Weights">What that adds to the site's load.</param>
/// <param name="Variables">The problem's variable behind each lane.</param>
/// <param name="CustomerCount">How many customers there are.</param>
/// <param name="Offset">The objective's constant.</param>
internal sealed record Layout(
    Site[] Sites,
    int[] Starts,
    int[] Customers,
    double[] Costs,
    double[] Weights,
    int[] Variables,
    int CustomerCount,
    double Offset
)
{
    public int LaneCount => Customers.Length;

    /// <summary>Whether each site has one lane for every customer, in order.</summary>
    public bool[] IsComplete { get; } =
    [
        .. Sites.Select(
            (_, site) =>
                Starts[site + 1] - Starts[site] == CustomerCount
                && CountsUp(Customers.AsSpan(Starts[site], CustomerCount))
        ),
    ];

    /// <summary>
    /// For each lane, a little less than the least that it can add to the cost: its own, and its weight at its site's
    /// lowest slope.
    /// </summary>
    public float[] Floors()
    {
        var floors = new float[LaneCount];
        for (var site = 0; site < Sites.Length; site++)
        {
            var slope = Sites[site].Running is { } running ? running.Slope(running.Most) : 0;
            for (var lane = Starts[site]; lane < Starts[site + 1]; lane++)
            {
                var least = Costs[lane] + (slope * Weights[lane]);
                floors[lane] = (float)least > least ? float.BitDecrement((float)least) : (float)least;
            }
        }

        return floors;
    }

    public int SiteOf(int lane)
    {
        var low = 0;
        var high = Sites.Length - 1;
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            if (Starts[middle] <= lane)
            {
                low = middle;
            }
            else
            {
                high = middle - 1;
            }
        }

        return low;
    }

    /// <summary>The same problem with only some of its lanes.</summary>
    public Layout Keeping(Func<int, bool> keeps)
    {
        int[] kept = [.. Enumerable.Range(0, LaneCount).Where(keeps)];
        T[] Of<T>(T[] all) => Array.ConvertAll(kept, lane => all[lane]);
        int KeptBefore(int lane)
        {
            var place = Array.BinarySearch(kept, lane);
            return place >= 0 ? place : ~place;
        }

        int[] starts = [.. Starts.Select(KeptBefore)];
        return new(Sites, starts, Of(Customers), Of(Costs), Of(Weights), Of(Variables), CustomerCount, Offset);
    }

    private static bool CountsUp(ReadOnlySpan<int> numbers)
    {
        var count = 0;
        while (count < numbers.Length && numbers[count] == count)
        {
            count++;
        }

        return count == numbers.Length;
    }
}
