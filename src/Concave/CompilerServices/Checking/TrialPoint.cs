namespace Concave.CompilerServices.Checking;

/// <summary>A value for each variable, worked out when it is asked for, since a method reads few of them.</summary>
internal sealed record TrialPoint(Func<int, double> ValueOf)
{
    public TrialPoint With(int variable, double value) => new(other => other == variable ? value : ValueOf(other));
}
