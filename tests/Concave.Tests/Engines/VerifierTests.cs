using Concave.CompilerServices;
using Concave.Verifying;

namespace Concave.Tests.Engines;

public class VerifierTests
{
    [Theory]
    [InlineData(-0.001, 5, 0)]
    [InlineData(11, 0, 0)]
    [InlineData(3, 1.5, 0)]
    [InlineData(5, 0, 2)]
    [InlineData(3.99999, 0, 0)]
    [InlineData(double.NaN, 5, 0)]
    public void A_bad_plan_is_refused(double x, double whole, double bulk) => Assert.Null(Verify(x, whole, bulk));

    [Fact]
    public void Noise_pays_no_set_up()
    {
        var (plan, cost) = Verify(1e-12, 4.0000000001, -1e-13)!.Value;
        Assert.Equal([0, 4, 0], plan);
        Assert.Equal(4, cost);
    }

    [Fact]
    public void A_small_real_amount_pays_its_set_up() => Assert.Equal(104, Verify(1e-7, 4, 0)!.Value.Cost);

    private static (double[] Plan, double Cost)? Verify(params double[] values)
    {
        var sketch = new Sketch();
        var x = sketch.Variable("x", 0, 10);
        var whole = sketch.Variable("whole", 0, 10, integer: true);
        var bulk = sketch.Variable("bulk", 5, 10, orZero: true);
        sketch.Cost(Expr.Setup(100, x) + whole).Require("need", Relation.AtLeast(x + whole + bulk, 4));
        return Verifier.Verify(sketch.Problem, new(sketch.Problem), values);
    }
}
