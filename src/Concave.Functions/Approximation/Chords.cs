using Concave.Functions.Curves;

namespace Concave.Functions.Approximation;

/// <summary>
/// The chords of a continuous concave curve f, and their errors.
/// <para>
/// Raising a value v by an error e gives <c>(1 + e) v</c>, or <c>v + e M</c> where errors are shares of a magnitude M.
/// A chord's error is the least e that raises it above f; so raised, it is a tangent. The longest chord from a within e
/// is found without slopes: draw the lowest line from the raised f(a) that stays above f, and follow it until it meets
/// the raised f again. A chord inside another has no larger error, so taking the longest each time takes the fewest.
/// </para>
/// </summary>
/// <param name="curve">
/// The curve. Where errors are relative it is positive, except perhaps at the ends of its range.
/// </param>
/// <param name="magnitude">M, or null for relative errors.</param>
internal sealed class Chords(Curve curve, double? magnitude)
{
    // Chords aim this far inside the error asked for, as a share of it and outright, so that rounding cannot carry them
    // past it.
    private const double ShareHeldBack = 1e-9;
    private const double HeldBack = 1e-13;

    // Where the search for a chord starts, as a share of the one before it (or of the range).
    private const double FirstStep = 1e-6;

    // A search that starts more than this many times as far out as the range does cannot close in on the first chord.
    private const double WidestStart = 1e20;

    /// <summary>The ends of the fewest chords that cover a range within an error.</summary>
    public List<double> Cover(Interval range, double epsilon)
    {
        List<double> ends = [range.Low];
        var from = range.Low;
        var width = Math.Min(range.High - range.Low, range.Low > 0 ? WidestStart * range.Low : double.MaxValue);
        while (from < range.High)
        {
            var to =
                Error(from, range.High) <= epsilon
                    ? range.High
                    : Reach(from, range.High, FirstStep * width, (epsilon * (1 - ShareHeldBack)) - HeldBack);
            width = to - from;
            from = to;
            ends.Add(to);
            if (ends.Count > Fitting.MostPieces)
            {
                throw Fitting.TooManyPieces(epsilon);
            }
        }

        return ends;
    }

    public Piece Between(double from, double to)
    {
        var first = curve.Value(from);
        var last = curve.Value(to);
        var slope = (last - first) / (to - from);

        // The end nearer zero loses fewer digits.
        return new(from, to, Math.Abs(from) <= Math.Abs(to) ? first - (slope * from) : last - (slope * to), slope);
    }

    public double Error(double from, double to)
    {
        var first = curve.Value(from);
        var last = curve.Value(to);
        var width = to - from;
        if (magnitude is not null || (first > 0 && last > 0))
        {
            return Math.Max(LineSearch.Peak(ErrorAt, from, to).Value, 0);
        }

        // At a zero of the curve the ratio is 0/0, and largest.
        if (first > 0)
        {
            return Math.Max((-curve.Slope(to, Side.Left) * width / first) - 1, 0);
        }

        if (last > 0)
        {
            return Math.Max((curve.Slope(from, Side.Right) * width / last) - 1, 0);
        }

        return double.PositiveInfinity;

        double ErrorAt(double t)
        {
            var chord = (first * ((to - t) / width)) + (last * ((t - from) / width));
            return (curve.Value(t) - chord) / (magnitude ?? chord);
        }
    }

    /// <summary>
    /// The error of a tangent at one point. At a zero of the curve, a tangent with a relative error is exact.
    /// </summary>
    public double Excess(Piece tangent, double t)
    {
        var value = curve.Value(t);
        return magnitude is null && value <= 0 ? 0 : (tangent.ValueAt(t) - value) / (magnitude ?? value);
    }

    public Piece Raise(Piece chord, double error) =>
        chord with
        {
            Intercept = Raise(chord.Intercept, error),
            Slope = magnitude is null ? Raise(chord.Slope, error) : chord.Slope,
        };

    private double Raise(double value, double error) => value + (error * (magnitude ?? value));

    private double Reach(double from, double limit, double step, double error)
    {
        var start = Raise(curve.Value(from), error);
        var (touch, slope) =
            start == 0 && magnitude is null ? (from, curve.Slope(from, Side.Right)) : Touch(from, start, limit, step);
        var reach = LineSearch.Last(t => start + (slope * (t - from)) <= Raise(curve.Value(t), error), touch, limit);
        return Math.Max(reach, Numbers.Above(from));
    }

    /// <summary>The tangent through a point above the curve: the steepest line from there to the curve.</summary>
    private (double At, double Slope) Touch(double from, double start, double limit, double step)
    {
        // Working outwards keeps the search away from the far end, where rounding hides which way the peak lies.
        step = Math.Max(step, Numbers.Above(from) - from);
        while (from + (2 * step) < limit && SlopeTo(from + (2 * step)) >= SlopeTo(from + step))
        {
            step *= 2;
        }

        return LineSearch.Peak(SlopeTo, from, Math.Min(from + (2 * step), limit));

        double SlopeTo(double t) => t > from ? (curve.Value(t) - start) / (t - from) : double.MinValue;
    }
}
