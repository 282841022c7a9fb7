namespace Concave.Functions;

/// <summary>A closed range of numbers. Either end may be infinite; zero times infinity is zero.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public static Interval All => new(double.NegativeInfinity, double.PositiveInfinity);

    public static Interval NonNegative => new(0, double.PositiveInfinity);

    public static Interval Positive => new(double.Epsilon, double.PositiveInfinity);

    public bool IsPoint => Low == High;

    public bool IsEmpty => Low > High;

    public bool IsFinite => Numbers.IsFinite(Low) && Numbers.IsFinite(High);

    /// <summary>A finite number away from both ends.</summary>
    public double Inside =>
        (Numbers.IsFinite(Low), Numbers.IsFinite(High)) switch
        {
            (true, true) => (Low / 2) + (High / 2),
            (true, false) => Low + 1 + Math.Abs(Low),
            (false, true) => High - 1 - Math.Abs(High),
            (false, false) => 0,
        };

    public static Interval Point(double value) => new(value, value);

    public static Interval Between(double a, double b) => new(Math.Min(a, b), Math.Max(a, b));

    public static Interval operator +(Interval a, Interval b) => Sound(a.Low + b.Low, a.High + b.High);

    public static Interval operator -(Interval a) => new(-a.High, -a.Low);

    public static Interval operator -(Interval a, Interval b) => a + -b;

    public static Interval operator *(double factor, Interval a) =>
        Between(Times(factor, a.Low), Times(factor, a.High));

    public static Interval operator *(Interval a, Interval b) => (a.Low * b).Hull(a.High * b);

    public static Interval operator /(Interval a, Interval b) => a * b.Reciprocal();

    public static Interval Min(Interval a, Interval b) => new(Math.Min(a.Low, b.Low), Math.Min(a.High, b.High));

    public static Interval Max(Interval a, Interval b) => new(Math.Max(a.Low, b.Low), Math.Max(a.High, b.High));

    public bool Contains(double value) => Low <= value && value <= High;

    public double Clamp(double value) => Math.Min(High, Math.Max(Low, value));

    public Interval Hull(Interval other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));

    public Interval Intersect(Interval other) => new(Math.Max(Low, other.Low), Math.Min(High, other.High));

    public Interval Abs() =>
        this switch
        {
            { Low: >= 0 } => this,
            { High: <= 0 } => -this,
            _ => new(0, Math.Max(-Low, High)),
        };

    public Interval Reciprocal() =>
        this switch
        {
            { Low: >= 0 } => new(1 / Math.Abs(High), 1 / Math.Abs(Low)),
            { High: <= 0 } => -(-this).Reciprocal(),
            _ => All,
        };

    /// <summary>The part at or above zero, or zero alone where there is none.</summary>
    public Interval FromZero() => Max(this, Point(0));

    public override string ToString() => $"[{Numbers.Show(Low)}, {Numbers.Show(High)}]";

    private static double Times(double a, double b) => a == 0 || b == 0 ? 0 : a * b;

    private static Interval Sound(double low, double high) =>
        new(double.IsNaN(low) ? double.NegativeInfinity : low, double.IsNaN(high) ? double.PositiveInfinity : high);
}
