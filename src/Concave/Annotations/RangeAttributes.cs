namespace Concave;

/// <summary>
/// Declares that a number, or each number in a collection, is at least zero. Data that is not is refused.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Parameter)]
public sealed class NonNegativeAttribute : Attribute;

/// <summary>
/// Declares that a number, or each number in a collection, is above zero. Data that is not is refused.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Parameter)]
public sealed class PositiveAttribute : Attribute;

/// <summary>Declares the range of a number, or of each number in a collection. Data outside it is refused.</summary>
/// <param name="min">The least value, which may be negative infinity.</param>
/// <param name="max">The greatest value, which may be infinity.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Parameter)]
public sealed class BetweenAttribute(double min, double max) : Attribute
{
    /// <summary>The least value.</summary>
    public double Min { get; } = min;

    /// <summary>The greatest value.</summary>
    public double Max { get; } = max;
}
