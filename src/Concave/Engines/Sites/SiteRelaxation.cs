using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Concave.Engines.Lagrangian;
using Concave.Functions;

namespace Concave.Engines.Sites;

/// <summary>
/// Prices the customers' rows and the side rows. Each site then finds its best customers on its own, within its
/// capacity and on its true costs, and the sites that pay are opened.
/// </summary>
internal sealed class SiteRelaxation : IRelaxation<SiteBox>
{
    // Sites are shared out in batches of this many.
    private const int BatchSize = 4;

    // A bound is lowered by this share of the prices that make it, which covers the rounding of its sums.
    private const double Rounding = 1e-12;

    private readonly Team _team;
    private readonly SitePricer[] _pricers;
    private readonly SiteChooser _chooser;
    private readonly SiteBranching _branching;
    private readonly double[] _values;
    private readonly double[] _activities;
    private readonly bool _barsLanes;
    private int[] _live = [];
    private double _bound;
    private double _cutoff;

    public SiteRelaxation(SiteProblem problem, Team team)
    {
        Problem = problem;
        _team = team;
        _pricers = [.. Enumerable.Range(0, team.Size).Select(_ => new SitePricer(problem))];
        _chooser = new(problem);
        _values = new double[problem.Sites.Length];
        _activities = new double[problem.Ranges.Length];
        _barsLanes = problem.IsSingle.Contains(true);
        Costs = new(problem);
        Bids = [.. problem.Sites.Select(_ => new Bid())];
        Usage = new Usage[problem.Sites.Length];
        Box = SiteBox.Whole(problem);
        _branching = new(this);
        Array.ForEach(problem.Sites, site => Costs.Bar(site, Box.Barred));
    }

    public SiteProblem Problem { get; }

    public SiteBox Box { get; private set; }

    public LaneCosts Costs { get; }

    /// <summary>Each site's bid at the last prices.</summary>
    public Bid[] Bids { get; }

    public Usage[] Usage { get; }

    public RunningShares LaneShares { get; } = new();

    /// <summary>The prices of the last <see cref="Tighten"/>.</summary>
    public float[] Prices { get; private set; } = [];

    /// <summary>What looks for plans, if anything does.</summary>
    public Action<bool>? Seeker { get; set; }

    public long Work => _pricers.Sum(pricer => pricer.Work);

    public Effort Effort { get; } = new(RootSteps: 100, NodeSteps: 50, RootProgress: 0.02, NodeProgress: 0.15);

    public float[]? Scales { get; set; }

    public SiteBox CopyOf(SiteBox box) => box.Copy(sharesLanes: !_barsLanes);

    public void Enter(SiteBox box)
    {
        Box = box;
        _live = [.. Enumerable.Range(0, Problem.Sites.Length).Where(site => box.IsOpen[site] != false)];
        if (_barsLanes)
        {
            _team.For(_live.Length, (place, _) => Costs.Bar(Problem.Sites[_live[place]], box.Barred));
        }

        _chooser.Enter(box);
    }

    public double Evaluate(float[] multipliers, float[] subgradient)
    {
        var value = Solve(multipliers, isThorough: false);
        Array.Clear(_activities);
        if (double.IsFinite(value))
        {
            AddUpActivities();
        }

        SetSubgradient(multipliers, subgradient);
        return value;
    }

    public void Average(double share)
    {
        if (share == 1)
        {
            Array.Clear(Usage);
        }

        LaneShares.Fade(share, _barsLanes ? Problem.LaneCount : 0);
        foreach (var site in _live)
        {
            var open = _chooser.Shares[site];
            var load = Bids[site].Load;
            Usage[site] = Usage[site]
                .Toward(open > 0 ? new(open, open * load, open * Problem.Sites[site].Load.Cost(load)) : default, share);
            foreach (var (lane, own) in _barsLanes && open > 0 ? CollectionsMarshal.AsSpan(Bids[site].Picks) : [])
            {
                LaneShares.Add(lane, open * own);
            }
        }
    }

    public double Tighten(float[] multipliers, double cutoff)
    {
        Prices = [.. multipliers];
        var value = Solve(Prices, isThorough: true);
        var size =
            Math.Abs(Problem.Offset)
            + Prices.Zip(Problem.Ranges, (price, range) => Math.Abs(Payment(price, range))).Sum();
        _bound = value - (Rounding * size);
        _cutoff = cutoff;
        _branching.Note(Box, Math.Min(_bound, cutoff));
        if (_bound < cutoff)
        {
            var chosen = _live.Sum(site => _chooser.Shares[site] > 0 ? _chooser.Shares[site] * _values[site] : 0);
            Narrow(room: cutoff - (_bound - Math.Max(0, chosen - _chooser.Relaxed)));
        }

        return _bound;
    }

    public Action<Interval[]> Core()
    {
        var box = CopyOf(Box);
        return bounds =>
        {
            for (var lane = 0; lane < Problem.LaneCount; lane++)
            {
                if (box.Barred[lane] || box.IsOpen[Problem.SiteOf[lane]] == false)
                {
                    bounds[Problem.Variables[lane]] = bounds[Problem.Variables[lane]] with { High = 0 };
                }
            }

            foreach (
                var (site, isOpen) in Problem.Sites.Zip(box.IsOpen).Where(site => site is ({ Switch: >= 0 }, not null))
            )
            {
                bounds[site.Switch] = Interval.Point(isOpen == true ? 1 : 0);
            }
        };
    }

    public void Seek(bool isRoot) => Seeker?.Invoke(isRoot);

    public (SiteBox Near, SiteBox Far)? Split(float[] multipliers) => _branching.Split(_bound, _cutoff);

    private static double Payment(double price, Interval range) =>
        price == 0 ? 0 : price * (price > 0 ? range.Low : range.High);

    /// <summary>Moves the prices to where they are allowed, and solves the relaxation at them.</summary>
    private double Solve(float[] prices, bool isThorough)
    {
        var value = Problem.Offset + Project(prices);
        Costs.Reprice(prices);
        for (var extra = 0; extra < Problem.Extras.Length; extra++)
        {
            value += Costs.OfExtra(extra) * ValueOfExtra(extra);
        }

        // A site that cannot pay is only given a floor, until it is chosen all the same.
        _team.For((_live.Length + BatchSize - 1) / BatchSize, (batch, member) =>
        {
            foreach (
                var site in _live.AsSpan(batch * BatchSize, Math.Min(BatchSize, _live.Length - (batch * BatchSize)))
            )
            {
                var isNeeded = isThorough || Box.IsOpen[site] == true;
                Price(
                    site,
                    member,
                    prices,
                    isNeeded ? double.PositiveInfinity : Math.Max(0, 1.2 * _chooser.Credit(site))
                );
            }
        });
        while (true)
        {
            var chosen = _chooser.Choose(_values);
            var vague = Array.FindAll(_live, site => _chooser.Shares[site] > 0 && !Bids[site].IsExact);
            if (vague.Length == 0 || !double.IsFinite(chosen))
            {
                return value + chosen;
            }

            Array.ForEach(vague, site => Price(site, member: 0, prices, double.PositiveInfinity));
        }
    }

    private void Price(int site, int member, float[] prices, double enough)
    {
        var opening = Costs.Opening(site);
        _pricers[member].Price(site, Box.Loads[site], Costs, prices, enough - opening, Bids[site]);
        _values[site] = opening + Bids[site].Value;
    }

    /// <summary>Returns what the rows' limits are paid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Project(float[] prices)
    {
        var payment = 0.0;
        for (var row = 0; row < prices.Length; row++)
        {
            var allowed = Problem.PriceRanges[row];
            prices[row] = allowed.Contains(prices[row]) ? prices[row] : (float)allowed.Clamp(prices[row]);
            payment += Payment(prices[row], Problem.Ranges[row]);
        }

        return payment;
    }

    private double ValueOfExtra(int extra)
    {
        var bounds = Problem.Problem.Bounds[Problem.Extras[extra]];
        return Costs.OfExtra(extra) < 0 ? bounds.High : bounds.Low;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUpActivities()
    {
        var hasSides = Problem.Sides.Count > 0;
        foreach (var site in _live)
        {
            var open = _chooser.Shares[site];
            foreach (var (lane, share) in open > 0 ? CollectionsMarshal.AsSpan(Bids[site].Picks) : [])
            {
                _activities[Problem.CustomerOf[lane]] += open * share;
                if (hasSides)
                {
                    Costs.AddToSides(lane, open * share, _activities);
                }
            }

            Costs.AddToSides(Problem.LaneCount + site, open, _activities);
        }

        for (var extra = 0; extra < Problem.Extras.Length; extra++)
        {
            Costs.AddToSides(Problem.LaneCount + Problem.Sites.Length + extra, ValueOfExtra(extra), _activities);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetSubgradient(float[] prices, float[] subgradient)
    {
        for (var row = 0; row < prices.Length; row++)
        {
            var range = Problem.Ranges[row];
            var paidEnd = prices[row] > 0 ? range.Low : range.High;
            var shortfall = (prices[row] == 0 ? range.Clamp(_activities[row]) : paidEnd) - _activities[row];
            var end = shortfall > 0 ? Problem.PriceRanges[row].High : Problem.PriceRanges[row].Low;
            subgradient[row] = prices[row] == (float)end ? 0 : (float)shortfall;
        }
    }

    /// <summary>Rules out what would add at least <paramref name="room"/> to the bound.</summary>
    private void Narrow(double room)
    {
        var isChanged = false;
        foreach (var site in _live)
        {
            var reduced = Box.IsOpen[site] is null ? _values[site] - _chooser.Credit(site) : 0;
            if (Box.IsOpen[site] is null && Math.Abs(reduced) >= room)
            {
                Box.IsOpen[site] = reduced < 0;
                isChanged = true;
            }

            // Without the lane the site would do at least as well, unless it has a least load.
            if (_barsLanes && Box.IsOpen[site] != false && Box.Loads[site].Low == 0)
            {
                isChanged |= BarLanes(Problem.Sites[site], room - Math.Max(0, reduced));
            }
        }

        if (isChanged)
        {
            Enter(Box);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool BarLanes(Site site, double room)
    {
        var isChanged = false;
        for (var lane = site.Start; lane < site.End; lane++)
        {
            var customer = Problem.CustomerOf[lane];
            var floor = Costs.Floors[lane];
            if (
                floor < float.PositiveInfinity
                && (double)floor - Prices[customer] >= room
                && Problem.IsSingle[customer]
            )
            {
                Box.Barred[lane] = true;
                isChanged = true;
            }
        }

        return isChanged;
    }
}
