using Concave.CompilerServices;

namespace Concave.Tests.Engines;

public class KnownOptimumTests
{
    [Theory]
    [InlineData(8, 1, 2)]
    [InlineData(16, 2, 1)]
    [InlineData(20, 3, 2)]
    public void Lot_sizing_agrees_with_Wagner_and_Whitin(int periods, int seed, int threads)
    {
        var (sketch, optimum) = LotSizing(periods, seed);
        sketch.AssertOptimum(optimum, 1e-4, threads);
    }

    [Theory]
    [InlineData(3, 1000)]
    [InlineData(40, 1000)]
    [InlineData(10, 1e9)]
    public void Gains_agree_with_water_filling(int count, double budget)
    {
        var random = new Random(count);
        var sketch = new Sketch();
        var channels = Enumerable
            .Range(0, count)
            .Select(c =>
                (Reach: random.Next(50, 900), Saturation: random.Next(10, 300), Spend: sketch.Variable($"spend{c}"))
            )
            .ToList();
        sketch
            .Gain(Expr.Sum(channels, c => c.Reach * Expr.Log(1 + (c.Spend / c.Saturation))))
            .Require("budget", Relation.AtMost(Expr.Sum(channels, c => c.Spend), budget));
        var low = 1e-12;
        var high = 1e6;
        for (var step = 0; step < 200; step++)
        {
            var price = Math.Sqrt(low * high);
            (low, high) =
                channels.Sum(c => Math.Max(0, (c.Reach / price) - c.Saturation)) > budget
                    ? (price, high)
                    : (low, price);
        }

        sketch.AssertOptimum(-channels.Sum(c => c.Reach * Math.Log(Math.Max(1, c.Reach / high / c.Saturation))));
    }

    [Theory]
    [InlineData(1e9)]
    [InlineData(1e15)]
    [InlineData(double.PositiveInfinity)]
    public void No_flow_slips_past_a_set_up(double limit)
    {
        var sketch = new Sketch();
        var x = sketch.Variable("x", 0, limit);
        var y = sketch.Variable("y", 0, 10);
        sketch.Cost(Expr.Setup(100, x) + x + (30 * y)).Require("need", Relation.AtLeast(x + y, 5)).AssertOptimum(105);
    }

    [Fact]
    public void A_sliver_that_must_flow_pays_its_set_up()
    {
        var sketch = new Sketch();
        var x = sketch.Variable("x");
        var y = sketch.Variable("y", 0, 1e9);
        sketch.Cost(Expr.Setup(100, x)).Require("need", Relation.AtLeast(x + y, 1e9 + 0.5)).AssertOptimum(100);
    }

    [Fact]
    public void The_cost_alone_may_bound_an_argument()
    {
        var sketch = new Sketch();
        var x = sketch.Variable("x");
        var y = sketch.Variable("y");
        sketch
            .Cost((3 * Expr.Sqrt(x)) + (4 * Expr.Sqrt(y)))
            .Require("need", Relation.AtLeast(x + (2 * y), 8))
            .AssertOptimum(8);
    }

    [Theory]
    [InlineData("1")]
    [InlineData("1e11")]
    public void A_range_from_the_cost_holds_the_optimum_in_any_currency(string money)
    {
        var model =
            $"var x >= 0 var y in [0, 13e9] var z in [0, 1e18] cost c = {money} * (setup(8, "
            + "x) + x + 7 * y / 1e9 - (y / 1e9)^2 + setup(14, z) + 4 * (z / 1e12)^0.7) "
            + "constraint need: x + y / 1e9 + z / 1e12 >= 17";
        Assert.Equal(
            -66,
            Support.Tool.Solve(model).Objective
                / double.Parse(money, System.Globalization.CultureInfo.InvariantCulture),
            1e-4
        );
    }

    [Fact]
    public void Nothing_need_bound_a_flat_cost_or_a_hole()
    {
        var sketch = new Sketch();
        var x = sketch.Variable("x", 40, orZero: true);
        var y = sketch.Variable("y");
        sketch.Cost(Expr.Setup(7, x) + Expr.Min(y, 9)).Require("need", Relation.AtLeast(x + y, 10)).AssertOptimum(7);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-4)]
    public void A_price_bounds_a_gain(double price)
    {
        var sketch = new Sketch();
        var x = sketch.Variable("x");
        sketch.Gain(10 * Expr.Sqrt(x)).Cost(Expr.Setup(5, x) + (price * x)).AssertOptimum(5 - (25 / price));
    }

    [Fact]
    public void A_gain_may_peak_on_a_free_whole_number()
    {
        var sketch = new Sketch();
        var x = sketch.Variable("x", double.NegativeInfinity, integer: true);
        sketch.Gain(-Expr.Pow(x + 70.25, 2)).AssertOptimum(0.0625);
    }

    [Fact]
    public void A_problem_may_have_no_variables() =>
        new Sketch().Cost(3).Require("true", Relation.AtMost(1, 2)).AssertOptimum(3);

    [Fact]
    public void Only_the_rows_together_may_keep_a_root_defined()
    {
        var sketch = new Sketch();
        var x = sketch.Variable("x", 0, 9);
        var y = sketch.Variable("y", 0, 9);
        var z = sketch.Variable("z", 0, 9);
        sketch
            .Require("upper", Relation.AtLeast(x, y))
            .Require("lower", Relation.AtLeast(y, z))
            .Cost(Expr.Sqrt(x - z) + z - x)
            .AssertOptimum(-6);
    }

    /// <summary>
    /// Some optimal plan produces only when the stock is empty, so a recursion over runs finds the optimum.
    /// </summary>
    internal static (Sketch Sketch, double Optimum) LotSizing(int count, int seed)
    {
        var random = new Random(seed);
        var sketch = new Sketch();
        var stock = (Expr)0;
        var periods = Enumerable
            .Range(0, count)
            .Select(_ =>
                (
                    Demand: random.Next(1, 120),
                    Setup: random.Next(80, 300),
                    Scale: random.Next(6, 11),
                    Holding: random.Next(3, 11) / 10.0
                )
            )
            .ToArray();
        double[] best = [0, .. periods.Select(_ => double.PositiveInfinity)];
        foreach (var (start, period) in periods.Index())
        {
            var make = sketch.Variable($"make{start}");
            var left = sketch.Variable($"stock{start}", 0, start == count - 1 ? 0 : double.PositiveInfinity);
            sketch
                .Require($"balance{start}", Relation.Equal(stock + make, period.Demand + left))
                .Cost(Expr.Setup(period.Setup, make) + (period.Scale * Expr.Pow(make, 0.8)) + (period.Holding * left));
            stock = left;
            var made = 0.0;
            var held = 0.0;
            var carry = 0.0;
            for (var end = start; end < count; end++)
            {
                made = made + periods[end].Demand;
                held = held + (carry * periods[end].Demand);
                carry = carry + periods[end].Holding;
                best[end + 1] = Math.Min(
                    best[end + 1],
                    best[start] + held + period.Setup + (period.Scale * Math.Pow(made, 0.8))
                );
            }
        }

        return (sketch, best[^1]);
    }
}
