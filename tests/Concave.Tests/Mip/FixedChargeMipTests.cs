using Concave.CompilerServices;
using Concave.Problems;
using Concave.Tests.Approximating;
using Google.OrTools.LinearSolver;
using static Concave.Tests.Approximating.SmallModel;

namespace Concave.Tests.Mip;

public sealed class FixedChargeMipTests
{
    private const double Epsilon = 0.02;
    private const double SolverSlack = 1e-5;

    // Costs that are not negative on [0, 6].
    private static readonly Func<Expr, Expr>[] Shapes =
    [
        x => Expr.Sqrt(x),
        x => Expr.Setup(2, x) + Expr.Pow(x, 0.6) + x,
        x => Expr.Setup(3, 6 - x) + Expr.Sqrt(x),
        x => Expr.Sqrt(6 - x),
        x => (6 * x) - (x * x),
        x => 40 - (x * x),
        x => Expr.Log(1 + x),
        x => Expr.Tiers(x, (0, 3), (2, 1)),
        x => 4 - Expr.Abs(x - 2),
    ];

    [Fact]
    public void The_optimum_is_within_epsilon_of_brute_force()
    {
        var random = new Random(3);
        for (var trial = 0; trial < 60; trial++)
        {
            // Every vertex is whole, and a concave cost is least at a vertex.
            int[] lows = [random.Next(-8, 3), 0, random.Next(-3, 1)];
            var least = random.Next(0, 4);
            var total = lows.Sum() + random.Next(0, 19);
            var model = new SmallModel(
                new(lows[0], lows[0] + 6, trial % 3 == 0),
                new(least, 6, OrZero: true),
                new(lows[2], lows[2] + 6)
            ).Where(Relation.Equal(X + Y + Expr.Of(2), total));
            for (var j = 0; j < lows.Length; j++)
            {
                model.Cost((0.5 + random.NextDouble()) * Shapes[random.Next(Shapes.Length)](Expr.Of(j) - lows[j]));
            }

            var problem = model.Finish();
            var best = (
                from x in Enumerable.Range(lows[0], 7)
                from y in Enumerable.Range(0, 7)
                where (y == 0 || y >= least) && problem.Bounds[2].Contains(total - x - y)
                select problem.Cost([x, y, total - x - y])
            ).Min();

            using var mip = FixedChargeMip.Of(problem, Epsilon);
            var optimum = Solve(mip);
            Assert.InRange(optimum, best - SolverSlack, (best * (1 + Epsilon)) + SolverSlack);
            Assert.InRange(mip.TrueObjective(), best - SolverSlack, optimum + SolverSlack);
        }
    }

    [Fact]
    public void Gains_take_no_binaries_and_are_maximised()
    {
        var model = new SmallModel(new(0), new(0))
            .Where(Relation.AtMost(X + Y, 25))
            .Cost((3 * Expr.Sqrt(X)) + (4 * Expr.Sqrt(Y)), TermKind.Gain)
            .Cost(5);
        using var mip = FixedChargeMip.Of(model.Finish(), 0.001);
        Assert.InRange(Solve(mip) + 5, 25, 25 * 1.001);
        Assert.InRange(mip.TrueObjective() + 5, 25 / 1.001, 25 + SolverSlack);
        Assert.DoesNotContain(mip.Solver.ExportModelAsLpFormat(false).Split('\n'), line =>
            line.StartsWith("Binaries", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_gain_pays_for_its_set_up()
    {
        var model = new SmallModel(new Domain(0, 1e4))
            .Cost((10 * Expr.Sqrt(X)) - X, TermKind.Gain)
            .Cost(Expr.Setup(5, X));
        using var mip = FixedChargeMip.Of(model.Finish(), 0.001);
        Assert.InRange(Solve(mip), 20, 20.06);
    }

    [Fact]
    public void A_hole_below_zero_is_kept()
    {
        var model = new SmallModel(new Domain(-9, -4, OrZero: true)).Where(Relation.AtMost(X, -1)).Cost(-X);
        using var mip = FixedChargeMip.Of(model.Finish(), Epsilon);
        Assert.Equal(4, Solve(mip), SolverSlack);
    }

    [Fact]
    public void A_hole_takes_its_limit_from_the_constraints()
    {
        var model = new SmallModel(new(5, OrZero: true), new(double.NegativeInfinity))
            .Where(Relation.AtMost(X + Y, 9))
            .Where(Relation.AtMost(X - Y, 9))
            .Where(Relation.AtLeast(X, 1))
            .Cost(X);
        using var mip = FixedChargeMip.Of(model.Finish(), Epsilon);
        Assert.Equal(5, Solve(mip), SolverSlack);
    }

    [Fact]
    public void Arguments_that_only_the_objective_limits_are_covered()
    {
        using var cost = FixedChargeMip.Of(
            new SmallModel(new Domain(9, OrZero: true)).Where(Relation.AtLeast(X, 1)).Cost(Expr.Sqrt(X)).Finish(),
            0.001
        );
        using var gain = FixedChargeMip.Of(
            new SmallModel(new Domain(0)).Cost(10 * Expr.Sqrt(X), TermKind.Gain).Cost(X).Finish(),
            0.001
        );
        Assert.InRange(Solve(cost), 3 - SolverSlack, 3.003 + SolverSlack);
        Assert.InRange(Solve(gain), 25 - SolverSlack, 25.06);
    }

    [Fact]
    public void Nothing_unlimited_gets_a_big_M()
    {
        Problem[] problems =
        [
            new SmallModel(new Domain(2, OrZero: true)).Cost(X).Finish(),
            new SmallModel(new Domain(0)).Cost(-(X * X)).Finish(),
        ];
        Assert.All(problems, problem => Assert.Throws<ModelException>(() => FixedChargeMip.Of(problem, Epsilon)));
    }

    [Fact]
    public void The_program_can_be_extended_through_its_handles()
    {
        var model = new SmallModel(new(0), new(0))
            .Where(Relation.Equal(X + Y, 25))
            .Cost(Expr.Sqrt(X) + (2 * Expr.Sqrt(Y)));
        using var mip = FixedChargeMip.Of(model.Finish(), 0.001);
        mip.Solver.Add(mip.VariableAt(0) <= 16);
        Solve(mip);
        Assert.Equal(10, mip.TrueObjective(), SolverSlack);
        Assert.Equal(
            ("x(0)", "rule"),
            (mip.VariableAt(0).Name(), Assert.Single(mip.Solver.constraints().Take(mip.Problem.Rows.Count)).Name())
        );
    }

    [Fact]
    public void A_disposed_program_says_so()
    {
        var mip = FixedChargeMip.Of(new SmallModel(new Domain(0, 1)).Cost(X).Finish(), Epsilon);
        mip.Dispose();
        mip.Dispose();
        Assert.Throws<ObjectDisposedException>(() => mip.Solver);
        Assert.Throws<ObjectDisposedException>(() => mip.TrueObjective());
    }

    private static double Solve(FixedChargeMip mip)
    {
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        Assert.Equal(Solver.ResultStatus.OPTIMAL, mip.Solver.Solve(parameters));
        return mip.Solver.Objective().Value();
    }
}
