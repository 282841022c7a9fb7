using Concave.CompilerServices;
using Concave.Engines.General;
using Concave.Engines.Ranges;
using Concave.Native;
using Concave.Searching;
using Concave.Verifying;

namespace Concave.Tests.Engines.Extremes;

public class PrecisionTests
{
    [Fact]
    public void What_doubles_cannot_hold_is_not_called_solved()
    {
        // The doubles near 1e15 are 0.125 apart, so no two of them differ by 0.3.
        var sketch = new Sketch();
        var x = sketch.Variable("x", 1e15, 2e15);
        var y = sketch.Variable("y", 0, 2e15);
        var outcome = sketch.Require("apart", Relation.Equal(x - y, 0.3)).Cost(x).Solve();
        Assert.Equal(SolveStatus.Unknown, outcome.Status);
        Assert.Matches(
            @"^Double precision cannot decide this: constraint apart adds up numbers as large as 1e\+15, and is left out by 0\.\d+\. Bring",
            Assert.Single(outcome.Explanation)
        );
    }

    [Theory]
    [InlineData(1e9, 1, 1)]
    [InlineData(1e15, 0.001, 1)]
    [InlineData(1e9, 1e-7, 1)]
    public void The_verifier_judges_a_row_without_its_big_M(double big, double x, double y)
    {
        var sketch = new Sketch();
        sketch.Require(
            "off",
            Relation.AtMost(sketch.Variable("x"), big * (1 - sketch.Variable("y", 0, 1, integer: true)))
        );
        Assert.Null(Verifier.Verify(sketch.Problem, new(sketch.Problem), [x, y], isExact: true));
        Assert.NotNull(Verifier.Verify(sketch.Problem, new(sketch.Problem), [x, 1 - y]));
    }

    /// <summary>Too large for fractions, so that only refinement can settle it.</summary>
    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 1e9)]
    [InlineData(3, 1e12)]
    public void Supplies_that_just_meet_uneven_demands_are_enough(int seed, double penalty)
    {
        var random = new Random(seed);
        var sketch = new Sketch();
        double[] demands = [.. Enumerable.Range(0, 300).Select(_ => Math.Pow(10, (10 * random.NextDouble()) - 3))];
        var plants = Enumerable.Range(0, 30).ToList();
        var ship = Array.ConvertAll(demands, _ => plants.ConvertAll(_ => sketch.Variable("ship", 0, 1e15)));
        foreach (var (market, demand) in demands.Index())
        {
            var unmet = penalty > 0 ? sketch.Variable("unmet") : 0;
            sketch.Require("demand", Relation.Equal(Expr.Sum([.. ship[market]]) + unmet, demand));
            sketch.Cost((penalty * unmet) + Expr.Sum(plants, plant => 0.1 * (plant + 1) * ship[market][plant]));
        }

        // Each plant has its own price and must ship all that it has.
        var supplies = demands.Chunk(10).Select(served => served.Sum()).ToList();
        plants.ForEach(plant =>
            sketch.Require("supply", Relation.AtMost(Expr.Sum(ship, lanes => lanes[plant]), supplies[plant]))
        );
        sketch.AssertOptimum(plants.Sum(plant => 0.1 * (plant + 1) * supplies[plant]), gap: 1e-3);
    }

    /// <summary>With presolve, HiGHS 1.12 calls this infeasible (report 2585 in its tracker).</summary>
    [Fact]
    public void The_MIP_alone_solves_what_presolve_gets_wrong()
    {
        var sketch = new Sketch();
        Expr[] x = [.. "abcd".Select(name => sketch.Variable($"{name}", -100, 100, integer: name >= 'c'))];
        double[][] rows =
        [
            [96.55, 0, -32.45, 88.78, 1216.06],
            [-3.14, -78.02, 0, 0, -50.5404],
            [0, 11.8, -21.94, 0, 3.422],
            [0, 0, 91.59, -10.58, -35.25],
            [79.17, 1.73, 0, -73.23, 411.403],
            [-10.61, -94.66, 0, 76.88, 195.69],
        ];
        Array.ForEach(rows, row => sketch.Require("row", Relation.AtMost(Sum(row), row[^1])));
        var optimum = Vertices.Optimum(
            sketch.Cost(Sum([-24, 5, 7.4, 9])).Problem with
            {
                Bounds = [new(-100, 100), new(-100, 100), new(-5, 5), new(0, 20)],
            }
        );
        var search = new Search(sketch.Problem, new());
        var region = Region.Prepare(search)!;
        Supervisor.UntilStopped(new PieceMip(region, search, () => new([.. region.Polytope.Declared], [])).Run);
        Assert.InRange(search.Bound, optimum - (0.002 * Math.Abs(optimum)), optimum);

        Expr Sum(double[] factors) => Expr.Sum(factors.Zip(x), entry => entry.First * entry.Second);
    }

    [Fact]
    public async Task Ranges_are_derived_on_a_thread_that_has_used_HiGHS_itself()
    {
        // Only the two rows together limit a difference, and there are too many of them for fractions.
        var sketch = new Sketch();
        for (var pair = 0; pair < 100; pair++)
        {
            var x = sketch.Variable("x", double.NegativeInfinity);
            var y = sketch.Variable("y", double.NegativeInfinity);
            sketch.Require("sum", Relation.All(Relation.AtLeast(x + y, 1), Relation.AtMost(x + y, 5)));
            sketch.Require("difference", Relation.All(Relation.AtLeast(x - y, 1), Relation.AtMost(x - y, 3)));
            sketch.Cost(Expr.Sqrt(x));
        }

        var ranges = await Task.Factory.StartNew(
            AsAUser,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        Assert.Equal(
            [(1, 4)],
            ranges.Select(range => (Math.Round(range.Range.Low, 9), Math.Round(range.Range.High, 9))).Distinct()
        );

        ArgumentRange[] AsAUser()
        {
            var highs = HighsApi.Create();
            Assert.Equal(0, HighsApi.SetBoolOptionValue(highs, "output_flag", 0));
            Assert.Equal(0, HighsApi.SetIntOptionValue(highs, "threads", 3));
            Assert.Equal(0, HighsApi.Run(highs));
            HighsApi.Destroy(highs);
            return ArgumentRanges.Derive(sketch.Problem);
        }
    }
}
