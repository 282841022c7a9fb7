using Concave.Functions.Curves;

namespace Concave.Functions.Approximation;

/// <summary>
/// What every method of approximation shares: the checks, the <see cref="Guarantee"/>, and exact values at jumps.
/// </summary>
internal static class Fitting
{
    /// <summary>Far more than the smallest error needs on any sensible range.</summary>
    public const int MostPieces = 1_000_000;

    // Taking out jumps reorders a sum, which changes its value by rounding.
    private const double SmallestJump = 1e-13;

    public static FunctionException TooManyPieces(double epsilon) =>
        new(
            $"an error of {Numbers.Show(epsilon)} would take more than a million pieces; "
                + "allow a larger error, or narrow the range"
        );

    public static void Check(double epsilon, PieceOptions options)
    {
        FewestPieces.CheckEpsilon(epsilon);
        if (options.SmallestAmount is { } amount && !(Numbers.IsFinite(amount) && amount > 0))
        {
            throw new ArgumentOutOfRangeException(
                nameof(options),
                amount,
                "The smallest amount must be a finite number above 0."
            );
        }
    }

    /// <summary>Pieces for a curve that is concave on a range.</summary>
    public static PiecewiseLinear Fit(Curve curve, Interval range, double epsilon, PieceOptions options)
    {
        Check(epsilon, options);
        var start = curve.Value(range.Low);
        var end = curve.Value(range.High);
        if (range.IsEmpty || !Numbers.IsFinite(range.High - range.Low) || !Numbers.IsFinite(end - start))
        {
            throw new FunctionException(
                $"pieces need a finite range with finite values at both ends, which {range} is not"
            );
        }

        if (range.IsPoint)
        {
            return new([new(range.Low, range.High, start, 0)], 0, true, range.Low, range.High, start, end);
        }

        var continuous = curve.WithoutJumps(range);
        var isGrid = options.Method == PieceMethod.Grid;
        var (held, magnitude) = Guarantee.For(continuous, range, options.WholeNumbers);
        var smallest = options.SmallestAmount ?? (isGrid && options.WholeNumbers ? 1 : 0);
        if (0 <= range.Low && range.Low < smallest)
        {
            held = held with { Low = Math.Min(smallest, held.High) };
        }

        var (pieces, error) =
            isGrid && !held.IsPoint
                ? new GeometricGrid(continuous, range, new(held, magnitude), epsilon, options.WholeNumbers).Draw(
                    options.Secants
                )
                : FewestPieces.Draw(
                    continuous,
                    new(continuous, magnitude),
                    range,
                    held,
                    epsilon,
                    above: !options.Secants
                );
        return new(
            pieces,
            error,
            magnitude is null,
            held.Low,
            held.High,
            ValueAt(range.Low, pieces[0]),
            ValueAt(range.High, pieces[pieces.Count - 1])
        );

        // An end keeps its exact value where the curve jumps there, or the guarantee stops short of it.
        double ValueAt(double t, Piece piece) =>
            held.Contains(t) && continuous.Value(t) - curve.Value(t) <= SmallestJump * Math.Abs(curve.Value(t))
                ? piece.ValueAt(t)
                : curve.Value(t);
    }
}
