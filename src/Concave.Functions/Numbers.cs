using System.Globalization;

namespace Concave.Functions;

/// <summary>Number helpers that behave the same under every culture and target framework.</summary>
internal static class Numbers
{
    /// <summary>A difference this small, relative to its operands, is rounding error.</summary>
    public const double Rounding = 1e-15;

    public static bool IsFinite(double value) => !double.IsNaN(value) && !double.IsInfinity(value);

    public static bool IsWhole(double value) => IsFinite(value) && Math.Floor(value) == value;

    /// <summary>The neighbouring double above, which turns a strict bound into a closed one.</summary>
    public static double Above(double value)
    {
        if (value == 0)
        {
            return double.Epsilon;
        }

        if (!IsFinite(value))
        {
            return value;
        }

        return BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) + (value > 0 ? 1 : -1));
    }

    public static double Below(double value) => -Above(-value);

    /// <summary>For messages: ten significant digits.</summary>
    public static string Show(double value) =>
        value switch
        {
            double.PositiveInfinity => "infinity",
            double.NegativeInfinity => "-infinity",
            > -1e-300 and < 1e-300 => "0",
            _ => value.ToString("G10", CultureInfo.InvariantCulture).Replace('E', 'e'),
        };

    /// <summary>The shortest text that reads back as the same double.</summary>
    public static string Exact(double value)
    {
        // On .NET Framework, where an IDE may host the generator, "R" does not always round-trip.
        var text = (value + 0.0).ToString("R", CultureInfo.InvariantCulture);
        return !IsFinite(value) || double.Parse(text, CultureInfo.InvariantCulture) == value
            ? text
            : value.ToString("G17", CultureInfo.InvariantCulture);
    }
}
