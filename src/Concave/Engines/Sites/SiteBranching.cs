namespace Concave.Engines.Sites;

/// <summary>
/// Chooses how to halve a box. The average solution understates a site that is open in part, or that mixes small loads
/// with large ones. The first is split on whether it is open, and the second on its load. What such splits have gained
/// before (pseudo-costs) weighs them. Where no site is in doubt, a customer's lane is.
/// </summary>
internal sealed class SiteBranching(SiteRelaxation relaxation)
{
    // A site is in doubt if it is understated by this share of what the box's bound lacks.
    private const double Notable = 0.1;

    private readonly (double Sum, int Count)[] _gains = new (double, int)[2 * relaxation.Problem.Sites.Length];
    private (double Sum, int Count) _overall = (1, 1);
    private SiteBox? _noted;
    private double _notedBound;

    private SiteProblem Problem => relaxation.Problem;

    private SiteBox Box => relaxation.Box;

    /// <summary>Takes a box's latest bound. The last one of each box is what its split gained.</summary>
    public void Note(SiteBox box, double bound)
    {
        if (!ReferenceEquals(box, _noted) && _noted?.Origin is { } split && double.IsFinite(_notedBound))
        {
            var gain = Math.Max(0, _notedBound - split.Bound) / split.Distance;
            ref var own = ref _gains[Record(split.Site, split.IsUp)];
            own = (own.Sum + gain, own.Count + 1);
            _overall = (_overall.Sum + gain, _overall.Count + 1);
        }

        _noted = box;
        _notedBound = bound;
    }

    public (SiteBox Near, SiteBox Far)? Split(double bound, double cutoff)
    {
        var doubts = Enumerable
            .Range(0, Problem.Sites.Length)
            .Where(site => Box.IsOpen[site] != false)
            .Select(DoubtAt)
            .Where(doubt => doubt.Size > 0)
            .ToList();
        var best =
            doubts.Count == 0
                ? null
                : doubts.MaxBy(doubt => Estimate(doubt, isUp: false) * Estimate(doubt, isUp: true));
        if (best is not null && doubts.Max(doubt => doubt.Size) > Notable * (cutoff - bound))
        {
            return OnSite(best, bound);
        }

        return OnLane() ?? (best?.Size > 1e-3 * (cutoff - bound) ? OnSite(best, bound) : Again());
    }

    private static int Record(int site, bool isUp) => (2 * site) + (isUp ? 1 : 0);

    private double Estimate(Doubt doubt, bool isUp)
    {
        var own = _gains[Record(doubt.Site, isUp)];
        var prior = _overall.Sum / _overall.Count;
        return doubt.Distance(isUp) * (own.Sum + prior) / (own.Count + 1);
    }

    private Doubt DoubtAt(int number)
    {
        var site = Problem.Sites[number];
        var usage = relaxation.Usage[number];
        var loads = Box.Loads[number];
        var isFree = Box.IsOpen[number] is null;

        // A site with several curves is never split on its load, so all that it earns rides on its being open.
        var earnings = site.Measures.Length > 1 ? Math.Abs(relaxation.Bids[number].Value) : 0;
        var stake = Math.Abs(relaxation.Costs.Opening(number)) + earnings;
        var ofOpening = isFree ? 2 * usage.Share * (1 - usage.Share) * stake : 0;

        // The split parts small loads, and being closed, from the load that the site usually has when it is open.
        var ofCurve = site.Measures.Length == 1 ? site.Load.Cost(usage.Load) - usage.Cost : 0;
        var split = isFree && usage.Share < 0.9 ? (usage.Load + (usage.LoadWhenOpen / 2)) / 2 : usage.Load;
        var margin = 0.02 * (loads.High - loads.Low);
        var isInside = split > loads.Low + Math.Min(margin, 0.02 * split) && split < loads.High - margin;
        if (isFree && (!isInside || ofOpening >= ofCurve))
        {
            return new(number, ofOpening + (usage.Share < 0.99 ? Math.Max(0, ofCurve) : 0), usage.Share, Load: null);
        }

        var above = isFree && usage.Share < 0.9 ? usage.Share : (split - loads.Low) / (loads.High - loads.Low);
        return new(number, isInside ? ofCurve + ofOpening : 0, above, split);
    }

    private (SiteBox Near, SiteBox Far) OnSite(Doubt doubt, double bound)
    {
        var down = relaxation.CopyOf(Box);
        var up = relaxation.CopyOf(Box);
        up.IsOpen[doubt.Site] = true;
        if (doubt.Load is { } load)
        {
            down.Loads[doubt.Site] = Box.Loads[doubt.Site] with { High = load };
            up.Loads[doubt.Site] = Box.Loads[doubt.Site] with { Low = load };
        }
        else
        {
            down.IsOpen[doubt.Site] = false;
        }

        down.Origin = new(doubt.Site, IsUp: false, doubt.Distance(isUp: false), bound);
        up.Origin = new(doubt.Site, IsUp: true, doubt.Distance(isUp: true), bound);
        return doubt.Above > 0.5 ? (up, down) : (down, up);
    }

    /// <summary>Splits on whether the heaviest of the undecided customers takes its likeliest lane.</summary>
    private (SiteBox Near, SiteBox Far)? OnLane()
    {
        var best = (Lane: -1, Score: -1.0);
        foreach (var lanes in Problem.LanesOf.Where((_, customer) => Problem.IsSingle[customer]))
        {
            int[] left = [.. lanes.Where(lane => !Box.Barred[lane] && Box.IsOpen[Problem.SiteOf[lane]] != false)];
            if (left.Length > 1)
            {
                var lane = left.MaxBy(lane => relaxation.LaneShares[lane]);
                var share = Math.Min(1, relaxation.LaneShares[lane]);
                var score = share * (1 - share) * (Problem.Sites[Problem.SiteOf[lane]].WeightOf(lane) + 1e-9);
                best = score > best.Score ? (lane, score) : best;
            }
        }

        if (best.Lane < 0)
        {
            return null;
        }

        var taken = relaxation.CopyOf(Box);
        var refused = relaxation.CopyOf(Box);
        foreach (var lane in Problem.LanesOf[Problem.CustomerOf[best.Lane]])
        {
            (lane == best.Lane ? refused : taken).Barred[lane] = true;
        }

        taken.IsOpen[Problem.SiteOf[best.Lane]] = true;
        return (taken, refused);
    }

    /// <summary>Only the ascent's own inaccuracy is left, and any split gives it another start.</summary>
    private (SiteBox Near, SiteBox Far)? Again()
    {
        var free = Enumerable.Range(0, Problem.Sites.Length).Where(site => Box.IsOpen[site] is null).ToList();
        if (free.Count == 0)
        {
            return null;
        }

        var site = free.MaxBy(site => relaxation.Usage[site].Share * (1 - relaxation.Usage[site].Share));
        var (near, far) = OnSite(new(site, 1, relaxation.Usage[site].Share, Load: null), bound: 0);
        near.Origin = null;
        far.Origin = null;
        return (near, far);
    }

    /// <summary>How much a site is understated, and where to split it.</summary>
    /// <param name="Site">The site.</param>
    /// <param name="Size">The cost that the average misses.</param>
    /// <param name="Above">The share of the solutions that are above the split.</param>
    /// <param name="Load">The load to split at, or null to split on whether it is open.</param>
    private sealed record Doubt(int Site, double Size, double Above, double? Load)
    {
        public double Distance(bool isUp) => Size * Math.Clamp(isUp ? 1 - Above : Above, 0.02, 1);
    }
}
