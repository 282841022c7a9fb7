using Concave.Tests.Support;

namespace Concave.Tests.Checking;

/// <summary>Variables that are read through a delegate from outside, which no generator can follow.</summary>
public class HiddenDecisionTests
{
    private const string Frame = """
        public Func<double> Hook { get; set; } = () => 1;
        [Variable(Min = 1, Max = 4)] public partial double X { get; }

        """;

    private const string Plain = "[Cost] double Total => X + Hook();";

    [Theory]
    [InlineData(Plain, "() => model.X", "model.Solve()")]
    [InlineData(Plain, "() => model.X", "model.BuildMip()")]
    [InlineData(Plain, "() => model.X", "plan.Evaluate(() => model.Solve())")]
    [InlineData(Plain, "() => { try { return model.X; } catch (Exception) { return 0; } }", "model.Solve()")]
    [InlineData(Plain, "() => System.Threading.Tasks.Task.Run(() => model.X).Result", "model.Solve()")]
    [InlineData("[Constraint] bool Total => X >= Hook();", "() => model.X", "model.Solve()")]
    [InlineData(
        "double Most => Hook(); [Variable(Min = 0, MaxFrom = nameof(Most))] private partial double Total { get; }",
        "() => model.X",
        "model.Solve()"
    )]
    [InlineData(
        "[Concave] double F(double x) => Hook() * x; [Cost] double Total => F(X);",
        "() => model.X",
        "model.Solve()"
    )]
    [InlineData(
        "[Concave] double F(double x) => Hook() * x; [Cost] double Total => F(X);",
        "() => model.X",
        "plan.Evaluate(() => model.Solve())"
    )]
    public void The_declaration_is_named(string members, string hook, string call)
    {
        var error = Assert.Throws<ModelException>(() =>
            BareModel.Evaluate<object>(
                Frame + members,
                $"var plan = model.Solve(); model.Hook = {hook}; return {call};"
            )
        );
        Assert.StartsWith("Total: it reaches the variable 'X' through code", error.Message);
    }

    [Fact]
    public void An_override_is_refused()
    {
        var error = Assert.Throws<ModelException>(() =>
            BareModel.Evaluate<object>(
                Frame + "protected virtual double Extra => 0; [Cost] double Total => X + Extra;",
                "return new Dear().Solve();",
                "class Dear : M { protected override double Extra => 2 * X; }"
            )
        );
        Assert.StartsWith("Total: it reaches the variable 'X'", error.Message);
    }

    [Theory]
    [InlineData("model.Hook = () => 5 * earlier.X; return plan.Evaluate(() => model.Solve()).Objective;")]
    [InlineData("model.Hook = () => plan.Evaluate(() => 5 * earlier.X); return model.Solve().Objective;")]
    [InlineData("model.Hook = () => earlier.Solve().Objective + 3; return model.Solve().Objective;")]
    public void The_plan_of_another_model_is_data(string statements) =>
        Assert.Equal(
            6,
            BareModel.Evaluate<double>(
                Frame + Plain,
                $"var earlier = new M(); var plan = earlier.Solve(); {statements}"
            )
        );

    [Fact]
    public void An_enclosing_plan_is_read_again_after_a_solve() =>
        Assert.Equal(
            1,
            BareModel.Evaluate<double>(
                Frame + Plain,
                "return model.Solve().Evaluate(() => { model.Solve(); return model.X; });"
            )
        );
}
