using System.Numerics;

namespace Concave.Numerics;

/// <summary>A fraction in lowest terms. Every finite double is one, exactly.</summary>
internal readonly record struct Rational : IComparable<Rational>
{
    private const int MantissaBits = 52;

    // Stored less one, so that the default value is zero.
    private readonly BigInteger _denominatorLessOne;

    private Rational(BigInteger numerator, BigInteger denominator)
    {
        Numerator = numerator;
        _denominatorLessOne = denominator - 1;
    }

    public BigInteger Numerator { get; }

    public BigInteger Denominator => _denominatorLessOne + 1;

    public int Sign => Numerator.Sign;

    /// <summary>The machine words that it takes, which is what arithmetic on it costs.</summary>
    public long Words => 1 + ((Numerator.GetBitLength() + _denominatorLessOne.GetBitLength()) / 64);

    public static implicit operator Rational(int value) => new(value, 1);

    public static Rational operator -(Rational a) => new(-a.Numerator, a.Denominator);

    public static Rational operator +(Rational a, Rational b) =>
        Of((a.Numerator * b.Denominator) + (b.Numerator * a.Denominator), a.Denominator * b.Denominator);

    public static Rational operator -(Rational a, Rational b) => a + -b;

    public static Rational operator *(Rational a, Rational b) =>
        Of(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    public static Rational operator /(Rational a, Rational b) =>
        Of(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    public static bool operator <(Rational a, Rational b) => a.CompareTo(b) < 0;

    public static bool operator >(Rational a, Rational b) => a.CompareTo(b) > 0;

    public static bool operator <=(Rational a, Rational b) => a.CompareTo(b) <= 0;

    public static bool operator >=(Rational a, Rational b) => a.CompareTo(b) >= 0;

    public static Rational Of(BigInteger numerator, BigInteger denominator)
    {
        var divisor = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        return new(numerator / divisor, denominator / divisor);
    }

    /// <summary>The exact value of a finite double.</summary>
    public static Rational Of(double value)
    {
        if (value == 0)
        {
            return default;
        }

        var exponent = Math.ILogB(value) - MantissaBits;
        var mantissa = new BigInteger(Math.ScaleB(value, -exponent));
        return exponent >= 0 ? new(mantissa << exponent, 1) : Of(mantissa, BigInteger.One << -exponent);
    }

    public int CompareTo(Rational other) => (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    public double ToDouble()
    {
        // A quotient of 62 bits fits a long, whose conversion rounds to nearest.
        var shift = (int)(62 - (BigInteger.Abs(Numerator).GetBitLength() - Denominator.GetBitLength()));
        var quotient = shift >= 0 ? (Numerator << shift) / Denominator : Numerator / (Denominator << -shift);
        return Math.ScaleB((long)quotient, -shift);
    }

    public DoubleDouble ToDoubleDouble()
    {
        var head = ToDouble();
        return double.IsFinite(head) ? DoubleDouble.Sum(head, (this - Of(head)).ToDouble()) : head;
    }
}
