namespace Concave.Functions;

/// <summary>Whether the rules establish a property: for no data, for some, or for all.</summary>
internal enum Truth
{
    No,
    ForSomeData,
    Yes,
}

internal static class TruthExtensions
{
    public static Truth And(this Truth a, Truth b) => a < b ? a : b;

    public static Truth Or(this Truth a, Truth b) => a > b ? a : b;

    /// <summary>The truth of a property where the data picks one of two cases.</summary>
    public static Truth Either(this Truth a, Truth b) => a == b ? a : Truth.ForSomeData;

    public static Truth ToTruth(this bool holds) => holds ? Truth.Yes : Truth.No;

    /// <summary>
    /// Whether a number that the data picks from <paramref name="values"/> lies in <paramref name="wanted"/>.
    /// </summary>
    public static Truth Within(this Interval values, Interval wanted)
    {
        if (wanted.Low <= values.Low && values.High <= wanted.High)
        {
            return Truth.Yes;
        }

        // Touching at one end is a degenerate case, not a hope.
        var isOutside = values.High <= wanted.Low || values.Low >= wanted.High;
        return isOutside ? Truth.No : Truth.ForSomeData;
    }
}
