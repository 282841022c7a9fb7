using Concave.CompilerServices;

namespace Concave.Tests.Engines.Extremes;

/// <summary>Lower limits on loads, and loads that earn, both tempt a flow to go round in circles.</summary>
public class CircleTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(1000, 1e-3)]
    [InlineData(2000, 1e7)]
    public void A_flow_agrees_with_a_variable_for_each_simple_path(int firstSeed, double volume) =>
        Assert.All(Enumerable.Range(firstSeed, 120), seed =>
        {
            var byPaths = Draw(seed, volume, withPaths: true).Solve();
            var byArcs = Draw(seed, volume, withPaths: false);
            if (byPaths.Status == SolveStatus.Infeasible)
            {
                Assert.Equal(SolveStatus.Infeasible, byArcs.Solve().Status);
            }
            else
            {
                byArcs.AssertOptimum(Draw(seed, volume, withPaths: true).Solve(gap: 1e-10).Cost, label: $"seed {seed}");
            }
        });

    [Fact]
    public void Two_routes_may_cross_a_link_in_opposite_ways()
    {
        var sketch = new Sketch();
        var load = sketch.Flow(isTwoWay: true, [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], [(2, 0, 3)]);
        sketch.Require("first", Relation.AtMost(load[0], 1)).Require("second", Relation.AtMost(load[1], 1));
        sketch.Require("across", Relation.AtLeast(load[2], 2)).Cost(Expr.Sum(load));
        var routes = sketch.Solve().Routes[0].Select(leg => $"{leg.Amount}: {string.Join(" ", leg.Edges)}");
        Assert.Equal(["1: 0 2 4", "1: 1 2 3"], routes.Order());
    }

    private static Sketch Draw(int seed, double volume, bool withPaths)
    {
        var random = new Random(seed);
        var sketch = new Sketch();
        var nodes = random.Next(3, 8);
        var isTwoWay = seed % 3 > 0;
        var edges = Enumerable
            .Range(0, random.Next(nodes, 14))
            .Select(e => (e % nodes, e < nodes ? (e + 1) % nodes : random.Next(nodes)))
            .ToArray();
        var demands = Enumerable
            .Range(0, random.Next(1, 3))
            .Select(_ => (volume * random.Next(1, 5), random.Next(nodes), random.Next(nodes)))
            .ToArray();
        var loads = withPaths ? PathLoads(sketch, isTwoWay, edges, demands) : sketch.Flow(isTwoWay, edges, demands);
        foreach (var load in loads.Select(load => load / volume))
        {
            sketch.Cost((random.Next(-2, 9) * load) + (random.Next(4) == 0 ? Expr.Setup(random.Next(9), load) : 0));
            var level = random.Next(1, 5) / 2.0;
            sketch.Require(
                "limit",
                random.Next(8) switch
                {
                    0 => Relation.AtLeast(load, level),
                    1 => Relation.AtMost(load, level),
                    _ => Relation.Holds(true),
                }
            );
        }

        return sketch;
    }

    private static Expr[] PathLoads(
        Sketch sketch,
        bool isTwoWay,
        (int, int)[] edges,
        (double Volume, int From, int To)[] demands
    )
    {
        var loads = new Expr[edges.Length];
        foreach (var (volume, from, to) in demands)
        {
            Expr carried = 0;
            foreach (var path in SimplePaths.Between(edges, isTwoWay, from, to))
            {
                var amount = sketch.Variable("path", 0, volume);
                carried += amount;
                Array.ForEach(path, edge => loads[edge] += amount);
            }

            sketch.Require("carried", Relation.Equal(carried, volume));
        }

        return loads;
    }
}
