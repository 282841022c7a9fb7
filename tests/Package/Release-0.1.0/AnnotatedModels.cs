using Concave;

namespace Release.Annotated;

public sealed record Site(string Name, [NonNegative] double Opening, [Positive] double Scale, double Capacity);

public sealed record Customer(string Name, double Demand);

public sealed record Lane(Site Site, Customer Customer, double Rate);

public sealed record Link(string Name, string Tail, string Head, [NonNegative] double Scale);

public sealed record Demand(string Origin, string Destination, double Volume);

public sealed record Period(int Id, double Demand, double Least, double Most);

public enum Mode
{
    Road,
    Rail,
}

[ConcaveModel]
public sealed partial class Warehouses
{
    public required IReadOnlyList<Site> Sites { get; init; }

    public required IReadOnlyList<Customer> Customers { get; init; }

    public required IReadOnlyList<Lane> Lanes { get; init; }

    [Between(0, 1)]
    public double Exponent { get; init; } = 0.5;

    public double Load(Site site) => Lanes.Where(lane => lane.Site == site).Sum(Ship);

    [Variable(Min = 0)]
    private partial double Ship(Lane lane);

    [Cost]
    private double Building(Site site) =>
        Costs.Setup(site.Opening, Load(site)) + (site.Scale * Math.Pow(Load(site), Exponent));

    [Cost]
    private double Haulage(Lane lane) => lane.Rate * Ship(lane);

    [Constraint]
    private bool Served(Customer customer) =>
        (from lane in Lanes where lane.Customer == customer select Ship(lane)).Sum() == customer.Demand;

    [Constraint]
    private bool Fits(Site site) => Load(site) <= site.Capacity;
}

[ConcaveModel]
public sealed partial class Backbone
{
    public required IReadOnlyList<Link> Links { get; init; }

    public required IReadOnlyList<Demand> Demands { get; init; }

    [Flow(nameof(Link.Tail), nameof(Link.Head), OneWay = true)]
    [Carries(nameof(Demands), nameof(Demand.Volume), from: nameof(Demand.Origin), to: nameof(Demand.Destination))]
    private partial double Traffic(Link link);

    [Cost]
    private double Capacity(Link link) => link.Scale * Math.Sqrt(Traffic(link));
}

[ConcaveModel]
public sealed partial class Lots
{
    public IReadOnlyList<Period> Periods { get; } = [new(1, 10, 0, 100), new(2, 20, 0, 100)];

    private IEnumerable<Period> Earlier => Periods.Where(period => !Periods.IsLast(period));

    [Variable(MinFrom = nameof(Period.Least), MaxFrom = nameof(Period.Most))]
    private partial double Order([In(nameof(Periods))] Period period);

    [Variable(Min = 0)]
    private partial double Stock([In(nameof(Periods))] Period period);

    [Cost]
    private double Buying([In(nameof(Periods))] Period period) =>
        Order(period) > 0 ? 50 + Costs.Tiers(Order(period), (0, 2), (25, 1)) : 0;

    [Cost]
    private double Holding()
    {
        var total = 0.0;
        foreach (var period in Periods)
        {
            total += Stock(period);
        }

        return total;
    }

    [Constraint]
    private bool Balance([In(nameof(Periods))] Period period)
    {
        var opening = Periods.IsFirst(period) ? 0 : Stock(Periods.Previous(period));
        return opening + Order(period) - period.Demand == Stock(period);
    }

    [Constraint]
    private bool Ahead([In(nameof(Earlier))] Period period) =>
        Stock(period) + Order(Periods.Next(period)) >= Periods.Next(period).Demand;
}

[ConcaveModel]
public sealed partial class Kinds
{
    [Variable(Min = 0, Max = 10)]
    private partial int Trucks { get; }

    [Variable(Min = 0, Max = 10, Integer = true)]
    private partial double Crews { get; }

    [Variable]
    private partial bool Rent { get; }

    [Variable(Binary = true)]
    private partial double Lease { get; }

    [Variable(Min = 40, Max = 100, OrZero = true)]
    private partial decimal Lot { get; }

    [Cost]
    private double Fleet => Trucks + Crews + (Rent ? 7 : 9) + Lease + (double)Lot;

    [Cost]
    private double Quoted => Costs.Points(Carried(Mode.Road), (0, 0), (10, 50), (40, 110));

    [Cost]
    private double Discounted => Costs.AllUnits(Carried(Mode.Rail), (0, 10), (100, 8));

    [Constraint]
    private bool Enough => Trucks >= 2.5 && Crews >= 1.5 && Lease >= 0.5 && Lot >= 1;

    private static bool ByRail(Mode mode) => mode == Mode.Rail;

    [Variable(Min = 20, Max = 200)]
    private partial double Carried(Mode mode);

    [Constraint]
    [Where(nameof(ByRail))]
    private bool Contract(Mode mode) => Carried(mode) >= 90;
}

[ConcaveModel]
public sealed partial class Advertising
{
    [Variable(Min = 0, Max = 100)]
    private partial double Spend { get; }

    [Gain]
    private double Audience => Reach(Spend, 10) - Spend;

    [Concave]
    private static double Reach(double spend, double scale) => scale * Math.Sqrt(spend);
}
