namespace Concave;

/// <summary>Which engine a solve may use.</summary>
public enum EngineChoice
{
    /// <summary>The fastest engine that recognises the problem.</summary>
    Auto,

    /// <summary>The general engine, whatever structure the problem has.</summary>
    General,

    /// <summary>
    /// For facility location only: the paper's approximation algorithm, within 1.5 times the optimum where costs are
    /// metric. It gives a plan and a bound, but does not search on to meet the gap.
    /// </summary>
    Byrka,
}
