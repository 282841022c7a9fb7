using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Concave.Engines.Transport;

/// <summary>
/// Turns a minimum of floats into a soft one, <c>least − temperature × log₂ Σ 2^(−excess / temperature)</c>. A float's
/// bits, read as an integer, are nearly its logarithm, so each power and logarithm is one conversion. They are up to 6%
/// out, which harms no bound: bounds come from plain minima.
/// </summary>
internal readonly struct Softness(float temperature)
{
    // What doubling a float adds to its bits, and the bits of 1.
    private const float Octave = 1 << 23;
    private const float One = 127 * Octave;

    private readonly float _bitsPerCost = Octave / temperature;
    private readonly float _costPerBit = temperature / Octave;

    /// <summary>The plain minimum.</summary>
    public static Softness None => default;

    public bool IsSoft => _costPerBit > 0;

    /// <summary>What a choice counts for, that costs this much more than the best. It is never denormal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<T> Weight<T>(Vector256<T> excess)
    {
        var bits = Vector256.MultiplyAddEstimate(
            excess.AsSingle(),
            Vector256.Create(-_bitsPerCost),
            Vector256.Create(One)
        );
        return Vector256.ConvertToInt32Native(Vector256.MaxNative(bits, Vector256.Create(Octave))).As<int, T>();
    }

    /// <summary>How far the soft minimum lies below the plain one, given the sum of the weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<T> Discount<T>(Vector256<T> weights) =>
        ((Vector256.ConvertToSingle(weights.AsInt32()) - Vector256.Create(One)) * _costPerBit).As<float, T>();
}
