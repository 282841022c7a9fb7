namespace Concave.Engines.Sites.Plans;

/// <summary>A choice of open sites, and the lanes to them that are most likely to be used.</summary>
internal sealed class Opening
{
    private readonly SiteProblem _problem;
    private readonly SiteRelaxation _from;

    /// <summary>
    /// Opens the sites that a relaxation's average opens more often than a threshold, or as near as rows allow.
    /// </summary>
    public Opening(SiteRelaxation from, double threshold)
    {
        _problem = from.Problem;
        _from = from;
        IsOpen = new bool[_problem.Sites.Length];
        ChooseSites(threshold);
        Estimates = new double[_problem.LaneCount];
        for (var site = 0; site < IsOpen.Length; site++)
        {
            if (IsOpen[site])
            {
                Estimate(site);
            }
        }
    }

    public bool[] IsOpen { get; }

    /// <summary>
    /// For each lane of an open site, what it costs with the prices of side rows, curves and capacities.
    /// </summary>
    public double[] Estimates { get; }

    /// <summary>Each measure of a site, as large as it is on average when the site is open.</summary>
    public double[] TotalsOf(int number)
    {
        var site = _problem.Sites[number];
        var load = _from.Usage[number].LoadWhenOpen is > 0 and var used ? used : site.Loads.High / 2;
        var weight = site.Load.Weights.Sum();
        return Array.ConvertAll(site.Measures, measure => weight > 0 ? load * measure.Weights.Sum() / weight : 0);
    }

    /// <summary>
    /// A customer's cheapest lanes to open sites: as many as it takes to serve it, and some to spare.
    /// </summary>
    public int[] LanesFor(int customer, int spare)
    {
        var lanes = Array.FindAll(_problem.LanesOf[customer], lane => IsOpen[_problem.SiteOf[lane]]);
        Array.Sort(Array.ConvertAll(lanes, lane => Estimates[lane]), lanes);
        var count = 0;
        for (var share = 0.0; count < lanes.Length && share < 1 - 1e-9; count++)
        {
            share += _problem.Limits[lanes[count]];
        }

        return _problem.Ranges[customer].Low > 0 ? lanes[..(int)Math.Min(lanes.Length, (long)count + spare)] : lanes;
    }

    private void ChooseSites(double threshold)
    {
        var box = _from.Box;
        var limit = _problem.Limit ?? new(new double[IsOpen.Length], Functions.Interval.All);
        var lacking = _problem.LeastCapacity;
        var counted = 0.0;
        var served = new double[_problem.CustomerCount];
        var unserved = _problem.Ranges.Take(served.Length).Count(range => range.Low > 0);
        var likeliest = Enumerable
            .Range(0, IsOpen.Length)
            .Where(site => box.IsOpen[site] != false)
            .OrderBy(site => box.IsOpen[site] is null)
            .ThenByDescending(site => _from.Usage[site].Share)
            .ThenBy(site => _from.Costs.Opening(site) + _from.Bids[site].Value);
        foreach (var number in likeliest)
        {
            var site = _problem.Sites[number];
            var isNeeded =
                (lacking > 0 && site.IsCapacitated)
                || (counted < limit.Range.Low && limit.Weights[number] > 0)
                || (unserved > 0 && Enumerable.Range(site.Start, site.End - site.Start).Any(IsWanted));
            var isCostless =
                site is { Opening: 0, Switch: < 0, Loads.Low: 0 }
                && site.Measures.All(measure => measure.Curve is null);
            var fits = counted + limit.Weights[number] <= limit.Range.High;
            if (
                box.IsOpen[number] is null
                && !(fits && (isNeeded || isCostless || _from.Usage[number].Share >= threshold))
            )
            {
                continue;
            }

            IsOpen[number] = true;
            counted += limit.Weights[number];
            lacking -= site.IsCapacitated ? site.Loads.High : 0;
            for (var lane = site.Start; lane < site.End && unserved > 0; lane++)
            {
                var wasWanted = IsWanted(lane);
                served[_problem.CustomerOf[lane]] += _problem.Limits[lane];
                unserved -= wasWanted && !IsWanted(lane) ? 1 : 0;
            }
        }

        bool IsWanted(int lane) =>
            _problem.Limits[lane] > 0
            && served[_problem.CustomerOf[lane]] < _problem.Ranges[_problem.CustomerOf[lane]].Low - 1e-9;
    }

    private void Estimate(int number)
    {
        var site = _problem.Sites[number];
        var slopes = site
            .Measures.Zip(TotalsOf(number), (measure, total) => total > 0 ? measure.Slope(total) : 0)
            .ToArray();
        var bid = _from.Bids[number];
        slopes[0] = bid is { IsExact: true, Load: > 0 } && site.IsCapacitated ? bid.UnitPrice : slopes[0];
        Array.Copy(_from.Costs.Costs, site.Start, Estimates, site.Start, site.End - site.Start);
        foreach (var (measure, slope) in site.Measures.Zip(slopes))
        {
            for (var lane = site.Start; lane < site.End; lane++)
            {
                Estimates[lane] += slope * measure.Weights[lane - site.Start];
            }
        }
    }
}
