namespace Concave.Searching;

/// <summary>The one definition of the gap, and of when it is met.</summary>
internal static class Gaps
{
    /// <summary>A plan this near its bound is solved, whatever the relative gap.</summary>
    public const double Absolute = 1e-6;

    public static double? Relative(double objective, double bound) =>
        !double.IsFinite(objective) || !double.IsFinite(bound) ? null
        : objective == bound ? 0
        : Math.Sign(objective) != Math.Sign(bound) ? null
        : Math.Abs(objective - bound) / Math.Min(Math.Abs(objective), Math.Abs(bound));

    public static bool IsMet(double objective, double bound, double gap) =>
        Math.Abs(objective - bound) <= Absolute || Relative(objective, bound) <= gap;
}
