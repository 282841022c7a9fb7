using Concave.Engines.General;
using Concave.Numerics;
using Concave.Searching;
using Concave.Simplifying;

namespace Concave.Solving;

/// <summary>
/// Solves independent parts, and adds up their plans and bounds. They take turns that grow longer, so that a hard part
/// does not keep the whole from having a plan.
/// </summary>
internal sealed class PartsInTurn(Search search, List<Selection> parts)
{
    // The parts are asked for a little more than the whole, which leaves room for rounding in their sum.
    private const double GapShare = 0.95;

    private const double FirstRoundSeconds = 1;

    // Easy parts do best with a thread each, and hard ones with all the threads.
    private const double BriefSeconds = 0.5;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(20);

    private double _offeredCost = double.PositiveInfinity;

    public void Run()
    {
        var solves = Solve(GapShare * search.Standing.Allowance / parts.Count, earlier: null);

        // Each part has met the gap on its own cost. That is not enough where costs and gains cancel in the sum.
        if (solves.TrueForAll(HasClosed) && !search.Stop.IsCancellationRequested && double.IsFinite(search.Cutoff))
        {
            solves = Solve(GapShare * (search.Cost - search.Cutoff) / parts.Count, solves);
        }

        if (solves.Exists(IsInfeasible))
        {
            Conflict.Report(search, new(search.Problem, search.Units));
        }
    }

    private static bool HasClosed(SideSolve solve) => solve.Standing.Bound >= solve.Standing.Cutoff;

    private static bool IsInfeasible(SideSolve solve) => solve.Standing.Verdict == SolveStatus.Infeasible;

    private static bool HasFailed(SideSolve solve) => solve.IsDone && (IsInfeasible(solve) || !HasClosed(solve));

    private List<SideSolve> Solve(double? allowance, List<SideSolve>? earlier)
    {
        var solves = parts.ConvertAll(part => Prepare(part, allowance));
        foreach (var (solve, before) in solves.Zip(earlier ?? []))
        {
            solve.Standing.TakePlanOf(before.Standing);
        }

        try
        {
            TakeTurns(solves);
        }
        finally
        {
            AddUp(solves);
            solves.ForEach(solve => solve.Standing.Halt());
            solves.ForEach(solve => solve.Dispose());
        }

        return solves;
    }

    private SideSolve Prepare(Selection part, double? allowance)
    {
        var options = search.Options with { Gap = GapShare * search.Options.Gap };
        var standing = new Standing(part.Problem, options) { Allowance = allowance };
        return new(standing, turn => new Dispatcher(standing, turn).Choose()());
    }

    private void TakeTurns(List<SideSolve> solves)
    {
        while (solves.Exists(solve => !solve.IsDone) && !solves.Exists(HasFailed))
        {
            var threads = search.Threads;
            var waiting = solves.Where(solve => !solve.IsDone).OrderBy(TurnsHad).ToList();
            var areSideBySide = waiting.Count >= threads && waiting.Exists(solve => solve.Turn.Seconds < BriefSeconds);
            var running = waiting.Take(areSideBySide ? threads : 1).ToList();
            solves.Except(running).ToList().ForEach(solve => solve.Grant(0));
            running.ForEach(solve => solve.Grant(areSideBySide ? 1 : threads));
            search.Checkpoint();
            SideSolve.WaitForAny(running, Tick);
            AddUp(solves);
        }
    }

    private int TurnsHad(SideSolve solve) => (int)Math.Sqrt(solve.Turn.Seconds * parts.Count / FirstRoundSeconds);

    private void AddUp(List<SideSolve> solves)
    {
        var cost = solves.Sum(solve => solve.Standing.Cost);
        if (cost < _offeredCost)
        {
            var plan = new double[search.Problem.VariableCount];
            foreach (var (part, solve) in parts.Zip(solves))
            {
                part.CopyBack(solve.Standing.Answer!.Values, plan);
            }

            search.OfferPlan(plan, isExact: true);
            _offeredCost = cost;
        }

        DoubleDouble bound = search.Problem.Offset;
        solves.ForEach(solve => bound += solve.Standing.Bound);
        if (double.IsFinite(bound.Value))
        {
            search.OfferBound(bound.RoundDown());
        }
    }
}
