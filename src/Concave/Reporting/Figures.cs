using System.Globalization;

namespace Concave.Reporting;

/// <summary>Numbers for people to read.</summary>
internal static class Figures
{
    /// <summary>About seven significant digits, and every digit before the point.</summary>
    public static string Number(double value)
    {
        if (!double.IsFinite(value))
        {
            return "none";
        }

        var digits = value == 0 ? 1 : (int)Math.Floor(Math.Log10(Math.Abs(value))) + 1;
        return (value + 0.0).ToString(
            digits is > 15 or < -4 ? "0.######e+0" : "0." + new string('#', Math.Max(2, 7 - digits)),
            CultureInfo.InvariantCulture
        );
    }

    /// <summary>As in a ledger: thousands set apart, and two decimals once the number is large.</summary>
    public static string Grouped(double value) =>
        Math.Abs(value) is >= 100 and < 1e15 ? value.ToString("#,0.##", CultureInfo.InvariantCulture) : Number(value);

    public static string Percent(double? share) =>
        share is { } value
            ? (100 * value).ToString(value >= 1 ? "0" : "0.####", CultureInfo.InvariantCulture) + "%"
            : "none";

    public static string Seconds(TimeSpan time) =>
        time.TotalSeconds.ToString(time.TotalSeconds < 10 ? "0.00" : "0.0", CultureInfo.InvariantCulture) + " s";
}
