namespace Concave.Structures;

/// <summary>
/// What a row says, whichever way round it was written. An amount is a variable that cannot be negative.
/// </summary>
internal enum RowKind
{
    /// <summary>A weighted sum of amounts must reach something positive.</summary>
    Demand,

    /// <summary>A weighted sum of amounts may only go so far: a capacity, a supply or a budget.</summary>
    Limit,

    /// <summary>What comes in, less what goes out, is held to a value or between two.</summary>
    Balance,

    /// <summary>One variable less another is limited on one side.</summary>
    Difference,

    /// <summary>Some amounts are zero unless a binary switches them on.</summary>
    Link,

    /// <summary>The rest.</summary>
    Other,
}
