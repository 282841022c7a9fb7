using Concave.Functions.Curves;

namespace Concave.Functions.Approximation;

/// <summary>The strongest statement that finitely many pieces can make about a continuous concave curve.</summary>
/// <param name="Range">Where the error holds.</param>
/// <param name="Magnitude">What errors are shares of, or null where they are relative to the curve's own value.</param>
internal readonly record struct Guarantee(Interval Range, double? Magnitude)
{
    // Solvers take about a millionth of a range for zero, so finer pieces would go unused.
    private const double MarginShare = 1e-6;

    // A loose limit such as 1e12 must not put everyday amounts outside the guarantee.
    private const double WidestMargin = 1;

    // Nearer than this share of an end's own size, intercept and slope cancel to noise.
    private const double NarrowestMargin = 1e-9;

    public static Guarantee For(Curve curve, Interval range, bool whole)
    {
        var first = curve.Value(range.Low);
        var last = curve.Value(range.High);
        var inner = new Interval(Inward(range.Low, Side.Right), Inward(range.High, Side.Left));
        if (first >= 0 && last >= 0 && !inner.IsEmpty && curve.Value(range.Inside) > 0)
        {
            return new(inner, null);
        }

        var top = LineSearch.Peak(curve.Value, range.Low, range.High).Value;
        return new(range, new[] { first, last, top, double.Epsilon }.Max(Math.Abs));

        // No line from a zero of the curve stays within a ratio of it, where it leaves that zero vertically.
        double Inward(double end, Side side)
        {
            if ((curve.Value(end) > 0 && !whole) || Numbers.IsFinite(curve.Slope(end, side)))
            {
                return end;
            }

            var margin = Math.Max(
                Math.Min(MarginShare * (range.High - range.Low), WidestMargin),
                NarrowestMargin * Math.Abs(end)
            );
            if (!whole)
            {
                return end + ((int)side * margin);
            }

            return side == Side.Right ? Math.Floor(end) + 1 : Math.Ceiling(end) - 1;
        }
    }
}
