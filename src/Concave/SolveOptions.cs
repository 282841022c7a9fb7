namespace Concave;

/// <summary>How far, how long and by what means to solve.</summary>
public sealed record SolveOptions
{
    /// <summary>The relative gap between plan and bound at which to stop. The default is 0.001.</summary>
    public double Gap
    {
        get;
        init =>
            field =
                value >= 0 && double.IsFinite(value)
                    ? value
                    : throw new ArgumentOutOfRangeException(nameof(Gap), value, "The gap must be zero or more.");
    } = 0.001;

    /// <summary>When to give up and return the best plan and bound so far. By default there is no limit.</summary>
    public TimeSpan? TimeLimit
    {
        get;
        init =>
            field = value is not { Ticks: < 0 }
                ? value
                : throw new ArgumentOutOfRangeException(
                    nameof(TimeLimit),
                    value,
                    "The time limit must not be negative."
                );
    }

    /// <summary>The most threads to use. The default is one for each processor.</summary>
    public int Threads
    {
        get;
        init =>
            field =
                value >= 1
                    ? value
                    : throw new ArgumentOutOfRangeException(nameof(Threads), value, "At least one thread is needed.");
    } = Environment.ProcessorCount;

    /// <summary>Which engine to use. By default the fastest one that fits the problem is picked.</summary>
    public EngineChoice Engine { get; init; }
}
