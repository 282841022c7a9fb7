namespace Concave.Searching;

/// <summary>The one definition of the gap, and of when it is met.</summary>
internal static class Gaps
{
    /// <summary>A plan this near its bound is solved, whatever the relative gap.</summary>
    public const double Absolute = 1e-6;

    public static double? Relative(double objective, double bound)
    {
        if (!double.IsFinite(objective) || !double.IsFinite(bound))
        {
            return null;
        }

        if (objective == bound)
        {
            return 0;
        }

        if (Math.Sign(objective) != Math.Sign(bound))
        {
            return null;
        }

        return Math.Abs(objective - bound) / Math.Min(Math.Abs(objective), Math.Abs(bound));
    }

    public static bool IsMet(double objective, double bound, double gap) =>
        Math.Abs(objective - bound) <= Absolute || Relative(objective, bound) <= gap;
}
