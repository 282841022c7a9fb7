namespace Concave.Engines.Lagrangian;

/// <summary>The inner products of a new subgradient and the average of those before it.</summary>
/// <param name="OfNew">The new one with itself.</param>
/// <param name="Mixed">The one with the other.</param>
/// <param name="OfAverage">The average with itself.</param>
internal readonly record struct Products(double OfNew, double Mixed, double OfAverage)
{
    public double SquaredDistance => OfNew - (2 * Mixed) + OfAverage;

    public static Products operator +(Products left, Products right) =>
        new(left.OfNew + right.OfNew, left.Mixed + right.Mixed, left.OfAverage + right.OfAverage);

    /// <summary>That of the average, once the new subgradient has been given a share of it.</summary>
    public double SquaredLength(double share) =>
        (share * share * OfNew) + (2 * share * (1 - share) * Mixed) + ((1 - share) * (1 - share) * OfAverage);
}
