namespace Concave;

/// <summary>What stands between a number's whole part and its fraction.</summary>
public enum DecimalMark
{
    /// <summary>
    /// Whichever the other numbers show. Where they show neither, a number that could be read both ways is an error.
    /// </summary>
    Auto,

    /// <summary><c>1,234.5</c></summary>
    Point,

    /// <summary><c>1.234,5</c></summary>
    Comma,
}
