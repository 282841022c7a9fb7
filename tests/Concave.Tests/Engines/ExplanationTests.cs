using Concave.CompilerServices;
using Concave.Engines.General;
using Concave.Engines.Ranges;
using Concave.Functions;

namespace Concave.Tests.Engines;

public class ExplanationTests
{
    private readonly Sketch _sketch = new();

    [Fact]
    public void A_conflict_names_only_what_conflicts()
    {
        var x = _sketch.Variable("x", 0, 3);
        var y = _sketch.Variable("y", 0, 4);
        _sketch
            .Cost(Expr.Sqrt(x))
            .Require("need", Relation.AtLeast(x + y, 8))
            .Require("irrelevant", Relation.AtMost(x - y, 100));
        AssertExplained(SolveStatus.Infeasible, "constraint need", "x is at most 3", "y is at most 4");
        Assert.StartsWith(
            "The model is infeasible.",
            Assert.Throws<ModelException>(() => ArgumentRanges.Derive(_sketch.Problem)).Message
        );
    }

    [Fact]
    public void A_conflict_may_rest_on_whole_numbers()
    {
        _sketch.Require("half", Relation.Equal(2 * _sketch.Variable("n", 0, 9, integer: true), 3));
        AssertExplained(SolveStatus.Infeasible, "constraint half", "n is a whole number");
    }

    [Fact]
    public void A_conflict_may_rest_on_a_hole()
    {
        _sketch.Require("few", Relation.Equal(_sketch.Variable("x", 40, 100, orZero: true), 3));
        AssertExplained(SolveStatus.Infeasible, "constraint few", "x is not between 0 and 40");
    }

    [Fact]
    public void A_constraint_on_data_alone_may_fail()
    {
        _sketch.Require("never", Relation.Holds(false));
        AssertExplained(SolveStatus.Infeasible, "constraint never");
    }

    [Fact]
    public void Empty_bounds_are_named()
    {
        _sketch.Variable("x", 5, 2);
        Assert.Equal(["No value fits the bounds of x: at least 5 and at most 2."], _sketch.Solve().Explanation);
    }

    [Theory]
    [InlineData("line")]
    [InlineData("square")]
    [InlineData("gain")]
    public void A_runaway_is_named(string cause)
    {
        var x = _sketch.Variable("x");
        var y = _sketch.Variable("y");
        _ =
            cause == "gain"
                ? _sketch.Gain(Expr.Log(1 + x))
                : _sketch.Cost(cause == "line" ? Expr.Sqrt(x) - x : (50 * x) - (x * x));
        _sketch.Cost(y);
        AssertExplained(SolveStatus.Unbounded, "x grows");
    }

    [Fact]
    public void A_term_that_is_not_concave_is_refused()
    {
        _sketch.Cost(-Expr.Sqrt(_sketch.Variable("x", 0, 9)));
        Assert.StartsWith(
            "total: with this data it is not concave",
            Assert.Throws<ModelException>(() => _sketch.Solve()).Message
        );
    }

    [Fact]
    public void Each_range_says_where_it_came_from()
    {
        var a = _sketch.Variable("a", 0, 4);
        var b = _sketch.Variable("b");
        var c = _sketch.Variable("c");
        var d = _sketch.Variable("d");
        var e = _sketch.Variable("e");
        _sketch
            .Require("cap", Relation.AtMost(b, a + 1))
            .Require("need", Relation.AtLeast(c, 9))
            .Require("one", Relation.AtMost(2 * d, e + 3))
            .Require("other", Relation.AtMost(2 * e, d + 3))
            .Cost(Expr.Sqrt(a))
            .Cost(Expr.Sqrt(b))
            .Cost(Expr.Sqrt(d))
            .Cost(Expr.Sqrt(c));
        var ranges = ArgumentRanges.Derive(_sketch.Problem);
        Assert.Equal(
            [RangeSource.Declared, RangeSource.Propagation, RangeSource.LinearProgram, RangeSource.Cost],
            ranges.Select(range => range.Source)
        );
        Assert.Equal([new Interval(0, 4), new(0, 5), new(0, 3)], ranges[..3].Select(range => range.Range));
        Assert.InRange(ranges[3].Range.High, 9, 20);
    }

    [Fact]
    public void No_range_is_made_up()
    {
        _sketch.Cost(Expr.Setup(5, _sketch.Variable("x"))).Cost(Expr.Min(_sketch.Variable("y", 9), 3));
        Assert.EndsWith(
            "declare an upper bound for it, by a constraint or a range on y.",
            Assert.Throws<ModelException>(() => ArgumentRanges.Derive(_sketch.Problem)).Message
        );
    }

    private void AssertExplained(SolveStatus status, params string[] culprits)
    {
        var outcome = _sketch.Solve();
        Assert.Equal(status, outcome.Status);
        Assert.Equal(culprits, outcome.Explanation.Skip(1));
    }
}
