using System.Runtime.CompilerServices;
using Concave.Functions;
using Concave.Functions.Atoms;

namespace Concave.CompilerServices;

/// <summary>
/// A user's own function, known only by its values. Each value is compared with its neighbours among those seen so far,
/// so that a breach of concavity ends the solve before it can become a false bound.
/// </summary>
internal sealed record Oracle : Atom
{
    // A point may lie this far below a chord, relative to the values around it, through rounding in the user's code.
    private const double Tolerance = 1e-9;

    // Near the square root of a double's precision, where a difference quotient is most accurate.
    private const double SlopeStep = 1e-7;

    // As near to zero as a function can be asked for its limit there.
    private const double JustAboveZero = 1e-300;

    // A difference of values below this share of them is mostly rounding.
    private const double Audible = 1e-8;
    private const double ShortStep = 1e-5;

    // A function leaves a zero in a straight line if its slope over this share of the range, and over a thousandth of
    // that, agree.
    private const double EndShare = 1e-6;
    private const double SlopesAgree = 1e-5;

    private const int Samples = 32;
    private const int MostRemembered = 4096;

    private readonly Func<double, double> _function;
    private readonly SortedList<double, double> _seen = [];

    // Where the argument can really be, once that is known. An engine also probes elsewhere, where nothing was
    // promised.
    private readonly StrongBox<Interval?> _needed = new();

    public Oracle(string name, Func<double, double> function)
    {
        Name = name;
        _function = function;
    }

    public override string Name { get; }

    /// <summary>
    /// Whether the function is approximated outside a model, where its slopes become pieces and must hold at the ends
    /// too.
    /// </summary>
    public bool StandsAlone { get; init; }

    /// <summary>The range that the function is known to be needed on. Slopes are taken within it.</summary>
    private Interval Inner { get; init; } = Interval.All;

    public override double Value(double x)
    {
        if (!double.IsFinite(x))
        {
            return double.NaN;
        }

        x = Inner.Clamp(x);
        lock (_seen)
        {
            if (!_seen.TryGetValue(x, out var value))
            {
                if (_needed.Value?.Contains(x) != true)
                {
                    return Probe(x);
                }

                value = Call(x);
                Remember(x, value);
            }

            return value;
        }
    }

    public override double Slope(double x, Side side)
    {
        // Nothing can be learnt about the far slope from values, so an argument without a bound is refused.
        if (!double.IsFinite(x))
        {
            return double.NaN;
        }

        x = Inner.Clamp(x);
        var step = SlopeStep * Math.Max(Math.Abs(x), Inner.IsFinite ? SlopeStep * (Inner.High - Inner.Low) : SlopeStep);
        if (
            StandsAlone
            && (x == Inner.Low || x == Inner.High)
            && Math.Abs(Value(x)) <= Numbers.Rounding * Math.Abs(Value(Inner.Inside))
        )
        {
            var inward = (x == Inner.Low ? EndShare : -EndShare) * (Inner.High - Inner.Low);
            var far = Quotient(x, inward);
            var near = Quotient(x, inward / 1000);
            return Math.Abs(near - far) <= SlopesAgree * Math.Abs(near) ? near : inward * double.PositiveInfinity;
        }

        // A function may bend sharply near either end, and not only near zero.
        var room = Math.Min(x - Inner.Low, Inner.High - x);
        step = StandsAlone && room > 0 ? Math.Min(step, Math.Max(SlopeStep * room, Numbers.Above(x) - x)) : step;
        while (StandsAlone && step < Inner.High - Inner.Low && IsDrowned(x, (int)side * step, room))
        {
            step *= 2;
        }

        return Quotient(x, (int)side * step);
    }

    public override Shape ShapeOn(Interval x) => Shape.Unknown(Interval.All) with { Concave = Truth.Yes };

    /// <summary>An engine calls this once it has the range, which is the moment to look the function over.</summary>
    public override Atom WithoutJumps(Interval x)
    {
        lock (_seen)
        {
            _needed.Value ??= x;
        }

        for (var k = 0; x.IsFinite && k <= Samples; k++)
        {
            Value(x.Clamp(x.Low + ((x.High - x.Low) * k / Samples)));
            Value(x.Clamp(x.Low + ((x.High - x.Low) / (1L << k))));
        }

        var jumps =
            x is { Low: 0, High: > 0 } && Value(JustAboveZero) - Value(0) > Tolerance * Math.Abs(Value(x.Inside));
        return this with { Inner = jumps ? x with { Low = JustAboveZero } : x };
    }

    // Near a zero, as of log(1 + x), rounding may be that of the function's larger values; a short step can afford to
    // allow for it.
    private bool IsDrowned(double x, double step, double room) =>
        Math.Abs(Quotient(x, step) * step)
        < Audible * Math.Max(Math.Abs(Value(x)), Math.Abs(step) < ShortStep * room ? Math.Abs(Value(Inner.Inside)) : 0);

    private double Quotient(double x, double step)
    {
        var ahead = Inner.Clamp(x + step);
        var other = ahead != x ? ahead : Inner.Clamp(x - step);
        return other == x ? 0 : (Value(other) - Value(x)) / (other - x);
    }

    private double Probe(double x)
    {
        try
        {
            return Call(x);
        }
        catch (ModelException)
        {
            return double.NaN;
        }
    }

    private double Call(double x)
    {
        double value;
        try
        {
            value = _function(x);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new ModelException($"{Name}({Numbers.Show(x)}) threw {error.GetType().Name}: {error.Message}", error);
        }

        return double.IsFinite(value)
            ? value
            : throw new ModelException(
                $"{Name}({Numbers.Show(x)}) is {Numbers.Show(value)}. Bound its argument to where it is defined."
            );
    }

    private void Remember(double x, double value)
    {
        _seen.Add(x, value);
        var at = _seen.IndexOfKey(x);
        var points = _seen.Keys;
        var values = _seen.Values;
        for (var middle = Math.Max(1, at - 1); middle <= at + 1 && middle + 1 < _seen.Count; middle++)
        {
            var a = middle - 1;
            var b = middle;
            var c = middle + 1;
            var chord = values[a] + ((values[c] - values[a]) * ((points[b] - points[a]) / (points[c] - points[a])));
            var scale = new[] { values[a], values[c], values[0], values[^1] }.Max(Math.Abs);
            if (values[b] < chord - (Tolerance * scale))
            {
                string Point(int k) => $"{Name}({Numbers.Show(points[k])}) = {Numbers.Show(values[k])}";
                var verdict = StandsAlone ? "is not concave" : "is marked [Concave], but is not";
                throw new ModelException(
                    $"{Name} {verdict}: {Point(b)} lies below the line from {Point(a)} to {Point(c)}."
                );
            }
        }

        if (_seen.Count > MostRemembered)
        {
            _seen.RemoveAt(at);
        }
    }
}
