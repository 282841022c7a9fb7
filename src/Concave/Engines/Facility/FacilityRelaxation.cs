using System.Collections;
using Concave.Engines.Lagrangian;
using Concave.Functions;

namespace Concave.Engines.Facility;

/// <summary>
/// What is still open at a node of the search: whether each site is used, where that is decided, and which lanes are
/// barred.
/// </summary>
internal sealed record Options(bool?[] IsUsed, BitArray Barred)
{
    public Options Copy() => new([.. IsUsed], new(Barred));
}

/// <summary>
/// Prices the rows that serve each customer. Each site then opens on its own, if its best customers pay for it.
/// </summary>
internal sealed class FacilityRelaxation : IRelaxation<Options>
{
    // Sites are shared out in batches of about this many lanes.
    private const int BatchSize = 1 << 13;

    private readonly Assigner _assigner;
    private readonly Team _team;
    private readonly SitePricer[] _pricers;
    private readonly (double Value, double Load, List<int> Lanes)[] _priced;
    private readonly (double Share, double Load)[] _usage;
    private readonly RunningShares _laneShares = new();
    private readonly int[] _allVariables;
    private Layout _layout;
    private Options _box;
    private float[] _allFloors,
        _floors = [];
    private int[] _live = [];
    private long _work;

    public FacilityRelaxation(Layout layout, Assigner assigner, Team team)
    {
        _layout = layout;
        _allVariables = layout.Variables;
        _assigner = assigner;
        _team = team;
        _allFloors = layout.Floors();
        _pricers = [.. Enumerable.Range(0, team.Size).Select(_ => new SitePricer())];
        _priced = [.. layout.Sites.Select(_ => (0.0, 0.0, new List<int>()))];
        _usage = new (double, double)[layout.Sites.Length];
        _box = Root = new(
            [.. layout.Sites.Select(site => site.Opening == 0 ? true : (bool?)null)],
            new(layout.LaneCount)
        );
    }

    public Options Root { get; }

    public Effort Effort { get; } = new(RootSteps: 40, NodeSteps: 30, RootProgress: 0.03, NodeProgress: 0.3);

    public float[]? Scales { get; private set; }

    /// <summary>
    /// Finds a first plan, and starts each customer's price between its cheapest lane and its share of that plan.
    /// </summary>
    public float[] Start()
    {
        var (least, shares) = _assigner.Begin(_layout, _allFloors);

        // A customer with more at stake has further to move.
        var typical = (shares.Sum() - least.Sum()) / least.Length;
        Scales =
        [
            .. least.Zip(shares, (low, high) =>
                typical > 0 ? (float)Math.Sqrt((Math.Max(high - low, 0) / typical) + 0.01) : 1
            ),
        ];
        return [.. least.Zip(shares, (low, high) => (float)double.Lerp(low, high, 0.6))];
    }

    public void Enter(Options box)
    {
        _box = box;
        _floors = _floors.Length == _allFloors.Length ? _floors : new float[_allFloors.Length];
        _live = [.. Enumerable.Range(0, _layout.Sites.Length).Where(site => box.IsUsed[site] != false)];
        foreach (var site in _live)
        {
            for (var lane = _layout.Starts[site]; lane < _layout.Starts[site + 1]; lane++)
            {
                _floors[lane] = box.Barred[lane] ? float.PositiveInfinity : _allFloors[lane];
            }
        }
    }

    public double Evaluate(float[] multipliers, float[] subgradient)
    {
        ForLiveSites(
            (site, pricer) =>
            {
                var enough = _box.IsUsed[site] is null ? 0 : double.PositiveInfinity;
                var opening = _layout.Sites[site].Opening;
                ref var priced = ref _priced[site];
                priced.Lanes.Clear();
                priced.Value = opening + SitePricer.Margins(_layout, site, _floors, multipliers);
                priced.Load = 0;
                if (
                    priced.Value < enough
                    && (priced.Value = pricer.Price(_layout, site, _floors, multipliers, enough)) < enough
                )
                {
                    priced.Lanes.AddRange(pricer.Chosen);
                    priced.Load = pricer.Load;
                }
            }
        );

        Array.Fill(subgradient, 1);
        var value = Payment(multipliers);
        foreach (var site in _live)
        {
            value += IsOpen(site) ? _priced[site].Value : 0;
            _work += _layout.Starts[site + 1] - _layout.Starts[site];
            foreach (var lane in _priced[site].Lanes)
            {
                subgradient[_layout.Customers[lane]]--;
            }
        }

        return value;
    }

    public void Average(double share)
    {
        if (share == 1)
        {
            Array.Clear(_usage);
        }

        _laneShares.Fade(share, _layout.LaneCount);
        foreach (var site in _live)
        {
            _usage[site] =
                _usage[site].Share < 1e-9 && !IsOpen(site)
                    ? default
                    : (
                        double.Lerp(_usage[site].Share, IsOpen(site) ? 1 : 0, share),
                        double.Lerp(_usage[site].Load, _priced[site].Load, share)
                    );
            foreach (var lane in _priced[site].Lanes)
            {
                _laneShares.Add(lane);
            }
        }
    }

    public double Tighten(float[] multipliers, double cutoff)
    {
        var values = new double[_layout.Sites.Length];
        ForLiveSites(
            (site, pricer) => values[site] = pricer.Price(_layout, site, _floors, multipliers, double.PositiveInfinity)
        );
        var bound =
            Payment(multipliers)
            + _live.Sum(site => _box.IsUsed[site] is null ? Math.Min(0, values[site]) : values[site]);
        if (bound >= cutoff)
        {
            return bound;
        }

        var lanesLeft = new int[_layout.CustomerCount];
        foreach (var site in _live)
        {
            // Opening a site adds its value, and taking a lane adds at least that lane's floor less its price.
            var isFree = _box.IsUsed[site] is null;
            var room = cutoff - bound;
            if (!isFree || -values[site] >= room)
            {
                _box.IsUsed[site] = true;
            }
            else
            {
                _box.IsUsed[site] = values[site] >= room ? false : null;
            }

            room -= isFree ? Math.Max(0, values[site]) : 0;
            for (var lane = _layout.Starts[site]; lane < _layout.Starts[site + 1] && room > 0; lane++)
            {
                if ((double)_floors[lane] - multipliers[_layout.Customers[lane]] >= room)
                {
                    _box.Barred[lane] = true;
                }
                else
                {
                    lanesLeft[_layout.Customers[lane]]++;
                }
            }
        }

        if (ReferenceEquals(_box, Root) && lanesLeft.Sum() < _layout.LaneCount / 2)
        {
            Compact();
        }

        Enter(_box);
        if (lanesLeft.Contains(0))
        {
            return double.PositiveInfinity;
        }

        var isSettled =
            lanesLeft.All(count => count == 1)
            || _live.All(site => _box.IsUsed[site] == true && _layout.Sites[site].Running is null);
        return isSettled ? Math.Max(bound, _assigner.Settle(_layout, _live, _floors)) : bound;
    }

    public Action<Interval[]> Core()
    {
        var layout = _layout;
        var box = _box.Copy();
        return bounds =>
        {
            var kept = Enumerable
                .Range(0, layout.LaneCount)
                .Where(lane => !box.Barred[lane] && box.IsUsed[layout.SiteOf(lane)] != false)
                .Select(lane => layout.Variables[lane])
                .ToHashSet();
            foreach (var variable in _allVariables.Where(variable => !kept.Contains(variable)))
            {
                bounds[variable] = Interval.Point(0);
            }
        };
    }

    public void Seek(bool isRoot) => _assigner.Improve(_layout, _live, _floors, _usage, _work, isRoot);

    /// <summary>Splits on the site whose use is most in doubt, or where none is, on a customer's lane.</summary>
    public (Options Near, Options Far)? Split(float[] multipliers)
    {
        var near = _box.Copy();
        var far = _box.Copy();
        var free = _live.Where(site => _box.IsUsed[site] is null).ToList();
        var site = free.Count == 0 ? -1 : free.MaxBy(site => Doubt(_usage[site].Share) * _layout.Sites[site].Opening);
        var lanes = _live
            .SelectMany(live => Enumerable.Range(_layout.Starts[live], _layout.Starts[live + 1] - _layout.Starts[live]))
            .Where(lane => !_box.Barred[lane]);
        if (site >= 0 && (Doubt(_usage[site].Share) > 0.05 || _live.All(live => _layout.Sites[live].Running is null)))
        {
            near.IsUsed[site] = _usage[site].Share > 0.5;
            far.IsUsed[site] = _usage[site].Share <= 0.5;
            return (near, far);
        }

        var rivals = lanes
            .GroupBy(lane => _layout.Customers[lane])
            .Where(same => same.Count() > 1)
            .MaxBy(same => same.Max(lane => Doubt(_laneShares[lane]) * (_layout.Weights[lane] + 1e-9)));
        if (rivals is null || _live.All(live => _layout.Sites[live].Running is null))
        {
            return null;
        }

        var favourite = rivals.MaxBy(lane => _laneShares[lane]);
        foreach (var lane in rivals)
        {
            (lane == favourite ? far : near).Barred[lane] = true;
        }

        near.IsUsed[_layout.SiteOf(favourite)] = true;
        return (near, far);
    }

    private static double Doubt(double share) => share * (1 - share);

    private bool IsOpen(int site) => _box.IsUsed[site] == true || _priced[site].Value < 0;

    private double Payment(float[] multipliers)
    {
        var payment = _layout.Offset;
        foreach (var price in multipliers)
        {
            payment += price;
        }

        return payment;
    }

    /// <summary>
    /// Drops the lanes that the root has ruled out. No other box exists yet, so they can be renumbered.
    /// </summary>
    private void Compact()
    {
        foreach (var site in Enumerable.Range(0, _layout.Sites.Length).Where(site => _box.IsUsed[site] == false))
        {
            for (var lane = _layout.Starts[site]; lane < _layout.Starts[site + 1]; lane++)
            {
                _box.Barred[lane] = true;
            }
        }

        _layout = _layout.Keeping(lane => !_box.Barred[lane]);
        _allFloors = _layout.Floors();
        _box.Barred.Length = _layout.LaneCount;
        _box.Barred.SetAll(false);
        _laneShares.Fade(1, _layout.LaneCount);
    }

    private void ForLiveSites(Action<int, SitePricer> work)
    {
        var live = _live;
        var batch = Math.Max(1, BatchSize / (16 + (_layout.LaneCount / _layout.Sites.Length)));
        _team.For((live.Length + batch - 1) / batch, (number, member) =>
        {
            foreach (var site in live.AsSpan(number * batch, Math.Min(batch, live.Length - (number * batch))))
            {
                work(site, _pricers[member]);
            }
        });
    }
}
