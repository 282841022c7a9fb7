using System.Text.Json.Serialization;
using Concave.CompilerServices;
using Concave.Problems;
using Concave.Reporting;
using Concave.Searching;
using Concave.Solving;

namespace Concave;

/// <summary>What every answer carries. A model's generated <c>Plan</c> adds its typed variables and costs.</summary>
/// <remarks>System.Text.Json writes it in the form that <c>concave solve --json</c> prints.</remarks>
[JsonConverter(typeof(SolutionJsonConverter))]
public class Solution
{
    private ILookup<int, Leg>[]? _legs;

    internal Solution(Problem problem, Outcome outcome)
    {
        Problem = problem;
        Outcome = outcome;
    }

    /// <summary>For generated code.</summary>
    protected Solution(Solution solution)
        : this(solution.Problem, solution.Outcome) { }

    /// <summary>How the solve ended.</summary>
    public SolveStatus Status => Outcome.Status;

    /// <summary>Whether <see cref="Objective"/> is minimised or maximised.</summary>
    public ObjectiveSense Sense => Problem.Sense;

    /// <summary>Whether there is a plan to read: the status is solved or stopped.</summary>
    public bool HasPlan => Outcome.Values is not null;

    /// <summary>The model's own functions at the plan, never an approximation's value. NaN without a plan.</summary>
    public double Objective => HasPlan ? Problem.InUserSense(Outcome.Cost) : double.NaN;

    /// <summary>A proven bound: no plan has a better objective. Infinite where nothing finite is proven.</summary>
    public double Bound => Problem.InUserSense(Outcome.Bound);

    /// <summary><c>|Objective - Bound| / min(|Objective|, |Bound|)</c>, or null where that has no meaning.</summary>
    public double? Gap => Gaps.Relative(Objective, Bound);

    /// <summary>The name of the engine that ran, such as <c>general</c>.</summary>
    public string Engine => Outcome.Engine;

    /// <summary>
    /// Where the model just misses a faster engine, a sentence that names the declaration in the way; for an
    /// approximation algorithm, what it guarantees.
    /// </summary>
    public string? EngineNote => Outcome.EngineNote;

    /// <summary>The time from loaded data to this answer.</summary>
    public TimeSpan Elapsed => Outcome.Elapsed;

    /// <summary>
    /// Sentences that explain the status in the model's own names, such as which constraints conflict.
    /// </summary>
    public IReadOnlyList<string> Explanation => Outcome.Explanation;

    /// <summary>The plan under evaluation. It is not kept in the model, which solving never changes.</summary>
    internal static AsyncLocal<Solution?> Current { get; } = new();

    internal Problem Problem { get; }

    internal Outcome Outcome { get; }

    internal double[] Values =>
        Outcome.Values
        ?? throw new InvalidOperationException(
            $"There is no plan to read: the status is {Status}. {string.Join(" ", Explanation)}".TrimEnd()
        );

    /// <summary>
    /// Runs code in which the <see cref="VariableAttribute"/> members of the model return this plan's values.
    /// </summary>
    public T Evaluate<T>(Func<T> code)
    {
        var outer = Current.Value;
        Current.Value = this;
        try
        {
            return code();
        }
        finally
        {
            Current.Value = outer;
        }
    }

    /// <summary>Writes this answer as one self-contained HTML page.</summary>
    /// <param name="path">The file to write.</param>
    /// <param name="title">The page's heading. By default, the model's name.</param>
    /// <exception cref="ModelException">The file cannot be written.</exception>
    public void WriteReport(string path, string? title = null) =>
        Report.Write(this, title ?? GetType().DeclaringType?.Name ?? "Plan", path);

    /// <summary>
    /// Solves a problem that took <paramref name="building"/> to build, which counts toward the time and its limit.
    /// </summary>
    internal static Solution Find(
        Problem problem,
        TimeSpan building,
        SolveOptions options,
        IProgress<SolveProgress>? progress,
        CancellationToken cancellation
    )
    {
        var left = options.TimeLimit is { } limit
            ? options with
            {
                TimeLimit = limit > building ? limit - building : TimeSpan.Zero,
            }
            : options;
        var outcome = Dispatcher.Solve(problem, left, progress, cancellation);
        return new(problem, outcome with { Elapsed = outcome.Elapsed + building });
    }

    /// <summary>The true value of all rows of a cost or gain.</summary>
    internal double Total(Block term) => Enumerable.Range(term.Start, term.Count).Sum(EntryValue);

    /// <summary>The paths of one of a flow's demands.</summary>
    internal IEnumerable<Leg> Legs(int flow, int demand)
    {
        _ = Values;
        return LazyInitializer.EnsureInitialized(ref _legs, () =>
            [.. Outcome.Routes.Select(legs => legs.ToLookup(leg => leg.Demand))]
        )[flow][demand];
    }

    internal IEnumerable<(int Place, double Value)> NonZeros(Block variable) =>
        Enumerable
            .Range(0, variable.Count)
            .Select(place => (place, Value: Values[variable.Start + place]))
            .Where(element => element.Value != 0);

    /// <summary>The true value of one row of a cost or gain.</summary>
    internal double EntryValue(int entry) => Problem.Ledger.Value(Problem, entry, Values);
}
