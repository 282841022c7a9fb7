namespace Concave.Numerics;

/// <summary>How a linear or mixed-integer solve ended.</summary>
internal enum LinearStatus
{
    /// <summary>Nothing is proven: it was interrupted, or failed numerically.</summary>
    Unsettled,
    Optimal,
    Infeasible,
    Unbounded,
}
