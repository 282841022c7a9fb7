using Concave.CompilerServices;

namespace Concave.Tests.Engines;

[Flags]
public enum SiteTraits
{
    None = 0,
    Single = 1,
    Capacities = 2,
    LeastLoads = 4,
    LaneLimits = 8,
    Switches = 16,
    FewSites = 32,
    Budget = 64,
    ForcedSites = 128,
    SecondCurve = 256,
    Unserved = 512,
    SideRow = 1024,
    AtLeast = 2048,
    WholeUnits = 4096,
    LaneFees = 8192,
}

/// <summary>
/// A tiny problem of sites and customers, and its optimum by enumeration. Demands and limits are whole, so without a
/// side row some best plan ships whole units; with one, the amounts are declared whole.
/// </summary>
internal sealed class SiteDraw
{
    private readonly SiteTraits _traits;
    private readonly Place[] _sites;
    private readonly int[] _demands;
    private readonly int[] _variances;
    private readonly Way[] _lanes;
    private readonly double _penalty;
    private readonly int _most;
    private readonly int _budget;
    private readonly int _sideLimit;

    public SiteDraw(int seed, SiteTraits traits)
    {
        var random = new Random(seed);
        var customers = traits.HasFlag(SiteTraits.Single) ? 6 : 4;
        _traits = traits;
        _demands =
        [
            .. Enumerable.Range(0, customers).Select(_ => random.Next(1, traits.HasFlag(SiteTraits.Single) ? 8 : 4)),
        ];
        _variances = [.. _demands.Select(_ => random.Next(9))];
        _sites = [.. Enumerable.Range(0, 3).Select(_ => DrawSite(random))];
        _lanes =
        [
            .. from site in Enumerable.Range(0, _sites.Length)
            from customer in Enumerable.Range(0, customers)
            where site != (customer + seed) % 7
            select new Way(
                site,
                customer,
                Math.Round(6 * random.NextDouble(), seed % 3),
                random.Next(1, 4),
                random.Next(-1, 4),
                random.Next(4)
            ),
        ];
        _penalty = random.Next(3, 15);
        _most = random.Next(1, 3);
        _budget = random.Next(3, 12);
        _sideLimit = random.Next(_demands.Sum() * 2);
    }

    private bool HasSwitches =>
        Has(
            SiteTraits.Switches
                | SiteTraits.FewSites
                | SiteTraits.Budget
                | SiteTraits.ForcedSites
                | SiteTraits.LeastLoads
        );

    public Sketch Sketch()
    {
        var sketch = new Sketch();
        Expr[] amounts = [.. _lanes.Select(lane => Amount(sketch, lane))];
        Expr Sum(Func<Way, double> weight) => Expr.Sum(_lanes.Index(), lane => weight(lane.Item) * amounts[lane.Index]);
        sketch.Cost(Sum(lane => lane.Rate));
        foreach (var (customer, demand) in _demands.Index())
        {
            var unserved = Has(SiteTraits.Unserved) ? Amount(sketch, new(-1, customer, 0, demand, 0, 0)) : 0;
            var served = Sum(lane => lane.Customer == customer ? 1 : 0) + unserved;
            sketch.Cost(_penalty * unserved);
            sketch.Require(
                $"served{customer}",
                Has(SiteTraits.AtLeast) ? Relation.AtLeast(served, demand) : Relation.Equal(served, demand)
            );
        }

        Expr[] open =
        [
            .. _sites.Select((_, site) => HasSwitches ? sketch.Variable($"open{site}", 0, 1, integer: true) : 1),
        ];
        foreach (var (number, site) in _sites.Index())
        {
            var load = Sum(lane => lane.Site == number ? 1 : 0);
            var variance = Sum(lane =>
                lane.Site == number ? (double)_variances[lane.Customer] / _demands[lane.Customer] : 0
            );
            sketch.Cost(
                (HasSwitches ? site.Opening * open[number] : Expr.Setup(site.Opening, load))
                    + (site.Scale * Expr.Pow(load, 0.6))
            );
            sketch.Cost(site.Safety * Expr.Sqrt(variance));
            sketch.Require($"fits{number}", Relation.AtMost(load, site.Capacity * open[number]));
            sketch.Require($"busy{number}", Relation.AtLeast(load, site.Least * open[number]));
        }

        foreach (
            var (lane, amount) in _lanes.Zip(amounts).Where(lane => Has(SiteTraits.LaneFees) && lane.First.Site == 0)
        )
        {
            sketch.Cost(Expr.Setup(lane.Fee, amount));
        }

        Relation When(SiteTraits trait, Relation relation) => Has(trait) ? relation : Relation.Holds(true);
        sketch.Require("few", When(SiteTraits.FewSites, Relation.AtMost(Expr.Sum(open), _most)));
        sketch.Require(
            "budget",
            When(
                SiteTraits.Budget,
                Relation.AtMost(Expr.Sum(_sites.Index(), site => site.Item.Price * open[site.Index]), _budget)
            )
        );
        sketch.Require("must", When(SiteTraits.ForcedSites, Relation.Equal(open[0], _most - 1)));
        sketch.Require("side", When(SiteTraits.SideRow, Relation.AtMost(Sum(lane => lane.Emission), _sideLimit)));
        return sketch;
    }

    /// <summary>Infinity if there is no plan.</summary>
    public double Optimum() => Best(lane: 0, new int[_lanes.Length]);

    private bool Has(SiteTraits traits) => (_traits & traits) != 0;

    private Place DrawSite(Random random)
    {
        var total = _demands.Sum();
        return new(
            Opening: random.Next(4) * random.Next(1, 6),
            Scale: random.Next(3) * 3 * random.NextDouble(),
            Safety: Has(SiteTraits.SecondCurve) ? 4 * random.NextDouble() : 0,
            Capacity: Has(SiteTraits.Capacities) ? random.Next((total / 4) + 1, (2 * total / 3) + 2) : 100,
            Least: Has(SiteTraits.LeastLoads) ? random.Next((total / 2) + 1) : 0,
            Price: random.Next(1, 7)
        );
    }

    private int MostOn(Way lane) =>
        Has(SiteTraits.LaneLimits) && !Has(SiteTraits.Single) ? lane.Limit : _demands[lane.Customer];

    private Expr Amount(Sketch sketch, Way lane)
    {
        var name = $"x{lane.Site}_{lane.Customer}";
        return Has(SiteTraits.Single)
            ? _demands[lane.Customer] * sketch.Variable(name, 0, 1, integer: true)
            : sketch.Variable(name, 0, MostOn(lane), integer: Has(SiteTraits.SideRow | SiteTraits.WholeUnits));
    }

    private double Best(int lane, int[] amounts)
    {
        if (lane == _lanes.Length)
        {
            return CostOf(amounts);
        }

        // More than the demand can only pay where a row asks for it.
        var way = _lanes[lane];
        var maySurpass = Has(SiteTraits.AtLeast) && Has(SiteTraits.LeastLoads | SiteTraits.SideRow);
        var most = Math.Min(
            MostOn(way),
            maySurpass ? int.MaxValue : _demands[way.Customer] - Served(way.Customer, amounts)
        );
        var best = double.PositiveInfinity;
        for (var amount = 0; amount <= most; amount += Has(SiteTraits.Single) ? _demands[way.Customer] : 1)
        {
            amounts[lane] = amount;
            best = Math.Min(best, Best(lane + 1, amounts));
        }

        amounts[lane] = 0;
        return best;
    }

    private int Served(int customer, int[] amounts)
    {
        var served = 0;
        for (var lane = 0; lane < _lanes.Length; lane++)
        {
            served += _lanes[lane].Customer == customer ? amounts[lane] : 0;
        }

        return served;
    }

    private double CostOf(int[] amounts)
    {
        var unserved = 0;
        for (var customer = 0; customer < _demands.Length; customer++)
        {
            unserved += Math.Max(0, _demands[customer] - Served(customer, amounts));
        }

        if (unserved > 0 && !Has(SiteTraits.Unserved))
        {
            return double.PositiveInfinity;
        }

        var used = _lanes
            .Zip(amounts, (lane, amount) => (Lane: lane, Amount: amount))
            .Where(entry => entry.Amount > 0)
            .ToList();
        var cost = (_penalty * unserved) + used.Sum(entry => entry.Amount * entry.Lane.Rate);
        cost += used.Sum(entry => Has(SiteTraits.LaneFees) && entry.Lane.Site == 0 ? entry.Lane.Fee : 0);
        var isAllowed = !Has(SiteTraits.SideRow) || used.Sum(entry => entry.Amount * entry.Lane.Emission) <= _sideLimit;
        var opened = new List<Place>();
        foreach (var (number, site) in _sites.Index())
        {
            var own = used.FindAll(entry => entry.Lane.Site == number);
            var load = own.Sum(entry => entry.Amount);
            var isForced = Has(SiteTraits.ForcedSites) && number == 0;
            if (load > 0 || (isForced && _most == 2))
            {
                var variance = own.Sum(entry =>
                    (double)entry.Amount * _variances[entry.Lane.Customer] / _demands[entry.Lane.Customer]
                );
                cost += site.Opening + (site.Scale * Math.Pow(load, 0.6)) + (site.Safety * Math.Sqrt(variance));
                isAllowed &= load >= site.Least && load <= site.Capacity && !(isForced && _most == 1);
                opened.Add(site);
            }
        }

        isAllowed &= !Has(SiteTraits.FewSites) || opened.Count <= _most;
        isAllowed &= !Has(SiteTraits.Budget) || opened.Sum(site => site.Price) <= _budget;
        return isAllowed ? cost : double.PositiveInfinity;
    }

    private sealed record Place(double Opening, double Scale, double Safety, int Capacity, int Least, int Price);

    private sealed record Way(int Site, int Customer, double Rate, int Limit, int Emission, int Fee);
}
