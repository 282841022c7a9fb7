using System.ComponentModel;
using Concave.Functions;

namespace Concave;

/// <summary>Straight pieces that stand in for a concave function on a range, and how close they come to it.</summary>
public sealed class PiecewiseLinear
{
    /// <summary>For generated code. Each parameter sets the property of the same name.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public PiecewiseLinear(
        IEnumerable<Piece> pieces,
        double error,
        bool isRelative,
        double guaranteedFrom,
        double guaranteedTo,
        double startValue,
        double endValue
    )
    {
        Pieces = Array.AsReadOnly(pieces.ToArray());
        if (Pieces.Count == 0)
        {
            throw new ArgumentException("At least one piece is needed.", nameof(pieces));
        }

        Error = error;
        IsRelative = isRelative;
        GuaranteedFrom = guaranteedFrom;
        GuaranteedTo = guaranteedTo;
        StartValue = startValue;
        EndValue = endValue;
    }

    /// <summary>The pieces from left to right. Each starts where the one before it ends.</summary>
    public IReadOnlyList<Piece> Pieces { get; }

    /// <summary>Where the range starts.</summary>
    public double From => Pieces[0].From;

    /// <summary>Where the range ends.</summary>
    public double To => Pieces[Pieces.Count - 1].To;

    /// <summary>
    /// The largest error, rounding apart, between <see cref="GuaranteedFrom"/> and <see cref="GuaranteedTo"/>, measured
    /// as <see cref="IsRelative"/> says.
    /// </summary>
    public double Error { get; }

    /// <summary>
    /// True where the upper of function and pieces is at most <c>1 + Error</c> times the lower. False where that has no
    /// meaning, as for a function that goes below zero: they then differ by at most <see cref="Error"/> times the
    /// function's largest magnitude.
    /// </summary>
    public bool IsRelative { get; }

    /// <summary>
    /// Where <see cref="Error"/> starts to hold. This is <see cref="From"/>, unless the function starts vertically, as
    /// a root does at zero. No pieces can follow that, so a margin is left out: up to the next whole number where only
    /// whole numbers occur, and otherwise a millionth of the range, or one unit if that is less. The value at
    /// <see cref="From"/> itself is then exact. Where <see cref="PieceOptions.SmallestAmount"/> is given, the margin
    /// ends there.
    /// </summary>
    public double GuaranteedFrom { get; }

    /// <summary>Where <see cref="Error"/> stops holding: the mirror image of <see cref="GuaranteedFrom"/>.</summary>
    public double GuaranteedTo { get; }

    /// <summary>
    /// The value at <see cref="From"/> itself. It lies below the first piece where there is a jump, such as a set-up
    /// charge.
    /// </summary>
    public double StartValue { get; }

    /// <summary>The value at <see cref="To"/> itself. It lies below the last piece where there is a jump.</summary>
    public double EndValue { get; }

    /// <summary>The approximation's value at a point of its range.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="x"/> is outside the range.</exception>
    public double ValueAt(double x)
    {
        if (x == From)
        {
            return StartValue;
        }

        if (x == To)
        {
            return EndValue;
        }

        if (From < x && x < To)
        {
            return Pieces.First(piece => x < piece.To).ValueAt(x);
        }

        throw new ArgumentOutOfRangeException(nameof(x), x, $"The pieces cover only {new Interval(From, To)}.");
    }
}
