using Concave.Functions;

namespace Concave.Numerics;

/// <summary>
/// Interval arithmetic that never loses a point. Whole numbers are exact. Any other number may be a rounded decimal, so
/// a result is widened by that rounding as well as by its own: 0.1 + 0.2 - 0.3 holds zero.
/// </summary>
internal static class Outward
{
    /// <summary>The distance from 1 to the next double: twice the relative error of one rounding.</summary>
    public const double Epsilon = 1.0 / (1L << 52);

    private const double LargestExact = 1L << 53;

    /// <summary>How far a number may be from the decimal that it was meant to be.</summary>
    public static double Doubt(double value) => double.IsInteger(value) ? 0 : Epsilon * Math.Abs(value);

    public static Interval Sum(Interval a, Interval b) => new(SumDown(a.Low, b.Low), -SumDown(-a.High, -b.High));

    public static Interval Times(double factor, Interval a)
    {
        var positive = factor >= 0 ? a : -a;
        var size = Math.Abs(factor);
        return size == 1 ? positive : new(TimesDown(size, positive.Low), -TimesDown(size, -positive.High));
    }

    public static Interval Divide(Interval a, double divisor)
    {
        var positive = divisor > 0 ? a : -a;
        var size = Math.Abs(divisor);
        return size == 1 ? positive : new(DivideDown(positive.Low, size), -DivideDown(-positive.High, size));
    }

    /// <summary>The range of a linear expression over a box.</summary>
    public static Interval Activity(ReadOnlySpan<int> columns, ReadOnlySpan<double> coefficients, Interval[] box)
    {
        var activity = Interval.Point(0);
        for (var k = 0; k < columns.Length; k++)
        {
            activity = Sum(activity, Times(coefficients[k], box[columns[k]]));
        }

        return activity;
    }

    /// <summary>Whether it is a whole number that a double holds with all its neighbours.</summary>
    public static bool IsExact(double value) => Math.Abs(value) < LargestExact && Math.Floor(value) == value;

    private static double SumDown(double a, double b)
    {
        var sum = a + b;
        if (!double.IsFinite(sum))
        {
            return double.IsNaN(sum) ? double.NegativeInfinity : sum;
        }

        var isExact = a == 0 || b == 0 || (IsExact(a) && IsExact(b) && IsExact(sum));
        return isExact ? sum : sum - (2 * Epsilon * (Math.Abs(a) + Math.Abs(b)));
    }

    private static double TimesDown(double a, double b)
    {
        if (a == 0 || b == 0)
        {
            return 0;
        }

        var product = a * b;
        return IsExact(a) && IsExact(b) && IsExact(product) ? product : StepDown(product);
    }

    private static double DivideDown(double a, double b)
    {
        var quotient = a / b;
        var isExact = IsExact(a) && IsExact(b) && Math.FusedMultiplyAdd(quotient, b, -a) == 0;
        return isExact ? quotient : StepDown(quotient);
    }

    private static double StepDown(double value) =>
        double.IsFinite(value) ? value - (2 * Epsilon * Math.Abs(value)) : value;
}
