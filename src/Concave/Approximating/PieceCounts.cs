using Concave.Functions.Approximation;

namespace Concave;

/// <summary>
/// How many pieces an error of ε takes on a range [l, u] above zero, by section 2 of Magnanti and Stratila (2012).
/// </summary>
public static class PieceCounts
{
    /// <summary>
    /// Enough for any concave function that rises and is not negative from zero on:
    /// <c>1 + ⌈log(u/l) / log(1 + 4ε + 4ε²)⌉</c>.
    /// </summary>
    public static long Grid(double from, double to, double epsilon) =>
        (long)(1 + GridSteps(LogSpan(from, to), epsilon));

    /// <summary>
    /// The fewest tangents for the square root: <c>⌈log(u/l) / log γ(ε)⌉</c>. With pieces of any kind, a third of that
    /// is still needed.
    /// </summary>
    public static long SquareRootLowerBound(double from, double to, double epsilon)
    {
        FewestPieces.CheckEpsilon(epsilon);

        // γ = (1 + ε + √(ε (2 + ε)))⁴.
        return (long)Math.Ceiling(LogSpan(from, to) / (4 * Math.Acosh(1 + epsilon)));
    }

    internal static double GridSteps(double logSpan, double epsilon)
    {
        FewestPieces.CheckEpsilon(epsilon);
        return Math.Ceiling(logSpan / GeometricGrid.LogRatio(epsilon));
    }

    private static double LogSpan(double from, double to) =>
        0 < from && from <= to && double.IsFinite(to)
            ? Math.Log(to) - Math.Log(from)
            : throw new ArgumentOutOfRangeException(nameof(from), from, "The range must be finite, and start above 0.");
}
