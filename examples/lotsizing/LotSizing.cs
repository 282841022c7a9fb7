using Concave;

namespace Examples.Annotated;

public sealed record Period(
    string Name,
    double Demand,
    [NonNegative] double Changeover,
    [NonNegative] double Scale,
    double Holding
);

[ConcaveModel]
public sealed partial class LotSizing
{
    public required IReadOnlyList<Period> Periods { get; init; }

    [Variable(Min = 0)]
    private partial double Make(Period period);

    [Variable(Min = 0)]
    private partial double Stock(Period period);

    [Cost]
    private double Production(Period period)
    {
        var amount = Make(period);
        return amount > 0 ? period.Changeover + (period.Scale * Math.Pow(amount, 0.8)) : 0;
    }

    [Cost]
    private double Storage(Period period) => period.Holding * Stock(period);

    [Constraint]
    private bool Balance(Period period)
    {
        var carried = Periods.IsFirst(period) ? 0 : Stock(Periods.Previous(period));
        return carried + Make(period) == period.Demand + Stock(period);
    }

    [Constraint]
    private bool Empty => Stock(Periods[^1]) == 0;
}
