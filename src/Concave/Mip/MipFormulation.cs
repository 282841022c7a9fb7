namespace Concave;

/// <summary>Which rows tie the pieces of a cost together.</summary>
public enum MipFormulation
{
    /// <summary>
    /// At most one piece is chosen, and it carries no more than its own end. This holds for every cost and gain.
    /// </summary>
    Default,

    /// <summary>
    /// Section 4 of Magnanti and Stratila (2012): a binary for each piece, one limit for all of them, and no row that
    /// couples them. It takes costs that never fall, of amounts that are never negative.
    /// </summary>
    Paper,
}
