namespace Concave;

/// <summary>Which pieces stand in for a function. By default, the fewest tangents.</summary>
public sealed record PieceOptions
{
    /// <summary>How the pieces are placed.</summary>
    public PieceMethod Method { get; init; }

    /// <summary>
    /// Whether to take secants, which lie on or below the function, in place of tangents, which lie on or above it.
    /// </summary>
    public bool Secants { get; init; }

    /// <summary>
    /// Whether the argument takes whole values only. The error is then promised at whole numbers alone.
    /// </summary>
    public bool WholeNumbers { get; init; }

    /// <summary>
    /// The smallest amount above zero that can occur, where that is known. No error is promised between zero and it. It
    /// is ignored on a range that starts below zero.
    /// </summary>
    public double? SmallestAmount { get; init; }
}
