namespace Concave.CompilerServices.Checking;

/// <summary>How far the user's code may be from the exact value. It errs on the generous side.</summary>
/// <param name="Traits">The arithmetic that the code uses.</param>
/// <param name="LargestValue">The largest value of a variable that it read.</param>
internal readonly record struct Rounding(CodeTraits Traits, double LargestValue)
{
    // These three leave room for numbers that cancel within the code, of which the translation keeps no trace.
    private const double OfQuantity = 1e-5;
    private const double OfLargestValue = 1e-9;
    private const double Least = 1e-6;

    // What a long sum loses. A decimal keeps 15 digits of a double.
    private const double LastDigitsOfDouble = 1e-13;
    private const double LastDigitsOfFloat = 1e-3;

    /// <summary>What is lost in adding up numbers whose sizes come to this.</summary>
    public double OfLastDigits(double size) =>
        size * (Traits.HasFlag(CodeTraits.SinglePrecision) ? LastDigitsOfFloat : LastDigitsOfDouble);

    /// <summary>The doubt in a sum of quantities, and of large numbers such as big Ms that may cancel.</summary>
    public double Of(double quantities, double large) =>
        (OfQuantity * quantities) + OfLastDigits(quantities + large) + (OfLargestValue * LargestValue) + Least;

    /// <summary>The doubt in a function's argument, whose products come to this.</summary>
    public double OfArgument(double size) =>
        (OfLargestValue * (1 + size + LargestValue)) + OfLastDigits(size + LargestValue);

    /// <summary>Whether the code may have wrapped round, given the sizes of its whole products.</summary>
    public bool MayHaveWrapped(double size) => Traits.HasFlag(CodeTraits.MayOverflow) && size > int.MaxValue;
}
