using Concave.Engines.General;
using Concave.Engines.General.Plans;
using Concave.Functions;
using Concave.Numerics;
using Concave.Problems;
using Concave.Searching;

namespace Concave.Tests.Engines.General;

public class EarlyBoundTests
{
    // No vertex of the drawn pipes comes near this.
    private const double Far = 1000;

    [Fact]
    public void Ruling_out_circles_keeps_an_optimal_plan()
    {
        var closed = 0;
        for (var seed = 0; seed < 400; seed++)
        {
            var optimum = Vertices.Optimum(Drawn.Pipes(seed, Far));
            var problem = Drawn.Pipes(seed, double.PositiveInfinity);
            var region = Region.OfFeasiblePlans(new(problem, new(problem)), CancellationToken.None);
            if (region is null || !double.IsFinite(optimum))
            {
                continue;
            }

            var wasOpen = region.OpenTerms().Length > 0;
            Surplus.Trim(region);
            closed += wasOpen && region.OpenTerms().Length == 0 ? 1 : 0;
            var bounds = Array.ConvertAll(region.Box[..problem.VariableCount], range => range.Intersect(new(0, Far)));
            Assert.Equal(optimum, Vertices.Optimum(problem with { Bounds = bounds }), 1e-4);
            Assert.InRange(BoxBound.Of(region), -1e-9, optimum + 1e-6);
        }

        Assert.InRange(closed, 30, int.MaxValue);
    }

    [Fact]
    public void A_network_with_circles_is_solved_to_its_best_vertex()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var optimum = Vertices.Optimum(Drawn.Pipes(seed, Far));
            var problem = Drawn.Pipes(seed, double.PositiveInfinity);
            AssertSolved(GeneralEngine.Solve(problem, new() { Gap = 1e-6 }, CancellationToken.None), optimum);
        }
    }

    [Fact]
    public void Sites_that_must_be_opened_are_solved_to_the_best_assignment()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var (problem, optimum) = Drawn.Sourcing(seed);
            AssertSolved(GeneralEngine.Solve(problem, new() { Gap = 1e-6 }, CancellationToken.None), optimum);
        }
    }

    // A good plan found early would hide a false cut, so here no plan is looked for.
    [Fact]
    public void Cuts_round_sets_of_nodes_hold_at_the_best_vertex()
    {
        var found = 0;
        for (var seed = 0; seed < 400; seed++)
        {
            var problem = Drawn.Pipes(seed, most: 60);
            found += CountCuts(problem, Vertices.Optimum(problem), (region, box, point) =>
                new NetworkCuts(region).At(box, box, point, least: 1e-6)
            );
        }

        Assert.InRange(found, 30, int.MaxValue);
    }

    [Fact]
    public void Cuts_on_switches_hold_at_the_best_assignment()
    {
        var found = 0;
        for (var seed = 0; seed < 30; seed++)
        {
            var (problem, optimum) = Drawn.Sourcing(seed);
            found += CountCuts(problem, optimum, (region, _, point) => new SwitchCuts(region).At(point));
        }

        Assert.InRange(found, 30, int.MaxValue);
    }

    [Fact]
    public async Task Two_threads_on_one_tree_lose_no_box()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var (problem, optimum) = seed % 2 == 0 ? Drawn.Sourcing(seed) : Drawn.Lots(seed, weeks: 14, leastLot: 12);
            var search = new Search(problem, new() { Gap = 1e-6, Threads = 2 });
            var region = Region.Prepare(search)!;
            using var tree = new BranchAndCut(region, search, new NoPlans());
            Supervisor.UntilStopped(() => tree.Explore(1));
            var second = Supervisor.Start(() => tree.Assist(effort: seed * 10_000));
            await Supervisor.Start(() =>
            {
                while (tree.Explore(100)) { }
            });
            await second;
            AssertSolved(search.Standing.Finish(), optimum);
        }
    }

    /// <summary>Cuts for some rounds, checks each bound, and counts the cuts of one kind.</summary>
    private static int CountCuts(
        Problem problem,
        double optimum,
        Func<Region, Interval[], double[], List<Cut>> separate
    )
    {
        if (!double.IsFinite(optimum))
        {
            return 0;
        }

        var region = Region.OfFeasiblePlans(new(problem, new(problem)), CancellationToken.None)!;
        using var relaxation = new Relaxation(region, CancellationToken.None);
        var box = relaxation.RootBox();
        var count = 0;
        for (var round = 0; round < 8; round++)
        {
            relaxation.MoveTo(box);
            Assert.Equal(LinearStatus.Optimal, relaxation.Solve());
            Assert.InRange(relaxation.Bound, double.MinValue, optimum + 1e-6);
            count += separate(region, box, relaxation.Values).Count;
            relaxation.Separate(box, 1e-6);
        }

        return count;
    }

    private static void AssertSolved(Outcome outcome, double optimum)
    {
        Assert.Equal(double.IsFinite(optimum) ? SolveStatus.Solved : SolveStatus.Infeasible, outcome.Status);
        Assert.Equal(optimum, outcome.Cost, 1e-3);
        Assert.InRange(outcome.Bound, optimum - 1e-3, optimum + 1e-6);
    }

    private sealed class NoPlans : IPlanFinder
    {
        public void StartFrom(double[] point) { }

        public void KeepUpWith(Relaxation relaxation) { }
    }
}
