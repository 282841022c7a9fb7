using Concave.CompilerServices;
using Concave.Mip;
using Concave.Problems;
using Concave.Tests.Approximating;
using Google.OrTools.LinearSolver;
using static Concave.Tests.Approximating.SmallModel;

namespace Concave.Tests.Mip;

public sealed class PaperFormulationTests
{
    private static readonly MipOptions Paper = new() { Formulation = MipFormulation.Paper };

    [Theory]
    [InlineData(PieceMethod.Minimal)]
    [InlineData(PieceMethod.Grid)]
    public void The_optimum_is_within_epsilon_of_brute_force(PieceMethod method)
    {
        Func<Expr, Expr>[] shapes =
        [
            x => Expr.Sqrt(x),
            x => 1 + Expr.Setup(2, x) + Expr.Pow(x, 0.6) + x,
            x => Expr.Log(1 + x),
            x => Expr.Tiers(x, (0, 3), (2, 1)),
        ];
        var random = new Random(11);
        for (var trial = 0; trial < 20; trial++)
        {
            var least = random.Next(3);
            var total = random.Next(2, 13);
            var model = new SmallModel(new(least, 6), new(0, 6)).Where(Relation.Equal(X + Y, total));
            var problem = model
                .Cost(shapes[random.Next(4)](X))
                .Cost((0.5 + random.NextDouble()) * shapes[random.Next(4)](Y))
                .Finish();
            var best = Enumerable
                .Range(least, 7 - least)
                .Where(x => total - x is >= 0 and <= 6)
                .Min(x => problem.Cost([x, total - x]));
            using var mip = FixedChargeMip.Of(problem, 0.05, Paper with { Method = method, SmallestAmount = 1 });
            Assert.Equal(Solver.ResultStatus.OPTIMAL, mip.Solver.Solve());
            Assert.InRange(mip.Solver.Objective().Value() / best, 1 - 1e-5, 1.05 + 1e-4);
        }
    }

    [Fact]
    public void Each_piece_has_a_binary_and_the_same_limit_and_nothing_couples_them()
    {
        var mip = FixedChargeFormulation.Of(
            new SmallModel(new Domain(0, 1e6)).Cost(Expr.Sqrt(X)).Finish(),
            0.01,
            Paper with
            {
                Method = PieceMethod.Grid,
                SmallestAmount = 1,
            }
        );
        Assert.Equal(
            (350, 1 + 700, 350 + 1),
            (mip.Columns.Count(column => column.IsInteger), mip.Columns.Count, mip.Rows.Count)
        );
        Assert.All(Enumerable.Range(0, 350), row => Assert.Equal([-1e6, 1], mip.Matrix.Coefficients(row).ToArray()));
    }

    [Fact]
    public void Terms_that_it_does_not_cover_are_refused_by_name()
    {
        static string Refusal(double low, Expr term, TermKind kind = TermKind.Cost) =>
            Assert
                .Throws<ModelException>(() =>
                    FixedChargeFormulation.Of(new SmallModel(new Domain(low, 6)).Cost(term, kind).Finish(), 0.01, Paper)
                )
                .Message;
        Assert.Matches("^term: .* falls", Refusal(0, Expr.Sqrt(6 - X)));
        Assert.Matches(@"^term: .* \[-1, 6\]", Refusal(-1, Expr.Sqrt(X + 1)));
        Assert.Matches("^term: .* gain", Refusal(0, Expr.Sqrt(X), TermKind.Gain));
    }
}
