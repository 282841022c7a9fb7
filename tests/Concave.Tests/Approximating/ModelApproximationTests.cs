using Concave.CompilerServices;
using static Concave.Tests.Approximating.SmallModel;

namespace Concave.Tests.Approximating;

public sealed class ModelApproximationTests
{
    [Fact]
    public void A_row_on_one_expression_is_approximated_whole()
    {
        var row = Approximate(5 + Expr.Setup(3, X) + Expr.Sqrt(X) + (2 * X));
        Assert.Equal(5, row.Functions[0].ValueAt(0));
        Assert.InRange(row.Functions[0].ValueAt(9), 29, 29 * 1.01);
        Assert.InRange(row.Error, 0.009, 0.01);
    }

    [Fact]
    public void What_belongs_to_no_function_is_left_out() =>
        Assert.InRange(Approximate(5 + Expr.Sqrt(X) + (2 * Y)).Functions[0].ValueAt(9), 3, 3 * 1.01);

    [Fact]
    public void Each_function_of_a_row_takes_its_own_line()
    {
        var row = Approximate((100 * X) - (X * X) + Expr.Sqrt(Y) + Y);
        Assert.InRange(row.Functions[0].ValueAt(10), 900, 900 * 1.01);
        Assert.InRange(row.Functions[1].ValueAt(9), 12, 12 * 1.01);
        Assert.Throws<InvalidOperationException>(() => row.Pieces);
    }

    [Fact]
    public void A_linear_row_has_no_pieces()
    {
        var row = Approximate(2 * X);
        Assert.Equal((0, 0), (row.Pieces.Count, row.Error));
    }

    [Fact]
    public void A_whole_argument_is_guaranteed_from_one() =>
        Assert.Equal(1, Approximate(Expr.Sqrt(Y)).Functions[0].GuaranteedFrom);

    [Fact]
    public void A_table_is_used_as_it_is()
    {
        var table = new PiecewiseLinear([new(0, 100, 5, 0.05)], 0.5, true, 1, 100, 0, 10);
        var problem = new SmallModel(new Domain(0, 100)).Cost(Expr.Sqrt(X)).Cost(Expr.Pow(X, 0.7)).Finish();
        var approximation = ModelApproximation.Of(problem, 0.01, part => part == 1 ? table : null);
        Assert.Same(table, approximation.Entry(1).Functions[0]);
        Assert.Equal((0.01, 0.5), (approximation.Epsilon, approximation.Error));
    }

    private static CostApproximation Approximate(Expr cost) =>
        ModelApproximation
            .Of(new SmallModel(new(0, 100), new(0, 100, Integer: true)).Cost(cost).Finish(), 0.01, _ => null)
            .Entry(0);
}
