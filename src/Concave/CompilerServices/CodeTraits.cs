using System.ComponentModel;

namespace Concave.CompilerServices;

/// <summary>How a method's arithmetic may differ from that of real numbers. For generated code.</summary>
[Flags]
[EditorBrowsable(EditorBrowsableState.Never)]
public enum CodeTraits
{
    /// <summary>It rounds as doubles do.</summary>
    None = 0,

    /// <summary>It uses <c>float</c>.</summary>
    SinglePrecision = 1,

    /// <summary>It multiplies or accumulates in <c>int</c>, which wraps round at large values.</summary>
    MayOverflow = 2,

    /// <summary>It subtracts unsigned numbers, which wrap round below zero.</summary>
    MayUnderflow = 4,

    /// <summary>It has a comparison of fractions that no <see cref="Leeway"/> reaches, as in a helper method.</summary>
    ComparesExactly = 8,
}
