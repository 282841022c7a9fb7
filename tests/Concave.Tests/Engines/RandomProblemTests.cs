using Concave.CompilerServices;
using Concave.Engines.General;
using Concave.Functions;
using Concave.Numerics;
using Concave.Searching;

namespace Concave.Tests.Engines;

public class RandomProblemTests
{
    [Theory]
    [InlineData(0, 400, 1, 1)]
    [InlineData(1000, 100, 1e-6, 1)]
    [InlineData(2000, 100, 1e9, 1e12)]
    [InlineData(3000, 100, 1, 1e-6)]
    [InlineData(4000, 100, 1e6, 1e-3)]
    [InlineData(5000, 100, 1e-4, 1e9)]
    public void The_answer_agrees_with_the_best_vertex(int firstSeed, int count, double amount, double money)
    {
        for (var seed = firstSeed; seed < firstSeed + count; seed++)
        {
            var optimum = Vertices.Optimum(Draw(seed, 1, 1).Problem);
            var sketch = Draw(seed, amount, money);
            if (double.IsFinite(optimum))
            {
                sketch.AssertOptimum(money * optimum, gap: seed % 2 == 0 ? 1e-6 : 0.02, label: $"seed {seed}");
            }
            else
            {
                Assert.Equal((seed, SolveStatus.Infeasible), (seed, sketch.Solve().Status));
            }
        }
    }

    [Fact]
    public void The_refined_MIP_alone_closes_in_on_the_best_vertex()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var problem = Draw(seed, 1, 1).Problem;
            var optimum = Vertices.Optimum(problem);
            var search = new Search(problem, new());
            if (double.IsFinite(optimum) && Region.Prepare(search) is { } region)
            {
                Supervisor.UntilStopped(new PieceMip(region, search, () => new(region.Box, [])).Run);
                Assert.True(
                    search.Bound <= optimum + 1e-7 && search.Bound >= optimum - (0.01 * (1 + Math.Abs(optimum))),
                    $"seed {seed}: {search.Bound} for {optimum}"
                );
            }
        }
    }

    // A good plan found early would hide a false cut from the tests above, so here no plan is looked for.
    [Fact]
    public void Cuts_and_shrinking_never_lose_the_best_vertex()
    {
        var raised = 0;
        for (var seed = 0; seed < 900; seed++)
        {
            var problem = (seed % 3 == 0 ? Draw(seed, 1, 1) : DrawChain(seed)).Problem;
            var random = new Random(seed);
            if (Region.OfFeasiblePlans(new(problem, new(problem)), CancellationToken.None) is not { } region)
            {
                continue;
            }

            using var relaxation = new Relaxation(region, CancellationToken.None);
            var root = relaxation.RootBox();
            for (var visit = 0; visit < 3; visit++)
            {
                Interval[] box = [.. root];
                var j = random.Next(problem.VariableCount);
                var middle = box[j].Clamp(Math.Round(box[j].Inside));
                box[j] =
                    problem.Holes.Count > 0 || visit == 2 ? box[j]
                    : visit == 0 ? box[j] with { High = middle }
                    : box[j] with { Low = middle };
                var optimum = Vertices.Optimum(
                    problem with
                    {
                        Bounds = problem.Holes.Count > 0 ? problem.Bounds : box[..problem.VariableCount],
                    }
                );
                for (
                    var (round, last) = (0, 0.0);
                    round < 5 && double.IsFinite(optimum);
                    round++, last = relaxation.Bound
                )
                {
                    relaxation.MoveTo(box);
                    Assert.True(
                        relaxation.Solve() == LinearStatus.Optimal && relaxation.Bound <= optimum + 1e-6,
                        $"seed {seed}: {relaxation.Bound} for {optimum}"
                    );
                    raised += round == 1 && relaxation.Bound > last + 1e-3 ? 1 : 0;
                    relaxation.Separate(root, 1e-6);
                    relaxation.Shrink(round < 2 ? double.PositiveInfinity : optimum + 0.01);
                }
            }
        }

        Assert.InRange(raised, 200, int.MaxValue);
    }

    /// <summary>Two balance rows joined by a stock, with capacities, losses and limits of either kind.</summary>
    private static Sketch DrawChain(int seed)
    {
        var random = new Random(seed);
        var sketch = new Sketch();
        var make = Enumerable.Range(0, 3).Select(j => sketch.Variable($"make{j}", 0, random.Next(4, 20))).ToArray();
        var stock = sketch.Variable("stock", random.Next(2), random.Next(4, 12));
        Expr[] rows =
        [
            make[0] + (random.Next(-1, 2) * make[2]) - stock,
            (stock / random.Next(1, 3)) + make[1] + (random.Next(3) * make[2]),
        ];
        foreach (var row in rows)
        {
            sketch.Require(
                "balance",
                random.Next(3) == 0 ? Relation.AtLeast(row, random.Next(1, 9)) : Relation.Equal(row, random.Next(1, 12))
            );
        }

        return sketch.Cost(
            (random.Next(-1, 3) * stock)
                + Expr.Sum(make, x => Expr.Setup(random.Next(9), x) + (random.Next(1, 9) * Expr.Sqrt(x)))
        );
    }

    /// <summary>One seed gives the same problem in any units of amount and money.</summary>
    private static Sketch Draw(int seed, double amount, double money)
    {
        var random = new Random(seed);
        var sketch = new Sketch();
        var highs = Enumerable.Range(0, random.Next(2, 5)).Select(_ => random.Next(2, 9)).ToArray();
        var x = highs
            .Select(
                (high, j) =>
                    random.Next(6) switch
                    {
                        0 => sketch.Variable($"x{j}", 0, high, integer: true),
                        1 => sketch.Variable($"x{j}", 1.5 * amount, high * amount, orZero: true) / amount,
                        _ => sketch.Variable($"x{j}", 0, high * amount) / amount,
                    }
            )
            .ToArray();
        for (var i = random.Next(4); i > 0; i--)
        {
            var weights = highs.Select(_ => random.Next(-2, 5)).ToArray();
            var row = Sum(weights);
            var level =
                weights.Zip(highs, (weight, high) => weight * random.Next(high + 1)).Sum() + (random.Next(2) / 2.0);
            sketch.Require(
                $"row{i}",
                random.Next(4) switch
                {
                    0 => Relation.Equal(row, level),
                    1 => Relation.AtMost(row, level),
                    _ => Relation.AtLeast(row, level),
                }
            );
        }

        sketch.Cost(money * (random.Next(-20, 20) + Sum([.. highs.Select(_ => random.Next(-6, 4))])));
        for (var k = random.Next(1, 6); k > 0; k--)
        {
            var weights = highs.Select(_ => random.Next(2) * random.Next(1, 4)).ToArray();
            var load = Sum(weights);
            var size = random.Next(1, 12);
            var j = random.Next(x.Length);
            sketch.Cost(
                money
                    * random.Next(7) switch
                    {
                        0 => size * Expr.Sqrt(load),
                        1 => Expr.Setup(size, load) + (3 * Expr.Pow(load, 0.7)),
                        2 => -0.1 * Expr.Pow(load - (2 * x[j]) - size, 2),
                        3 => Expr.Tiers(load, (0, 4), (size, 2), (size + 3, -1)),
                        4 => Expr.Setup(size, highs[j] - x[j]) + Expr.Setup(3, x[j]),
                        5 => size * Expr.Log(1 + load),
                        _ => Expr.Setup(size, x[j]) - Expr.Abs(x[j] - 1),
                    }
            );
        }

        return sketch;

        Expr Sum(int[] weights) => Expr.Sum(weights.Zip(x), pair => pair.First * pair.Second);
    }
}
