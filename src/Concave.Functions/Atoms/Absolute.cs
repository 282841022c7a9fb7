namespace Concave.Functions.Atoms;

internal sealed record Absolute : Atom
{
    public override string Name => "abs";

    public override bool IsPiecewiseLinear => true;

    public override IEnumerable<double> Kinks => [0];

    public override double Value(double x) => Math.Abs(x);

    public override double Slope(double x, Side side) => x == 0 ? (int)side : Math.Sign(x);

    public override Shape ShapeOn(Interval x) =>
        x switch
        {
            { Low: >= 0 } => Shape.Identity(x),
            { High: <= 0 } => -Shape.Identity(x),
            _ => Shape.Unknown(x.Abs()) with { Convex = Truth.Yes },
        };
}
