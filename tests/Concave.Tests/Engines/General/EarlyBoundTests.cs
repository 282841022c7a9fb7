using Concave.Engines.General;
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

    private static void AssertSolved(Outcome outcome, double optimum)
    {
        Assert.Equal(double.IsFinite(optimum) ? SolveStatus.Solved : SolveStatus.Infeasible, outcome.Status);
        Assert.Equal(optimum, outcome.Cost, 1e-3);
        Assert.InRange(outcome.Bound, optimum - 1e-3, optimum + 1e-6);
    }
}
