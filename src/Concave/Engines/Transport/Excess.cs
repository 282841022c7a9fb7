namespace Concave.Engines.Transport;

/// <summary>
/// Takes away the room that a depot has no use for, as when a market must get at least its demand. If no lane's cost
/// ever falls, and no depot at a far end has a least total, then whatever passes the depot's least can be taken back at
/// no loss. So some optimal plan remains, and the knapsacks are far smaller.
/// </summary>
internal static class Excess
{
    public static Shipping Trim(Shipping shipping)
    {
        var depots = Array.ConvertAll(shipping.Depots, depot => Trim(depot, shipping));
        var lanes = Array.ConvertAll(shipping.Lanes, lane =>
        {
            var most = Math.Max(lane.Least, Math.Min(depots[lane.Source].Most, depots[lane.Sink].Most));
            return most < lane.Most ? lane with { Costs = lane.Costs[..(most + 1)] } : lane;
        });
        return shipping with { Depots = depots, Lanes = lanes };
    }

    private static Depot Trim(Depot depot, Shipping shipping)
    {
        var lanes = Array.ConvertAll(depot.Lanes, lane => shipping.Lanes[lane]);
        var needed = Math.Max(depot.Least, lanes.Sum(lane => (long)lane.Least));
        return needed < depot.Most && Array.TrueForAll(lanes, MayCarryLess) ? depot with { Most = (int)needed } : depot;

        bool MayCarryLess(Lane lane) =>
            shipping.Depots[depot.IsSource ? lane.Sink : lane.Source].Least == 0 && NeverFalls(lane);
    }

    private static bool NeverFalls(Lane lane) =>
        Enumerable.Range(lane.Least, lane.Most - lane.Least).All(units => lane.Costs[units] <= lane.Costs[units + 1]);
}
