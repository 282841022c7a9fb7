using Concave.Engines.General;
using Concave.Engines.General.Plans;
using Concave.Problems;
using Concave.Searching;

namespace Concave.Tests.Engines.General;

/// <summary>Each heuristic runs alone here, since in a solve the tree would make up for it.</summary>
public class PlanSearchTests
{
    [Fact]
    public void Moves_alone_find_a_plan_and_mostly_the_best()
    {
        var misses = 0;
        for (var seed = 0; seed < 30; seed++)
        {
            var (problem, optimum) = Drawn.Sourcing(seed);
            var (search, region) = Prepare(problem);
            var moves = new MoveSearch(region, search, new(region.Polytope.Problem));
            moves.RepairFrom(new double[problem.VariableCount]);
            Repeat(moves, 300);
            Assert.InRange(search.Cost, optimum - 1e-9, 1.1 * optimum);
            misses += search.Cost > optimum + 1e-9 ? 1 : 0;
        }

        Assert.InRange(misses, 0, 8);
    }

    [Fact]
    public void A_dive_finds_a_plan_with_minimum_lots()
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var (problem, optimum) = Drawn.Lots(seed, weeks: 30, leastLot: 20);
            var (search, region) = Prepare(problem);
            using var localSearch = new LocalSearch(region, search);
            localSearch.Polish(new double[region.Polytope.Count]);
            Assert.InRange(search.Cost, optimum - 1e-9, double.MaxValue);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(12)]
    public void Patches_lead_close_to_the_optimum(int leastLot)
    {
        for (var seed = 0; seed < 3; seed++)
        {
            var (problem, optimum) = Drawn.Lots(seed, weeks: 40, leastLot);
            var (search, region) = Prepare(problem);
            using var localSearch = new LocalSearch(region, search);
            localSearch.Polish(new double[region.Polytope.Count]);
            Repeat(new NeighbourhoodSearch(region, search, new(region.Polytope.Problem)), 25);
            Assert.InRange(search.Cost, optimum - 1e-9, 1.01 * optimum);
            Assert.Equal(double.NegativeInfinity, search.Bound);
        }
    }

    [Fact]
    public void The_search_for_plans_repeats_exactly()
    {
        var problem = Drawn.Lots(seed: 1, weeks: 60, leastLot: 12).Problem;
        Assert.Equal(Run(), Run());

        (double Cost, long Effort) Run()
        {
            var (search, region) = Prepare(problem);
            using var plans = new PlanSearch(region, search, thread: 0);
            plans.Suggest(new double[region.Polytope.Count]);
            for (var step = 0; step < 30; step++)
            {
                Assert.True(plans.Step());
            }

            return (search.Cost, plans.Effort);
        }
    }

    private static (Search Search, Region Region) Prepare(Problem problem)
    {
        var search = new Search(problem, new() { Threads = 1 });
        return (search, Region.Prepare(search, keepsEveryOptimum: false)!.Narrow());
    }

    private static void Repeat(IHeuristic heuristic, int steps)
    {
        for (var step = 0; step < steps && heuristic.IsReady; step++)
        {
            heuristic.Step();
        }
    }
}
