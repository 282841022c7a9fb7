using Concave.Functions.Curves;

namespace Concave.Functions.Approximation;

/// <summary>
/// Approximates a concave curve with the fewest pieces for an error. Secants are the longest <see cref="Chords"/>, and
/// tangents are the same chords raised until they touch. For the square root this meets the lower bound in section 2.1
/// of Magnanti and Stratila (2012). The pieces keep to their side on the whole range, also outside the
/// <see cref="Guarantee"/>.
/// </summary>
internal static class FewestPieces
{
    /// <summary>Below this, rounding in the curve's values is no longer small beside the error.</summary>
    public const double SmallestEpsilon = 1e-9;

    // A corner that stands out less than this share of the values around it is rounding on a straight line.
    private const double Straight = 1e-13;

    // A trial takes this many times fewer pieces. Errors above the coarsest trial's never come near the limit.
    private const int TrialShrinks = 100;
    private const double CoarsestTrial = 0.01;

    /// <summary>Pieces on or above the curve. Each one's line is above it on the whole range.</summary>
    /// <param name="curve">A curve that is concave on the range.</param>
    /// <param name="range">A finite range.</param>
    /// <param name="epsilon">The largest error allowed.</param>
    /// <param name="whole">Whether the argument takes whole values only.</param>
    public static PiecewiseLinear Tangents(Curve curve, Interval range, double epsilon, bool whole = false) =>
        Fitting.Fit(curve, range, epsilon, new() { WholeNumbers = whole });

    /// <summary>Pieces on or below the curve, which meet it at their ends.</summary>
    /// <inheritdoc cref="Tangents" path="/param"/>
    public static PiecewiseLinear Secants(Curve curve, Interval range, double epsilon, bool whole = false) =>
        Fitting.Fit(curve, range, epsilon, new() { WholeNumbers = whole, Secants = true });

    public static void CheckEpsilon(double epsilon)
    {
        if (!Numbers.IsFinite(epsilon) || epsilon < SmallestEpsilon)
        {
            throw new ArgumentOutOfRangeException(
                nameof(epsilon),
                epsilon,
                $"The error must be a finite number of at least {Numbers.Show(SmallestEpsilon)}."
            );
        }
    }

    public static (List<Piece> Pieces, double Error) Draw(
        Curve curve,
        Chords chords,
        Interval range,
        Interval held,
        double epsilon,
        bool above
    )
    {
        // A smooth curve's count grows with one over the root of the error, so a coarse trial tells early that there
        // would be too many.
        var trial = epsilon * TrialShrinks * TrialShrinks;
        if (
            trial <= CoarsestTrial
            && !curve.IsPiecewiseLinear
            && chords.Cover(held, trial).Count > Fitting.MostPieces / TrialShrinks
        )
        {
            throw Fitting.TooManyPieces(epsilon);
        }

        var ends = chords.Cover(held, epsilon);
        if (curve.IsPiecewiseLinear)
        {
            var corners = Corners(curve, range);
            if (corners.Count <= ends.Count)
            {
                return (Pairs(corners, chords.Between), 0);
            }
        }

        var errors = Pairs(ends, chords.Error);
        if (!above)
        {
            return (
                Pairs([.. ends.Prepend(range.Low).Append(range.High).Distinct()], chords.Between),
                errors.DefaultIfEmpty().Max()
            );
        }

        if (held.IsPoint)
        {
            return ([TangentAt(curve, held.Low, range)], 0);
        }

        // A tangent is farthest from the curve at its ends, and joining the last two may have moved the farthest one.
        var tangents = Envelope([.. Pairs(ends, chords.Between).Zip(errors, chords.Raise)], range);
        var atEnds = tangents.Max(tangent =>
            Math.Max(chords.Excess(tangent, held.Clamp(tangent.From)), chords.Excess(tangent, held.Clamp(tangent.To)))
        );
        return (tangents, new Interval(0, errors.Max()).Clamp(atEnds));
    }

    /// <summary>
    /// Stretches tangents over the whole range, and joins the last, which was raised less, to the one before it.
    /// </summary>
    private static List<Piece> Envelope(List<Piece> tangents, Interval range)
    {
        var last = tangents.Count - 1;
        if (tangents is [.., var left, var right] && left.Slope > right.Slope)
        {
            var crossing = new Interval(left.From, left.To).Clamp(
                (right.Intercept - left.Intercept) / (left.Slope - right.Slope)
            );
            (tangents[last - 1], tangents[last]) = (left with { To = crossing }, right with { From = crossing });
        }

        tangents[0] = tangents[0] with { From = range.Low };
        tangents[last] = tangents[last] with { To = range.High };
        return tangents;
    }

    private static Piece TangentAt(Curve curve, double t, Interval range)
    {
        var slope = curve.Slope(t, t == range.High ? Side.Left : Side.Right);
        return new(range.Low, range.High, curve.Value(t) - (slope * t), slope);
    }

    /// <summary>The ends of a piecewise-linear curve's own pieces.</summary>
    private static List<double> Corners(Curve curve, Interval range)
    {
        List<double> corners = [range.Low];
        var candidates = curve
            .Kinks.Where(kink => range.Low < kink && kink < range.High)
            .Distinct()
            .OrderBy(kink => kink)
            .Append(range.High);
        foreach (var next in candidates)
        {
            if (corners is [.., var before, var corner] && IsStraight(before, corner, next))
            {
                corners.RemoveAt(corners.Count - 1);
            }

            corners.Add(next);
        }

        return corners;

        bool IsStraight(double a, double b, double c)
        {
            var left = curve.Value(a) * ((c - b) / (c - a));
            var right = curve.Value(c) * ((b - a) / (c - a));
            return curve.Value(b) - left - right <= Straight * (Math.Abs(left) + Math.Abs(right));
        }
    }

    private static List<T> Pairs<T>(List<double> ends, Func<double, double, T> ofPair) =>
        [.. ends.Zip(ends.Skip(1), ofPair)];
}
