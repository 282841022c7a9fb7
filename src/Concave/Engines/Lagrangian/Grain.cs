using Concave.Functions;

namespace Concave.Engines.Lagrangian;

/// <summary>Finds the common divisor of decimal numbers.</summary>
internal static class Grain
{
    private const int MostDecimals = 6;

    // Far above the rounding of a decimal in a double, far below one step of the last decimal.
    private const double Tolerance = 1e-13;

    /// <summary>A range for a sum of some of the numbers, with its ends moved in to what such a sum can be.</summary>
    public static Interval Inward(Interval range, IEnumerable<double> numbers)
    {
        // An end this near a multiple, in grains, is taken as that multiple.
        const double Near = 1e-4;
        var grain = Of(numbers);
        return grain == 0
            ? range
            : new(grain * Math.Ceiling((range.Low / grain) - Near), grain * Math.Floor((range.High / grain) + Near));
    }

    /// <summary>
    /// The largest number of which all are whole multiples, or zero if there is none with a few decimals.
    /// </summary>
    public static double Of(IEnumerable<double> numbers)
    {
        var scale = 1.0;
        var divisor = 0L;
        var largest = 0.0;
        foreach (var number in numbers.Select(Math.Abs))
        {
            largest = Math.Max(largest, number);
            while (
                Math.Abs((number * scale) - Math.Round(number * scale)) > Tolerance * number * scale
                && scale <= Math.Pow(10, MostDecimals)
            )
            {
                scale = 10 * scale;
                divisor = 10 * divisor;
            }

            if (scale > Math.Pow(10, MostDecimals) || !(largest * scale < 1e-3 / Tolerance))
            {
                return 0;
            }

            for (var rest = (long)Math.Round(number * scale); rest != 0; )
            {
                (divisor, rest) = (rest, divisor % rest);
            }
        }

        return divisor / scale;
    }
}
