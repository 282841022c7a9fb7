namespace Concave;

/// <summary>What a C# model's own methods say about a plan.</summary>
public sealed class PlanCheck
{
    internal PlanCheck(double objective, IReadOnlyList<string> violations)
    {
        Objective = objective;
        Violations = violations;
    }

    /// <summary>The sum of the costs or, in a model with a gain, the gains less the costs.</summary>
    public double Objective { get; }

    /// <summary>
    /// The constraints that returned false, such as <c>Fits[Leeds]</c>. A comparison may be out by 1e-6 of what is left
    /// of it once its whole variables are set.
    /// </summary>
    public IReadOnlyList<string> Violations { get; }

    /// <summary>Whether every constraint holds.</summary>
    public bool IsFeasible => Violations.Count == 0;
}
