using Concave.Problems;

namespace Concave.Searching;

/// <summary>A verified answer, in the problem's own terms: a minimisation.</summary>
/// <param name="Status">How the solve ended.</param>
/// <param name="Values">The plan, or null where there is none.</param>
/// <param name="Cost">The plan's <see cref="Problem.Cost"/>; positive infinity without a plan.</param>
/// <param name="Bound">A proven lower bound, at most <paramref name="Cost"/>.</param>
/// <param name="Engine">The name of the engine that ran.</param>
internal sealed record Outcome(SolveStatus Status, double[]? Values, double Cost, double Bound, string Engine)
{
    /// <summary>Sentences that explain the status, in the model's own names.</summary>
    public IReadOnlyList<string> Explanation { get; init; } = [];

    /// <summary>For each flow, the paths of its demands, in the order of the demands.</summary>
    public IReadOnlyList<Leg[]> Routes { get; init; } = [];

    /// <summary>Why a faster engine did not run, where the model just missed one.</summary>
    public string? EngineNote { get; init; }

    /// <summary>Sentences on what was simplified, what was found and what ran.</summary>
    public IReadOnlyList<string> Account { get; init; } = [];

    /// <summary>Each improvement of plan or bound, as the user sees it.</summary>
    public IReadOnlyList<SolveProgress> History { get; init; } = [];

    public TimeSpan Elapsed { get; init; }
}
