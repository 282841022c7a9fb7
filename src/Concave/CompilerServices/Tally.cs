using Concave.Functions;
using Concave.Numerics;
using Concave.Problems;

namespace Concave.CompilerServices;

/// <summary>A running sum that is the plain one, unless rounding has swallowed digits of an addend.</summary>
internal struct Tally()
{
    // What is left of a cancellation is rounding only if it is below this share of every addend.
    private const double Leftover = 1e-3;

    private double _plain;
    private DoubleDouble _exact;
    private double _least = double.PositiveInfinity;
    private double _largest;

    public readonly DoubleDouble Total => Residue.Matters((_exact - _plain).Value, _least) ? _exact : _plain;

    /// <summary>Whether the addends were meant to cancel, as 0.1 + 0.2 - 0.3 is.</summary>
    public readonly bool Cancels =>
        double.IsFinite(_plain) && Math.Abs(Total.Value) <= Math.Min(Numbers.Rounding * _largest, Leftover * _least);

    public void Add(double addend)
    {
        if (addend != 0)
        {
            _plain += addend;
            _exact += addend;
            _least = Math.Min(_least, Math.Abs(addend));
            _largest = Math.Max(_largest, Math.Abs(addend));
        }
    }
}
