using System.Runtime.CompilerServices;

namespace Concave.Numerics;

/// <summary>
/// A number held as the unevaluated sum of two doubles, which gives about 32 digits (Dekker, 1971). Products and sums
/// of doubles lose nothing that matters in it, so 1e15 + 0.3 - 1e15 is 0.3.
/// </summary>
/// <param name="Value">The nearest double.</param>
/// <param name="Tail">What that double leaves out.</param>
internal readonly record struct DoubleDouble(double Value, double Tail)
{
    public static implicit operator DoubleDouble(double value) => new(value, 0);

    public static DoubleDouble operator -(DoubleDouble a) => new(-a.Value, -a.Tail);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        var heads = Sum(a.Value, b.Value);
        return Sum(heads.Value, heads.Tail + (a.Tail + b.Tail));
    }

    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + -b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator *(DoubleDouble a, double factor)
    {
        var head = Product(a.Value, factor);
        return a.Tail == 0 ? head : Sum(head.Value, head.Tail + (a.Tail * factor));
    }

    /// <summary>The exact sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble Sum(double a, double b)
    {
        var sum = a + b;
        var shareOfB = sum - a;
        return WithTail(sum, (a - (sum - shareOfB)) + (b - shareOfB));
    }

    /// <summary>The exact product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble Product(double a, double b)
    {
        var product = a * b;
        return WithTail(product, Math.FusedMultiplyAdd(a, b, -product));
    }

    /// <summary>The greatest double that is not above this number.</summary>
    public double RoundDown() => Tail < 0 ? Math.BitDecrement(Value) : Value;

    /// <summary>The least double that is not below this number.</summary>
    public double RoundUp() => Tail > 0 ? Math.BitIncrement(Value) : Value;

    // The tail of an infinite value would be NaN, and would spread.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble WithTail(double value, double tail) => new(value, double.IsFinite(value) ? tail : 0);
}
