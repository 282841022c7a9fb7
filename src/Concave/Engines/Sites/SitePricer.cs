using System.Runtime.CompilerServices;
using Concave.Functions;

namespace Concave.Engines.Sites;

/// <summary>What a site would do if it were open, at some prices.</summary>
internal sealed class Bid
{
    /// <summary>Its costs less what its customers pay, without its opening.</summary>
    public double Value { get; set; }

    /// <summary>False where the value is only a floor, and nothing else here is set.</summary>
    public bool IsExact { get; set; }

    public double Load { get; set; }

    /// <inheritdoc cref="LoadPricer.UnitPrice"/>
    public double UnitPrice { get; set; }

    public List<(int Lane, double Share)> Picks { get; } = [];
}

/// <summary>
/// Finds a site's best customers when each pays a price. A further curve is taken by its chords: at a chord's slope the
/// rest is solved as before, which bounds the chord's whole stretch and gives a point at which to split it (Falk and
/// Soland). The points are corners of a convex hull, so the search ends, and with the exact answer. One for each
/// thread.
/// </summary>
internal sealed class SitePricer
{
    // A range of loads is widened by this share, so that rounding cannot rule out an exact fit.
    private const double Rounding = 1e-13;

    private readonly SiteProblem _problem;
    private readonly Candidates _lanes;
    private readonly LoadPricer _loadPricer;

    // For each measure, the margins with the later measures' slopes in them, and the best shares found for those.
    private readonly double[][] _margins;
    private readonly double[][] _shares;
    private readonly double[] _bests;
    private Site _site = null!;
    private Interval _range;
    private long _work;

    public SitePricer(SiteProblem problem)
    {
        var measures = problem.Sites.Max(site => site.Measures.Length);
        _problem = problem;
        _lanes = new(problem);
        _loadPricer = new(_lanes);
        _margins = [.. Enumerable.Range(0, measures).Select(_ => new double[_lanes.Lanes.Length])];
        _shares = [.. Enumerable.Range(0, measures).Select(_ => new double[_lanes.Lanes.Length])];
        _bests = new double[measures];
    }

    /// <summary>A measure of effort that repeats exactly: about one for each lane that is sorted.</summary>
    public long Work => _work + _loadPricer.Work;

    /// <summary>Fills in a bid. One whose value is at least <paramref name="enough"/> may be only a floor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Price(int number, Interval range, LaneCosts costs, float[] prices, double enough, Bid bid)
    {
        _site = _problem.Sites[number];
        _range = range = new(range.Low * (1 - Rounding), range.High * (1 + Rounding));
        _lanes.Gather(number, costs, prices);
        _work += 1 + ((_site.End - _site.Start) / 100) + (_lanes.Count / 4);
        var reach = _lanes.Total(_site, _site.Load, _lanes.Limits);
        bid.Picks.Clear();
        bid.Value = Floor(Math.Min(reach, range.High));
        bid.IsExact = bid.Value < enough;
        if (!bid.IsExact)
        {
            return;
        }

        if (reach < range.Low || (range.Low > 0 && _site.Measures.Length > 1))
        {
            _lanes.GatherAll(_site, costs, prices);
        }

        var last = _site.Measures.Length - 1;
        Array.Copy(_lanes.Margins, _margins[last], _lanes.Count);
        bid.Value = Solve(last);
        bid.Load = 0;
        bid.UnitPrice = _loadPricer.UnitPrice;
        for (var k = 0; k < _lanes.Count && double.IsFinite(bid.Value); k++)
        {
            if (_shares[last][k] > 0)
            {
                bid.Picks.Add((_lanes.Lanes[k], _shares[last][k]));
                bid.Load += _shares[last][k] * _lanes.Weights[k];
            }
        }
    }

    /// <summary>
    /// With no least load the candidates alone are needed, and up to their load each curve lies above its chord.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Floor(double reach)
    {
        var margins = _margins[0];
        Array.Copy(_lanes.Margins, margins, _lanes.Count);
        foreach (var measure in _site.Measures)
        {
            var most = ReferenceEquals(measure, _site.Load) ? reach : _lanes.Total(_site, measure, _lanes.Limits);
            AddSlope(measure, most > 0 ? measure.Cost(most) / most : 0, margins, margins);
        }

        var floor = 0.0;
        for (var k = 0; k < _lanes.Count; k++)
        {
            floor += double.MinNative(0, margins[k]) * _lanes.Limits[k];
        }

        return floor;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSlope(Measure measure, double slope, double[] from, double[] to)
    {
        for (var k = 0; k < _lanes.Count; k++)
        {
            to[k] = from[k] + (slope * measure.Weights[_lanes.Lanes[k] - _site.Start]);
        }
    }

    /// <summary>The least of a level's margins and the costs of the measures up to it.</summary>
    private double Solve(int level)
    {
        if (level == 0)
        {
            // The chords' search relies on every probe ranging over the same set, which a knapsack cut short would not.
            var isWhole = _site.IsWhole && _site.Measures.Length == 1;
            return _loadPricer.Solve(_margins[0], _shares[0], _site.Load, _range, isWhole);
        }

        // No best answer has more of this measure than the one at its lowest slope.
        var measure = _site.Measures[level];
        var reach = _lanes.Total(_site, measure, _lanes.Limits);
        _bests[level] = double.PositiveInfinity;
        var (value, most, cost) = Probe(level, reach > 0 ? measure.Slope(reach) : 0);
        if (double.IsFinite(value))
        {
            SearchBetween(level, (0, 0), (most, cost));
        }

        return _bests[level];
    }

    private void SearchBetween(int level, (double Total, double Cost) left, (double Total, double Cost) right)
    {
        if (!(right.Total > left.Total))
        {
            return;
        }

        var chord = (right.Cost - left.Cost) / (right.Total - left.Total);
        var (value, total, cost) = Probe(level, chord);
        var floor = value + left.Cost - (chord * left.Total);
        if (total > left.Total && total < right.Total && floor < _bests[level])
        {
            SearchBetween(level, (total, cost), right);
            SearchBetween(level, left, (total, cost));
        }
    }

    /// <summary>Solves with a measure at a plain price, and keeps the answer if its true value is the best.</summary>
    private (double Value, double Total, double Cost) Probe(int level, double slope)
    {
        var measure = _site.Measures[level];
        AddSlope(measure, slope, _margins[level], _margins[level - 1]);
        var value = Solve(level - 1);
        var total = _lanes.Total(_site, measure, _shares[level - 1]);
        var cost = measure.Cost(total);
        if (value - (slope * total) + cost < _bests[level])
        {
            _bests[level] = value - (slope * total) + cost;
            Array.Copy(_shares[level - 1], _shares[level], _lanes.Count);
        }

        return (value, total, cost);
    }
}
