using Concave.CompilerServices;
using Concave.Tests.Engines;

namespace Concave.Tests.Solving;

public class IndependentPartsTests
{
    [Theory]
    [InlineData(2, 1)]
    [InlineData(7, 2)]
    [InlineData(150, 2)]
    public void The_optimum_is_the_sum_of_the_parts_optima(int parts, int threads)
    {
        var (sketch, optimum) = Whole(parts);

        sketch.AssertOptimum(optimum, threads: threads);

        Assert.Contains(sketch.Solve().Account, sentence =>
            sentence.EndsWith("independent parts.", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void The_gap_is_met_where_a_constant_cancels_nearly_all_the_cost()
    {
        var (sketch, optimum) = Whole(parts: 5);
        sketch.Cost(0.5 - optimum).AssertOptimum(0.5, gap: 0.02);
    }

    [Fact]
    public void One_infeasible_part_is_explained_in_the_models_names()
    {
        var (sketch, _) = Whole(parts: 3);
        var a = sketch.Variable("a", 0, 2);
        var b = sketch.Variable("b", 0, 2);
        sketch.Require("beyond", Relation.AtLeast(a + b, 5)).Cost(Expr.Sqrt(a));

        var outcome = sketch.Solve();

        Assert.Equal(SolveStatus.Infeasible, outcome.Status);
        Assert.Contains("constraint beyond", outcome.Explanation);
    }

    [Fact]
    public void One_endless_part_makes_the_whole_unbounded()
    {
        var (sketch, _) = Whole(parts: 3);
        sketch.Gain(sketch.Variable("free"));
        Assert.Equal(SolveStatus.Unbounded, sketch.Solve().Status);
    }

    [Fact]
    public void A_fault_in_one_part_is_reported()
    {
        var (sketch, _) = Whole(parts: 3);
        sketch.Cost(Expr.Sqrt(sketch.Variable("signed", -1, 1)));
        Assert.Contains("needs an argument", Assert.Throws<ModelException>(() => sketch.Solve()).Message);
    }

    private static (Sketch Sketch, double Optimum) Whole(int parts)
    {
        var whole = new Sketch();
        var optimum = 0.0;
        for (var seed = 0; seed < parts; seed++)
        {
            AddPart(whole, seed);
            optimum += Vertices.Optimum(AddPart(new(), seed).Problem);
        }

        return (whole, optimum);
    }

    private static Sketch AddPart(Sketch sketch, int seed)
    {
        var random = new Random(seed);
        Expr[] x =
        [
            .. Enumerable.Range(0, 3).Select(j => sketch.Variable($"x{seed}_{j}", 0, 5, integer: j == seed % 5)),
        ];
        sketch.Require($"need{seed}", Relation.AtLeast(x[0] + (1.5 * x[1]) + (2 * x[2]), random.Next(3, 15)));
        sketch.Require($"mix{seed}", Relation.AtMost(x[2] - (2 * x[0]), random.Next(3)));
        Array.ForEach(x, amount =>
            sketch.Cost(Expr.Setup(random.Next(4), amount) + (random.Next(1, 9) * Expr.Sqrt(amount)))
        );
        return sketch;
    }
}
