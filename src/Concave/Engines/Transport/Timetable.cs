namespace Concave.Engines.Transport;

/// <summary>
/// An order of the lanes in which threads can share them. Sources and sinks each fall into a few groups, and a batch
/// holds the lanes from one group to another. The batches of one phase have no depot in common, so it does not matter
/// who takes which, or when.
/// </summary>
internal sealed class Timetable
{
    /// <summary>The number of phases, and of batches in each.</summary>
    public const int Groups = 4;

    private readonly int[] _phases;
    private readonly int[][] _batches;

    public Timetable(Shipping shipping)
    {
        var groups = new int[shipping.Depots.Length];
        foreach (var side in shipping.Depots.Index().GroupBy(depot => depot.Item.IsSource))
        {
            var loads = new double[Groups];
            foreach (var (number, depot) in side.OrderByDescending(depot => shipping.Work(depot.Item)))
            {
                groups[number] = Array.IndexOf(loads, loads.Min());
                loads[groups[number]] += shipping.Work(depot);
            }
        }

        _phases = Array.ConvertAll(shipping.Lanes, lane => (groups[lane.Source] + groups[lane.Sink]) % Groups);
        var batches = Enumerable
            .Range(0, shipping.Lanes.Length)
            .ToLookup(lane => (_phases[lane] * Groups) + groups[shipping.Lanes[lane].Source]);
        _batches = [.. Enumerable.Range(0, Groups * Groups).Select(batch => batches[batch].ToArray())];
    }

    public int[] Batch(int phase, int group) => _batches[(phase * Groups) + group];

    /// <summary>A depot's lanes, in the order in which their turns come.</summary>
    public int[] Order(Depot depot) => [.. depot.Lanes.OrderBy(lane => ((long)_phases[lane] << 32) + lane)];
}
