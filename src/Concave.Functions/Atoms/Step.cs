namespace Concave.Functions.Atoms;

/// <summary>1 where <c>x &gt; 0</c>, else 0. A set-up charge is a multiple of it.</summary>
internal sealed record Step : Atom
{
    public override string Name => "setup";

    /// <summary>The jump is concave only at the end of a range.</summary>
    public override Interval Domain => Interval.NonNegative;

    public override bool IsPiecewiseLinear => true;

    public override IEnumerable<double> Kinks => [0];

    public override double Value(double x) => x > 0 ? 1 : 0;

    public override double Slope(double x, Side side) => 0;

    public override Shape ShapeOn(Interval x) =>
        x.Low > 0 ? Shape.Constant(Interval.Point(1)) : new(new(0, 1), Truth.Yes, Truth.No, Truth.Yes, Truth.No);
}
