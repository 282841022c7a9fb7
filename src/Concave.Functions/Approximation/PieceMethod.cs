namespace Concave;

/// <summary>How the pieces of an approximation are placed.</summary>
public enum PieceMethod
{
    /// <summary>Each piece is as long as the error allows, which takes the fewest.</summary>
    Minimal,

    /// <summary>
    /// The geometric grid of Magnanti and Stratila (2012), of ratio <c>1 + 4ε + 4ε²</c>. It is laid from both ends
    /// where the function rises and falls.
    /// </summary>
    Grid,
}
