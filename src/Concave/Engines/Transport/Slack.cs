namespace Concave.Engines.Transport;

/// <summary>
/// Adds what every plan obeys anyway: the plants ship what the markets receive, so they can leave only so much unused.
/// A further depot takes that slack, by a free lane from each. Without it, scarce supply must be found out through
/// prices that rise slowly on all lanes at once. Markets with a range get the same.
/// </summary>
internal static class Slack
{
    // Where there is much slack, its depot is slow and tells little. It may add this share to the work.
    private const double MostWorkShare = 0.25;

    /// <summary>The same plans at the same costs. The lanes and depots that are added come last.</summary>
    public static Shipping Gather(Shipping shipping)
    {
        var leastShipped = Math.Max(LeastTotal(shipping, isSource: true), LeastTotal(shipping, isSource: false));
        var mostShipped = Math.Min(MostTotal(shipping, isSource: true), MostTotal(shipping, isSource: false));
        var affordable = shipping.Depots.Sum(shipping.Work) * MostWorkShare;
        var gathered = shipping;
        foreach (var isSource in new[] { true, false })
        {
            var room = MostTotal(shipping, isSource);
            var mostSlack = room - leastShipped;
            var ranged = shipping
                .Depots.Index()
                .Where(depot => depot.Item.IsSource == isSource && depot.Item.Least < depot.Item.Most)
                .ToList();
            var work = (double)mostSlack * ranged.Sum(depot => Math.Min(depot.Item.Most - depot.Item.Least, mostSlack));
            if (ranged.Count > 0 && leastShipped <= mostShipped && work <= affordable)
            {
                var hub = new Depot([], (int)(room - mostShipped), (int)mostSlack, !isSource);
                gathered = Join(gathered, [.. ranged.Select(depot => depot.Index)], hub);
            }
        }

        return gathered;
    }

    private static long LeastTotal(Shipping shipping, bool isSource) =>
        shipping.Depots.Where(depot => depot.IsSource == isSource).Sum(depot => (long)depot.Least);

    private static long MostTotal(Shipping shipping, bool isSource) =>
        shipping.Depots.Where(depot => depot.IsSource == isSource).Sum(depot => (long)depot.Most);

    private static Shipping Join(Shipping shipping, int[] members, Depot hub)
    {
        var depots = shipping.Depots.ToList();
        var lanes = shipping.Lanes.ToList();
        foreach (var number in members)
        {
            var depot = depots[number];
            var free = new double[Math.Min(depot.Most - depot.Least, hub.Most) + 1];
            depots[number] = depot with { Lanes = [.. depot.Lanes, lanes.Count], Least = depot.Most };
            lanes.Add(hub.IsSource ? new(depots.Count, number, 0, free) : new(number, depots.Count, 0, free));
        }

        depots.Add(hub with { Lanes = [.. Enumerable.Range(shipping.Lanes.Length, members.Length)] });
        return shipping with { Depots = [.. depots], Lanes = [.. lanes] };
    }
}
