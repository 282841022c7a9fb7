using Concave.Functions.Curves;

namespace Concave.Functions.Approximation;

/// <summary>
/// The grid of sections 2 and 2.2 of Magnanti and Stratila (2012).
/// <para>
/// Let f be concave, rising, and not negative from an anchor α on. Between two points whose distances from α have the
/// ratio r, the lower of their tangents is at most <c>(1 + √r) / 2</c> times their chord, and f lies between the two.
/// So <c>r = (1 + 2ε)²</c> holds tangents and secants alike within <c>1 + ε</c>. The falling side is the mirror image,
/// and a level tangent at the peak closes both. A curve of magnitude M that goes below zero is within <c>[0, 2M]</c>
/// once it is lifted, so half the error, relative to that, is within <c>ε M</c>. </para>
/// </summary>
internal sealed class GeometricGrid(Curve curve, Interval range, Guarantee guarantee, double epsilon, bool whole)
{
    // The first tangent aims this far inside the error, so that rounding cannot carry it past.
    private const double Aim = 0.999;

    private readonly Chords _chords = new(curve, guarantee.Magnitude);
    private readonly Interval _held = guarantee.Range;
    private readonly double _peak = PeakOf(curve, range);

    /// <summary>The natural logarithm of the grid's ratio.</summary>
    public static double LogRatio(double epsilon) => 2 * Math.Log(1 + (2 * epsilon));

    public (List<Piece> Pieces, double Error) Draw(bool secants)
    {
        List<double> points =
        [
            .. Climb(Side.Right).Append(_held.Clamp(_peak)).Concat(Climb(Side.Left).Reverse()).Distinct(),
        ];
        return secants ? Secants(points) : Tangents(points);
    }

    private static double PeakOf(Curve curve, Interval range)
    {
        var (at, top) = LineSearch.Peak(curve.Value, range.Low, range.High);
        var end = curve.Value(range.High) >= curve.Value(range.Low) ? range.High : range.Low;
        return curve.Value(end) >= top - (Numbers.Rounding * Math.Abs(top)) ? end : at;
    }

    /// <summary>
    /// The points from one end up to the peak, which is left out. Positions are multiplied by the direction, so that
    /// they always grow.
    /// </summary>
    private IEnumerable<double> Climb(Side direction)
    {
        var sign = (int)direction;
        var (end, first) = direction == Side.Right ? (range.Low, _held.Low) : (-range.High, -_held.High);
        var anchor = end;
        var top = sign * _held.Clamp(_peak);
        if (first >= top)
        {
            yield break;
        }

        if (
            direction == Side.Right
            && end >= 0
            && first > 0
            && guarantee.Magnitude is null
            && Tangent(first).Intercept >= 0
        )
        {
            anchor = 0;
        }
        else if (first == end)
        {
            // No grid can start at its own anchor, so one tangent covers the stretch up to the first point.
            var atZero = guarantee.Magnitude is null && curve.Value(sign * end) <= 0;
            if (atZero)
            {
                yield return sign * end;
            }

            double Excess(double at) =>
                atZero
                    ? _chords.Excess(Tangent(sign * end), sign * at)
                    : _chords.Excess(Tangent(sign * at), sign * end);
            first = Math.Max(LineSearch.Last(at => Excess(at) <= Aim * epsilon, end, top), Numbers.Above(end));
        }

        var logRatio = LogRatio(guarantee.Magnitude is null ? epsilon : epsilon / 2);
        var steps = (Math.Log(top - anchor) - Math.Log(first - anchor)) / logRatio;
        if ((whole ? Math.Min(steps, top - first) : steps) > Fitting.MostPieces)
        {
            throw Fitting.TooManyPieces(epsilon);
        }

        for (var (at, ratio) = (first, Math.Exp(logRatio)); at < top; )
        {
            yield return sign * at;
            var next = anchor + ((at - anchor) * ratio);
            at = Math.Max(whole ? Math.Max(Math.Floor(next), Math.Floor(at) + 1) : next, Numbers.Above(at));
        }
    }

    private Piece Tangent(double t)
    {
        var side = t > _peak || t == range.High ? Side.Left : Side.Right;
        var slope = t == _peak && range.Low < t && t < range.High ? 0 : curve.Slope(t, side);

        // Only a peak can be vertical here, where the guarantee is by magnitude; the level line is above the curve
        // there too.
        slope = Numbers.IsFinite(slope) || t != _peak ? slope : 0;
        return new(t, range.High, curve.Value(t) - (slope * t), slope);
    }

    private (List<Piece>, double) Tangents(List<double> points)
    {
        List<Piece> pieces = [Tangent(points[0]) with { From = range.Low }];
        foreach (var (before, point) in points.Zip(points.Skip(1), (before, point) => (before, point)))
        {
            // Along a straight stretch the tangents coincide.
            var left = pieces[pieces.Count - 1];
            var right = Tangent(point);
            if (right.Slope < left.Slope)
            {
                var crossing = new Interval(before, point).Clamp(
                    (right.Intercept - left.Intercept) / (left.Slope - right.Slope)
                );
                pieces[pieces.Count - 1] = left with { To = crossing };
                pieces.Add(right with { From = crossing });
            }
        }

        pieces.RemoveAll(piece => piece.From >= piece.To);
        return (pieces, pieces.Max(ErrorOf));

        // A tangent is farthest from the curve at its ends.
        double ErrorOf(Piece piece)
        {
            var part = new Interval(piece.From, piece.To).Intersect(_held);
            part = whole ? new(Math.Ceiling(part.Low), Math.Floor(part.High)) : part;
            return part.IsEmpty
                ? 0
                : Math.Max(0, Math.Max(_chords.Excess(piece, part.Low), _chords.Excess(piece, part.High)));
        }
    }

    private (List<Piece>, double) Secants(List<double> points)
    {
        List<double> ends = [.. points.Prepend(range.Low).Append(range.High).Distinct()];
        List<Piece> pieces = [.. ends.Zip(ends.Skip(1), _chords.Between)];
        var promised = pieces.Where(piece =>
            _held.Contains(piece.From) && _held.Contains(piece.To) && (!whole || Math.Floor(piece.From) + 1 < piece.To)
        );
        return (pieces, promised.Select(piece => _chords.Error(piece.From, piece.To)).DefaultIfEmpty().Max());
    }
}
