namespace Concave;

/// <summary>How a model is written as a mixed-integer program.</summary>
public sealed record MipOptions
{
    /// <summary>Which rows tie the pieces of a cost together.</summary>
    public MipFormulation Formulation { get; init; }

    /// <summary>How the tangents are placed.</summary>
    public PieceMethod Method { get; init; }

    /// <summary>
    /// The smallest amount above zero that any function's argument takes in a best plan, where that is known: 1, say,
    /// in a flow with whole data. It saves the pieces below it. If a smaller amount does occur, its cost is overstated
    /// by more than the error.
    /// </summary>
    public double? SmallestAmount { get; init; }
}
