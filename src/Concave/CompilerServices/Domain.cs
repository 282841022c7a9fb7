using System.ComponentModel;

namespace Concave.CompilerServices;

/// <summary>The values that one variable may take. For generated code.</summary>
/// <param name="Min">The least value.</param>
/// <param name="Max">The greatest value.</param>
/// <param name="Integer">Whether only whole values are allowed.</param>
/// <param name="OrZero">Whether zero is allowed as well as the range.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct Domain(
    double Min = double.NegativeInfinity,
    double Max = double.PositiveInfinity,
    bool Integer = false,
    bool OrZero = false
);
