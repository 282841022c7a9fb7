using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Concave.Problems;
using Concave.Verifying;

namespace Concave.Searching;

/// <summary>
/// The state of one solve, shared by its threads: the best verified plan, the best bound, and when to stop.
/// </summary>
/// <param name="problem">What the engine works on.</param>
/// <param name="options">The gap and the limits.</param>
/// <param name="original">What that was lowered from, which alone says what a plan costs.</param>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "A token source with no timer holds nothing, and an engine may still be reading it after the solve."
)]
internal sealed class Search(Problem problem, SolveOptions options, Problem? original = null)
{
    // The cutoff stays a little inside the gap, so that rounding cannot leave the gap just unmet.
    private const double GapShare = 0.98;

    // Bounds rise in many small steps; those closer together than this share an entry of the history.
    private static readonly TimeSpan HistoryStep = TimeSpan.FromMilliseconds(20);

    private readonly Lock _lock = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly List<SolveProgress> _history = [];
    private Units? _units;
    private (double[] Values, IReadOnlyList<Leg[]> Routes)? _answer;
    private SolveStatus? _verdict;
    private IReadOnlyList<string> _explanation = [];

    public Problem Problem => problem;

    public Problem Original => original ?? problem;

    public SolveOptions Options => options;

    /// <summary>The timestamp from which time is counted.</summary>
    public long Start { get; init; } = Stopwatch.GetTimestamp();

    /// <summary>Whether the engine's plans are free of solver noise.</summary>
    public bool IsExact { get; init; }

    /// <summary>A sentence about the choice of engine.</summary>
    public string? Note { get; set; }

    public Units Units
    {
        get => LazyInitializer.EnsureInitialized(ref _units, () => IsExact ? Units.Exact(problem) : new(problem));
        set => _units = value;
    }

    /// <summary>Signalled when the gap is met, time is up or the user cancels.</summary>
    public CancellationToken Stop => _stop.Token;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(Start);

    public double[]? Plan { get; private set; }

    public double Cost { get; private set; } = double.PositiveInfinity;

    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>A bound this high meets the gap, so engines may discard all that costs more. It never rises.</summary>
    public double Cutoff { get; private set; } = double.PositiveInfinity;

    public SolveProgress? Latest { get; private set; }

    /// <summary>
    /// Verifies a plan and keeps it if it is the best. Returns its true cost, or infinity if it is refused.
    /// </summary>
    public double OfferPlan(ReadOnlySpan<double> values, IReadOnlyList<Leg[]>? routes = null, bool isExact = false)
    {
        routes ??= [];
        if (Verifier.Verify(problem, Units, values, routes, isExact || IsExact) is not var (plan, cost))
        {
            return double.PositiveInfinity;
        }

        var answer = plan;
        if (!ReferenceEquals(Original, problem))
        {
            routes = [.. problem.Arcs.Select(arcs => CommodityFlow.Legs(arcs, plan))];
            (answer, cost) = Verifier.Verify(Original, Units, plan, routes, isExact || problem.Arcs.Count == 0)
                ?? (plan, double.PositiveInfinity);
        }

        lock (_lock)
        {
            if (cost < Cost)
            {
                var cutoff = Math.Min(Cutoff, CutoffFor(cost));
                Plan = plan;
                Cost = cost;
                Cutoff = cutoff;
                _answer = (answer, routes);
                Record();
            }
        }

        return cost;
    }

    /// <summary>
    /// Takes a bound on the plans that cost less than <see cref="Cutoff"/>: infinity if there are none.
    /// </summary>
    public void OfferBound(double bound)
    {
        lock (_lock)
        {
            bound = Math.Min(bound, Cutoff);
            if (bound > Bound)
            {
                Bound = bound;
                Record();
            }
        }
    }

    /// <summary>
    /// Records a proof that the problem is infeasible or unbounded. A later call may explain it better.
    /// </summary>
    public void Conclude(SolveStatus verdict, IReadOnlyList<string> explanation)
    {
        lock (_lock)
        {
            _verdict = verdict;
            _explanation = explanation;
        }
    }

    /// <summary>Says why the search ends short of the gap, unless it was told to stop.</summary>
    public void GiveUp(string reason) => _explanation = Stop.IsCancellationRequested ? _explanation : [reason];

    /// <summary>
    /// Gives up because rounding hides the answer, at a point that could not be judged if there is one.
    /// </summary>
    public void RunOutOfPrecision(double[]? point = null)
    {
        if (!Stop.IsCancellationRequested)
        {
            GiveUp(Precision.Explain(Original, point, hasPlan: Plan is not null));
        }
    }

    public void Halt() => _stop.Cancel();

    public Outcome Finish(string engine)
    {
        lock (_lock)
        {
            var bound = Math.Min(Bound, Cost);
            SolveStatus StatusOfPlan() =>
                Gaps.IsMet(Cost, bound, options.Gap) ? SolveStatus.Solved : SolveStatus.Stopped;
            var outcome = _verdict switch
            {
                SolveStatus.Infeasible => new(
                    SolveStatus.Infeasible,
                    null,
                    double.PositiveInfinity,
                    double.PositiveInfinity,
                    engine
                ),
                SolveStatus.Unbounded => new(
                    SolveStatus.Unbounded,
                    null,
                    double.PositiveInfinity,
                    double.NegativeInfinity,
                    engine
                ),
                _ => new Outcome(
                    Plan is null ? SolveStatus.Unknown : StatusOfPlan(),
                    _answer?.Values,
                    Cost,
                    bound,
                    engine
                )
                {
                    Routes = _answer?.Routes ?? [],
                },
            };
            return outcome with
            {
                Explanation = outcome.Status == SolveStatus.Solved ? [] : _explanation,
                History = [.. _history],
                Elapsed = Elapsed,
                EngineNote = Note,
            };
        }
    }

    private void Record()
    {
        var bound = Math.Min(Bound, Cost);
        Latest = new(
            Plan is null ? null : problem.InUserSense(Cost),
            problem.InUserSense(bound),
            Gaps.Relative(Cost, bound),
            Elapsed
        );
        if (
            _history is [.., var before, var last]
            && before.Objective == Latest.Objective
            && last.Elapsed - before.Elapsed < HistoryStep
        )
        {
            _history.RemoveAt(_history.Count - 1);
        }

        _history.Add(Latest);
        if (Plan is not null && Bound >= Cutoff)
        {
            Halt();
        }
    }

    /// <summary>What another plan must cost less than to be worth finding.</summary>
    private double CutoffFor(double cost)
    {
        // The gap is relative to the lesser magnitude: the bound's for a positive cost, the plan's for a negative one.
        var relative = Math.Abs(cost) * options.Gap / (cost > 0 ? 1 + options.Gap : 1);

        // A model in tiny units still gets its relative gap, though the absolute one would call any plan solved.
        var absolute = Gaps.Absolute * Math.Min(1, Units.Cost * 1e-2);
        return cost - (GapShare * Math.Max(relative, absolute));
    }
}
