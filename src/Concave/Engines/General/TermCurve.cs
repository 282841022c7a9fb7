using Concave.Functions;
using Concave.Functions.Curves;
using Concave.Numerics;
using Concave.Problems;

namespace Concave.Engines.General;

/// <summary>A term on a range where it has passed <see cref="TermCheck"/>, and the lines that lie below it.</summary>
internal sealed class TermCurve
{
    // A range that starts this near a jump, in units, may have been meant to include it.
    private const double JumpReach = 1e-8;

    // Two numbers within this share of each other may differ by rounding alone.
    private const double Sliver = 1e-13;

    // A root is vertical at zero; its tangent is taken this far inside, in units.
    private const double TangentInset = 1e-9;

    private readonly Curve _curve;
    private readonly Curve _continuous;

    public TermCurve(Term term, int column, Interval domain, double unit, double typical)
    {
        _curve = term.Curve;
        _continuous = domain.IsPoint ? term.Curve : term.Curve.WithoutJumps(domain);
        IsGain = term.Kind == TermKind.Gain;
        Column = column;
        Domain = domain;
        Unit = unit;
        Typical = typical;
        LowJump = JumpAt(domain.Low);
        HighJump = JumpAt(domain.High);
    }

    public bool IsGain { get; }

    public int Column { get; }

    /// <summary>A range that holds the argument of every feasible plan.</summary>
    public Interval Domain { get; }

    public double Unit { get; }

    public double Typical { get; }

    /// <summary>What is charged for leaving the low end of the domain: a set-up.</summary>
    public double LowJump { get; }

    public double HighJump { get; }

    public bool IsPiecewiseLinear => _curve.IsPiecewiseLinear;

    public IEnumerable<double> Kinks => _curve.Kinks;

    /// <summary>The value, with the benefit of the doubt next to a jump.</summary>
    public double Value(double t) => Inner(t) - Math.Max(IsAtLow(t) ? LowJump : 0, IsAtHigh(t) ? HighJump : 0);

    /// <summary>The value with every jump paid: the limit from inside the domain.</summary>
    public double Inner(double t) => _continuous.Value(Domain.Clamp(t));

    /// <summary>Whether a range is so narrow that a slope across it would be mostly rounding.</summary>
    public static bool IsSliver(Interval range) =>
        range.IsFinite && range.High - range.Low <= Sliver * Math.Abs(range.Low);

    /// <summary>Whether there is a set-up, and the range starts where <see cref="Value"/> does not charge it.</summary>
    public bool MayAvoidSetup(Interval range) => LowJump > 0 && IsAtLow(range.Low);

    /// <summary>A generous range for the term's values.</summary>
    public Interval ValuesOn(Interval range)
    {
        var values = _curve.ShapeOn(range).Range;
        var spare = values.Abs().High;
        return double.IsNaN(spare) ? Interval.All : values + new Interval(-spare, spare);
    }

    public double Slope(double t, Side side) => _continuous.Slope(Domain.Clamp(t), side);

    /// <summary>The slope's limit towards an infinite end; NaN if it cannot be told.</summary>
    public double FarSlope(int direction) => Slope(direction * double.PositiveInfinity, (Side)direction);

    /// <summary>
    /// The highest line below a cost on a range: its secant, or towards an infinite end the limit of its secants.
    /// Null if there is none. <paramref name="paid"/> leaves out the plans that avoid the set-up.
    /// </summary>
    public Line? Secant(Interval range, bool paid = false)
    {
        if (!range.IsFinite)
        {
            var end = double.IsFinite(range.Low) ? range.Low : range.High;
            return LineThrough(end, Least(end, paid), FarSlope(end == range.Low ? 1 : -1));
        }

        var low = Least(range.Low, paid);
        var high = Least(range.High, paid);
        if (IsSliver(range))
        {
            return LineThrough(0, Math.Min(low, high), 0);
        }

        // The line is laid through the end nearer zero, so that a huge end costs the other none of its digits.
        var slope = (high - low) / (range.High - range.Low);
        return Math.Abs(range.Low) <= Math.Abs(range.High)
            ? LineThrough(range.Low, low, slope)
            : LineThrough(range.High, high, slope);
    }

    /// <summary>The value, with the benefit of the doubt next to a jump unless the set-up is taken as paid.</summary>
    public double Least(double t, bool paid) => paid ? Inner(t) - (IsAtHigh(t) ? HighJump : 0) : Value(t);

    /// <summary>The value with no benefit of the doubt.</summary>
    public double Exact(double t) => _curve.Value(Domain.Clamp(t));

    /// <summary>A line that touches the curve at or next to a point: below a gain, above a cost.</summary>
    public Line? Tangent(double t)
    {
        t = Domain.Clamp(t);
        var side = t < Domain.High ? Side.Right : Side.Left;
        t = double.IsFinite(Slope(t, side)) ? t : Domain.Clamp(t + ((int)side * TangentInset * Unit));
        return LineThrough(t, Inner(t), Domain.IsPoint ? 0 : Slope(t, side));
    }

    /// <summary>
    /// The line is lowered by the rounding in its intercept, which can be large beside the term near zero.
    /// </summary>
    private static Line? LineThrough(double t, double value, double slope)
    {
        var rise = slope * t;
        var intercept = value - rise - (rise == 0 ? 0 : 4 * Outward.Epsilon * (Math.Abs(value) + Math.Abs(rise)));
        return double.IsFinite(intercept) ? new(slope, intercept) : null;
    }

    private bool IsAtLow(double t) => t - Domain.Low <= JumpReach * Unit;

    // Branching settles the doubt at the low end. It cannot at the high end, so there it extends to rounding alone.
    private bool IsAtHigh(double t) => Domain.High - t <= Sliver * Math.Max(Math.Abs(Domain.High), Math.Min(Unit, 1));

    private double JumpAt(double end) =>
        double.IsFinite(end) ? Math.Max(0, _continuous.Value(end) - _curve.Value(end)) : 0;
}
