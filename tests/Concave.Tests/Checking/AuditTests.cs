using Concave.CompilerServices;

namespace Concave.Tests.Checking;

/// <summary>Problems that are built by hand to differ from their methods, as a misreading would leave them.</summary>
public class AuditTests
{
    private static readonly Domain UpToTen = new(0, 10);

    private readonly object _model = new();

    private double X => Results.Decision(_model, "X");

    private double Y => Results.Decision(_model, "Y");

    [Fact]
    public void A_dropped_term_that_is_zero_at_the_plan_is_found()
    {
        var builder = Cost(() => X + (3 * Y), (x, _) => x);
        Assert.Matches(
            @"^Total: its code gives [\d.]+ where X = [\d.]+, Y = [\d.]+, but its translation gives [\d.]+\. ",
            Refusal(builder)
        );
    }

    [Fact]
    public void A_dropped_set_up_is_found() =>
        Assert.StartsWith("Total: ", Refusal(Cost(() => Math.Sqrt(X) + Costs.Setup(2, Y), (x, _) => Expr.Sqrt(x))));

    [Fact]
    public void A_wrong_function_is_found() =>
        Assert.StartsWith("Total: ", Refusal(Cost(() => Math.Pow(X, 0.6), (x, _) => Expr.Sqrt(x))));

    [Fact]
    public void A_dropped_term_is_found_beside_a_large_constant() =>
        Assert.StartsWith("Total: ", Refusal(Cost(() => 1e9 + X + Y, (x, _) => 1e9 + x)));

    [Theory]
    [InlineData(10, 9.9)]
    [InlineData(double.PositiveInfinity, 5e6)]
    public void A_dropped_limit_that_the_plan_keeps_to_is_found(double max, double limit) =>
        Assert.StartsWith(
            "Rule: its code gives false where X = ",
            Refusal(Rule(new(0, max), () => X <= limit, (_, _) => Relation.Holds(true)))
        );

    [Fact]
    public void A_dropped_rule_on_yes_or_no_is_found() =>
        Assert.StartsWith(
            "Rule: ",
            Refusal(Rule(new(0, 1, Integer: true), () => X + Y <= 1, (_, _) => Relation.Holds(true)))
        );

    [Theory]
    [InlineData(4.9)]
    [InlineData(5.1)]
    public void A_limit_that_is_a_little_out_is_found(double limit) =>
        Assert.StartsWith("Rule: ", Refusal(Rule(UpToTen, () => X + Y <= 5, (x, y) => Relation.AtMost(x + y, limit))));

    [Fact]
    public void A_term_that_is_dropped_from_an_equality_is_found() =>
        Assert.StartsWith("Rule: ", Refusal(Rule(UpToTen, () => X + Y == 4, (x, _) => Relation.Equal(x, 4))));

    [Fact]
    public void A_wrong_limit_is_found_beside_a_big_M()
    {
        var builder = Methods()
            .Constraint<ValueTuple>("Rule", default, _ => X <= 5 + (1e9 * (1 - Y)), null)
            .Declare(problem =>
            {
                var x = problem.Variable("X", () => UpToTen);
                var y = problem.Variable("Y", () => new(0, 1, Integer: true));
                problem.Constraint("Rule", () => Relation.AtMost(x, 6 + (1e9 * (1 - y))));
            });
        Assert.StartsWith("Rule: ", Refusal(builder));
    }

    [Fact]
    public void A_false_verdict_of_infeasible_is_found() =>
        Assert.StartsWith(
            "Rule: its code gives true",
            Refusal(Rule(UpToTen, () => X >= 2, (x, _) => Relation.AtLeast(x, 20)))
        );

    [Fact]
    public void A_false_verdict_of_unbounded_is_found()
    {
        var builder = Methods()
            .Constraint<ValueTuple>("Rule", default, _ => X <= 500, null)
            .Declare(problem =>
            {
                var x = problem.Variable("X", () => new(0));
                problem.Gain("Sales", () => x);
                problem.Constraint("Rule", () => Relation.Holds(true));
            });
        Assert.StartsWith("Rule: its code gives false", Refusal(builder));
    }

    [Fact]
    public void A_solve_that_has_no_time_to_find_a_plan_is_still_checked() =>
        Assert.Throws<ModelException>(() =>
            Cost(() => X + Y, (x, _) => x).Solve(new() { TimeLimit = TimeSpan.Zero }, null, default)
        );

    [Fact]
    public void One_wrong_element_among_many_is_named()
    {
        var builder = Indexed(100, item => (item == 37 ? 2 : 1) * Results.Decision(_model, "X", item));
        Assert.StartsWith("Total[37]: ", Refusal(builder));
    }

    [Fact]
    public void Cancellation_ends_the_check()
    {
        using var cancellation = new CancellationTokenSource();
        var calls = 0;
        var builder = Indexed(100, item =>
        {
            calls++;
            cancellation.Cancel();
            return Results.Decision(_model, "X", item);
        });
        Assert.Equal(SolveStatus.Solved, builder.Solve(null, null, cancellation.Token).Status);
        Assert.Equal(1, calls);
    }

    [Fact]
    public void A_method_that_would_never_end_is_given_up_and_the_next_is_still_checked()
    {
        var builder = Methods()
            .Objective<ValueTuple>("Slow", 1, default, _ => Enumerable.InfiniteSequence(0L, 1).Sum(_ => X))
            .Objective<ValueTuple>("Total", 1, default, _ => 2 * X)
            .Declare(problem =>
            {
                var x = problem.Variable("X", () => UpToTen);
                problem.Cost("Slow", () => x);
                problem.Cost("Total", () => x);
            });
        Assert.StartsWith("Total: ", Refusal(builder));
    }

    private static string Refusal(ProblemBuilder builder) =>
        Assert.Throws<ModelException>(() => builder.Solve(null, null, default)).Message;

    private ModelMethods Methods() => new(_model);

    private ProblemBuilder Cost(Func<double> code, Func<Expr, Expr, Expr> translation) =>
        Methods()
            .Objective<ValueTuple>("Total", 1, default, _ => code())
            .Declare(problem =>
            {
                var x = problem.Variable("X", () => UpToTen);
                var y = problem.Variable("Y", () => UpToTen);
                problem.Cost("Total", () => translation(x, y));
            });

    private ProblemBuilder Rule(Domain domain, Func<bool> code, Func<Expr, Expr, Relation> translation) =>
        Methods()
            .Constraint<ValueTuple>("Rule", default, _ => code(), null)
            .Declare(problem =>
            {
                var x = problem.Variable("X", () => domain);
                var y = problem.Variable("Y", () => domain);
                problem.Cost("Total", () => x + y);
                problem.Constraint("Rule", () => translation(x, y));
            });

    private ProblemBuilder Indexed(int count, Func<int, double> code) =>
        Methods()
            .Objective("Total", 1, default, code)
            .Declare(problem =>
            {
                var items = problem.Index("Items", () => Enumerable.Range(0, count));
                var x = problem.Variable("X", items, _ => UpToTen);
                problem.Cost("Total", items, item => x[item]);
            });
}
