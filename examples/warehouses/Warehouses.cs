using Concave;

namespace Examples.Annotated;

public sealed record Site(string Name, [NonNegative] double Opening, [NonNegative] double Scale, double Capacity);

public sealed record Customer(string Name, double Demand);

public sealed record Lane(Site Site, Customer Customer, double Rate);

[ConcaveModel]
public sealed partial class Warehouses
{
    public required IReadOnlyList<Site> Sites { get; init; }
    public required IReadOnlyList<Customer> Customers { get; init; }
    public required IReadOnlyList<Lane> Lanes { get; init; }

    [Variable(Min = 0)]
    private partial double Ship(Lane lane);

    private double Load(Site site) => Lanes.Where(l => l.Site == site).Sum(l => Ship(l));

    [Cost]
    private double Building(Site site) =>
        Costs.Setup(site.Opening, Load(site)) + site.Scale * Math.Pow(Load(site), 0.6);

    [Cost]
    private double Haulage(Lane lane) => lane.Rate * Ship(lane);

    [Constraint]
    private bool Served(Customer customer) =>
        Lanes.Where(l => l.Customer == customer).Sum(l => Ship(l)) == customer.Demand;

    [Constraint]
    private bool Fits(Site site) => Load(site) <= site.Capacity;
}
