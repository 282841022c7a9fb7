using Concave.Functions;

namespace Concave.Engines.Ranges;

/// <summary>A range for a term's argument, and the last argument that it took to prove it.</summary>
internal readonly record struct ArgumentRange(Interval Range, RangeSource Source);

internal enum RangeSource
{
    /// <summary>The variables' declared bounds.</summary>
    Declared,

    /// <summary>The constraints, taken one at a time.</summary>
    Propagation,

    /// <summary>The constraints together, by a linear program.</summary>
    LinearProgram,

    /// <summary>Beyond the range, every plan costs more than a known one.</summary>
    Cost,
}
