using Concave.Functions.Atoms;

namespace Concave.Functions.Curves;

/// <summary>The lower of two curves.</summary>
internal sealed record Minimum(Curve A, Curve B) : Curve
{
    public override bool IsPiecewiseLinear => A.IsPiecewiseLinear && B.IsPiecewiseLinear;

    public override IEnumerable<double> Kinks
    {
        get
        {
            var corners = A.Kinks.Concat(B.Kinks).Distinct().OrderBy(corner => corner).ToList();
            return IsPiecewiseLinear ? corners.Concat(Crossings(corners)) : corners;
        }
    }

    public override double Value(double t) => Math.Min(A.Value(t), B.Value(t));

    public override double Slope(double t, Side side)
    {
        var a = A.Value(t);
        var b = B.Value(t);
        var slopeA = A.Slope(t, side);
        var slopeB = B.Slope(t, side);
        if (a != b)
        {
            return a < b ? slopeA : slopeB;
        }

        // Where both are infinite, the far end has been reached from within, whatever side was asked for.
        var rightward = double.IsInfinity(t) ? t > 0 : side == Side.Right;
        return rightward ? Math.Min(slopeA, slopeB) : Math.Max(slopeA, slopeB);
    }

    public override Shape ShapeOn(Interval t) => Shape.Min(A.ShapeOn(t), B.ShapeOn(t));

    public override Curve Stretch(double factor) => new Minimum(A.Stretch(factor), B.Stretch(factor));

    public override Curve WithoutJumps(Interval t) => new Minimum(A.WithoutJumps(t), B.WithoutJumps(t));

    public override (Atom Atom, Interval Argument)? DomainFault(Interval t) => A.DomainFault(t) ?? B.DomainFault(t);

    private IEnumerable<double> Crossings(List<double> corners)
    {
        for (var k = 0; k <= corners.Count; k++)
        {
            var span = new Interval(
                k == 0 ? double.NegativeInfinity : corners[k - 1],
                k == corners.Count ? double.PositiveInfinity : corners[k]
            );
            var inside = span.Inside;
            var crossing =
                inside
                - ((A.Value(inside) - B.Value(inside)) / (A.Slope(inside, Side.Right) - B.Slope(inside, Side.Right)));
            if (span.Low < crossing && crossing < span.High)
            {
                yield return crossing;
            }
        }
    }
}
