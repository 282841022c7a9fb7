using Concave.Functions;
using Concave.Problems;
using Concave.Simplifying;
using Concave.Verifying;

namespace Concave.Searching;

/// <summary>
/// An engine's part in a solve. It works on its own form of the problem; each plan that it offers is verified, taken
/// back to the problem as it was stated, and verified there.
/// </summary>
/// <param name="problem">What the engine works on.</param>
/// <param name="source">What that was lowered from, and the way back from there.</param>
/// <param name="standing">Where plans and bounds go.</param>
internal sealed class Search(Problem problem, Simplified source, Standing standing)
{
    private readonly Lock _lock = new();
    private Units? _units;
    private double _ownCost = double.PositiveInfinity;

    /// <summary>
    /// A solve with one engine, of a problem or of the <paramref name="original"/> that was lowered to it.
    /// </summary>
    public Search(Problem problem, SolveOptions options, Problem? original = null)
        : this(problem, Simplified.Unchanged(original ?? problem), new Standing(original ?? problem, options)) { }

    public Problem Problem => problem;

    /// <summary>The problem before it was lowered.</summary>
    public Problem Original => source.Problem;

    public bool IsAsStated => ReferenceEquals(Original, standing.Problem);

    public Standing Standing => standing;

    public SolveOptions Options => standing.Options;

    /// <summary>Whether the engine's plans are free of solver noise.</summary>
    public bool IsExact { get; init; }

    public Turn Turn { get; init; } = new(standing.Options.Threads);

    /// <inheritdoc cref="Turn.Threads"/>
    public int Threads => Turn.Threads;

    public Units Units
    {
        get => LazyInitializer.EnsureInitialized(ref _units, () => IsExact ? Units.Exact(problem) : new(problem));
        set => _units = value;
    }

    /// <inheritdoc cref="Standing.Stop"/>
    public CancellationToken Stop => standing.Stop;

    /// <summary>The best plan that this engine has offered. Another's may be cheaper.</summary>
    public double[]? Plan { get; private set; }

    /// <summary>The cost of the best plan of any engine.</summary>
    public double Cost => standing.Cost;

    public double Bound => standing.Bound;

    /// <summary>The best bound that this engine has offered.</summary>
    public double OwnBound { get; private set; } = double.NegativeInfinity;

    /// <inheritdoc cref="Standing.Cutoff"/>
    public double Cutoff => standing.Cutoff;

    /// <summary>
    /// Narrows the variables' bounds to the core: what the engine's reduced costs have left. If any plan is below the
    /// cutoff, the core holds a best one. Another thread may call it.
    /// </summary>
    public Action<Interval[]>? NarrowToCore { get; set; }

    /// <summary>Waits while the engine's thread of this number is paused, and throws if the solve has ended.</summary>
    public void Checkpoint(int thread = 0)
    {
        Turn.Await(Math.Min(thread, Options.Threads - 1), Stop);
        Stop.ThrowIfCancellationRequested();
    }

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

        var raised = plan;
        if (!ReferenceEquals(Original, problem))
        {
            routes = [.. problem.Arcs.Select(arcs => CommodityFlow.Legs(arcs, plan))];
            (raised, cost) = Verifier.Verify(Original, Units, plan, routes, isExact || problem.Arcs.Count == 0)
                ?? (plan, double.PositiveInfinity);
        }

        if (cost < Cost)
        {
            cost = Submit(new(raised, routes), cost);
        }

        lock (_lock)
        {
            Plan = cost < _ownCost ? plan : Plan;
            _ownCost = Math.Min(_ownCost, cost);
        }

        return cost;
    }

    /// <inheritdoc cref="Standing.TakeBound"/>
    public void OfferBound(double bound)
    {
        lock (_lock)
        {
            OwnBound = bound > OwnBound ? bound : OwnBound;
        }

        standing.TakeBound(bound);
    }

    /// <summary>
    /// Records a proof that the problem is infeasible or unbounded. A later call may explain it better. An endless
    /// direction counts only in the problem as it was stated.
    /// </summary>
    public void Conclude(SolveStatus verdict, IReadOnlyList<string> explanation)
    {
        if (IsAsStated || verdict == SolveStatus.Infeasible)
        {
            standing.Conclude(verdict, explanation);
        }
    }

    /// <inheritdoc cref="Standing.GiveUp"/>
    public void GiveUp(string reason) => standing.GiveUp(reason);

    /// <summary>
    /// Gives up because rounding hides the answer, at a point that could not be judged if there is one.
    /// </summary>
    public void RunOutOfPrecision(double[]? point = null)
    {
        if (!Stop.IsCancellationRequested)
        {
            GiveUp(Precision.Explain(Original, point, hasPlan: standing.Answer is not null));
        }
    }

    public void Halt() => standing.Halt();

    /// <summary>Hands on a plan for <see cref="Original"/>, and returns what it costs as stated.</summary>
    private double Submit(Answer answer, double cost)
    {
        var stated = standing.Problem;
        if (!IsAsStated)
        {
            var (values, routes) = source.Restore(answer);
            if (Verifier.Verify(stated, Units.Exact(stated), values, routes, isExact: true) is not { } verified)
            {
                return double.PositiveInfinity;
            }

            answer = new(verified.Plan, routes);
            cost = verified.Cost;
        }

        standing.TakePlan(answer, cost, Units.Cost);
        return cost;
    }
}
