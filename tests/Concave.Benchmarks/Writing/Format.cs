using System.Globalization;
using Concave.Benchmarks.Storing;

namespace Concave.Benchmarks.Writing;

/// <summary>Figures as the page shows them, in any culture.</summary>
internal static class Format
{
    /// <summary>Nothing for NaN, which stands for a figure that has not been measured.</summary>
    public static string Number(double value, string format, string unit = "") =>
        double.IsNaN(value) ? "" : value.ToString(format, CultureInfo.InvariantCulture) + unit;

    public static string Percent(double share, string format = "0.###") => Number(100 * share, format, "%");

    /// <summary>The time to the gap, or how things stood at the cap.</summary>
    public static string Outcome(Result result)
    {
        var outcome = result.Ending switch
        {
            Ending.Done when result.Figures.ContainsKey(Figure.Seconds) => Number(result[Figure.Seconds], "0.00", " s"),
            Ending.Done => "done",
            Ending.GapLeft => $"{Percent(result[Figure.Gap], "0.##")} left",
            Ending.NoGap => $"plan {Amount(result[Figure.Plan])}, bound {Amount(result[Figure.Bound])}",
            Ending.NoBound => "no bound",
            Ending.NoPlan => "no plan",
            _ => "refused",
        };
        return result.IsOutdated ? $"{outcome} (outdated)" : outcome;
    }

    /// <summary>A plan's or a bound's value. Adding zero takes the sign from a negative zero.</summary>
    public static string Amount(double value) => Number(Math.Round(value, 2) + 0.0, "0.##");
}
