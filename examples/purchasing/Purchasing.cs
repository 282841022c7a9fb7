using Concave;

namespace Examples.Annotated;

public sealed record Item(string Name, int Need);

public sealed record Supplier(
    string Name,
    [NonNegative] decimal Fee,
    IReadOnlyList<(double Spend, double Factor)> Breaks
);

public sealed record Offer(Supplier Supplier, Item Item, [NonNegative] decimal Price, int Stock);

[ConcaveModel]
public sealed partial class Purchasing
{
    public required IReadOnlyList<Item> Items { get; init; }

    public required IReadOnlyList<Supplier> Suppliers { get; init; }

    public required IReadOnlyList<Offer> Offers { get; init; }

    [Variable(Min = 0, MaxFrom = nameof(Offer.Stock))]
    private partial int Buy(Offer offer);

    private double Listed(Supplier supplier) =>
        (double)(from offer in Offers where offer.Supplier == supplier select offer.Price * Buy(offer)).Sum();

    [Cost]
    private decimal Ordering(Supplier supplier) => Listed(supplier) > 0 ? supplier.Fee : 0;

    [Cost]
    private double Goods(Supplier supplier) => Costs.Tiers(Listed(supplier), supplier.Breaks);

    [Constraint]
    private bool Covered(Item item) => Offers.Where(offer => offer.Item == item).Sum(Buy) >= item.Need;
}
