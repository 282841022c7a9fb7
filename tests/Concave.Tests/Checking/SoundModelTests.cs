using Concave.Tests.Support;

namespace Concave.Tests.Checking;

/// <summary>Models whose code differs from its translation by rounding, or fails somewhere, and must solve.</summary>
public class SoundModelTests
{
    private const string Frame = """
        public int[] Items { get; } = [1, 2, 3];
        [Variable(Min = 0, Max = 4)] private partial double X(int i);
        [Cost] double Total(int i) => i * X(i);
        static bool Same(double a, double b) => a == b;

        """;

    [Theory]
    [InlineData("[Constraint] bool R => Same(Items.Sum(i => 0.1 * X(i)), 0.7);", 10)]
    [InlineData("[Constraint] bool R => Items.All(Met); bool Met(int i) => 0.1 * X(i) + 0.2 == 0.3;", 6)]
    [InlineData("[Constraint] bool R => Met && X(2) >= 1; bool Met => 0.7 * X(1) >= 2.1;", 5)]
    [InlineData(
        "[Constraint] bool R() { foreach (var i in Items) { if (0.1 * X(i) != 0.3) return false; } return true; }",
        18
    )]
    [InlineData("[Constraint] bool R => (1.7e9 + X(1)) - 1.7e9 == 0.3;", 0.3)]
    [InlineData("[Constraint] bool R => 0.1f * (float)X(1) == 0.3f; [Cost] float C => 1.1f * (float)X(1);", 6.3)]
    [InlineData("[Constraint] bool R => 3 * (decimal)X(1) == 1m; [Cost] decimal C => (decimal)X(1) / 3 * 6;", 1)]
    [InlineData("[Constraint] bool R => X(1) >= 1 && X(2) <= double.PositiveInfinity;", 1)]
    [InlineData(
        """
            [Variable] private partial bool On { get; }
            [Constraint] bool R => X(1) + 1e12 * (On ? 0 : 1) >= 0.3;
            [Cost] double C => 1e12 * (On ? 0 : 1) + X(2);
            """,
        0.3
    )]
    [InlineData(
        """
            [Variable(Min = 2, Max = 900, OrZero = true)] private partial double Lot { get; }
            [Constraint] bool R => Lot >= 1;
            [Cost] double C => Lot > 0 ? 3 + Lot : 0;
            """,
        5
    )]
    [InlineData(
        """
            [Variable(Min = 0)] private partial int N { get; }
            [Constraint] bool R => 500_000_000 * N / 1e9 >= 1 && N <= 4;
            [Cost] double C => 500_000_000 * N / 1e9;
            """,
        1
    )]
    [InlineData(
        """
            [Variable(Min = 0, Max = 9)] private partial uint N(int i);
            [Constraint] bool R => N(1) >= N(2) && N(2) >= 2;
            [Constraint] bool Near => N(1) - N(2) <= 3;
            [Cost] double C => N(1) - N(2) + 1.0 * N(1);
            """,
        2
    )]
    [InlineData(
        """
            [Constraint] bool R => X(1) >= 1 && X(2) >= 2 && X(3) == 0.1 * X(1) + 0.1 * X(2);
            [Cost] double C => Costs.Setup(50, 0.1 * X(1) + 0.1 * X(2) - X(3));
            """,
        5.9
    )]
    [InlineData(
        """
            double Others => Items.Sum(i => 0.1 * X(i)) - 0.1 * X(1) - 0.1 * X(2);
            [Constraint] bool R => X(1) >= 1 && X(2) >= 2;
            [Cost] double C => Costs.Setup(50, Others) + Costs.Setup(7, Others - 0.1 * X(3));
            """,
        5
    )]
    [InlineData(
        """
            [Constraint] bool R => X(1) >= X(2) + 1;
            double Net => X(1) - X(2);
            [Cost] double C => Net > 0 ? 3 + Math.Sqrt(Net) : 0;
            [Cost] double E => Net != 0 ? 3 : 0;
            [Cost] double D => Math.Log(X(1) - X(2));
            """,
        8
    )]
    [InlineData(
        """
            [Concave] static double F(double x) => x < 1 ? throw new ArgumentException("Too small.") : Math.Log(x);
            [Constraint] bool R => X(1) - X(2) >= 1;
            [Cost] double C => F(X(1) - X(2));
            """,
        1
    )]
    [InlineData(
        """
            [Constraint] bool R => 0.7 * X(1) >= 2.1;
            [Cost] double C => Costs.AllUnits(0.7 * X(1), (0, 20), (2.1, 10));
            """,
        24
    )]
    public void It_solves_and_its_plan_passes_a_recheck(string members, double optimum)
    {
        var (plan, check) = BareModel.Evaluate<(Solution, PlanCheck)>(
            Frame + members,
            "var plan = model.Solve(new() { Gap = 1e-7 }); return ((Solution)plan, model.Recheck(plan));"
        );
        Assert.Equal(SolveStatus.Solved, plan.Status);
        Assert.Equal(optimum, plan.Objective, 1e-5);
        Assert.Empty(check.Violations);
    }

    [Theory]
    [InlineData("[Constraint] bool R => Items.Sum(X) >= 13;")]
    [InlineData("[Variable(Min = 0.2, Max = 0.8)] private partial int N { get; } [Cost] double C => N;")]
    public void An_infeasible_model_keeps_its_verdict(string members) =>
        Assert.Equal(
            SolveStatus.Infeasible,
            BareModel.Evaluate<SolveStatus>(Frame + members, "return model.Solve().Status;")
        );

    [Theory]
    [InlineData("[Cost] double C => Next() * X(1);", "C: ")]
    [InlineData("[Gain] double C(int i) => Next() * Math.Sqrt(X(i));", "C[1]: ")]
    [InlineData("[Constraint] bool R => X(1) == Next();", "R: ")]
    [InlineData(
        "[Constraint] bool R => Reaches(X(1), Next()); static bool Reaches(double a, double b) => a >= b;",
        "R: "
    )]
    public void Data_that_changes_between_calls_is_refused(string members, string start)
    {
        var error = Assert.Throws<ModelException>(() =>
            BareModel.Evaluate<object>(
                Frame + "int _calls; double Next() => ++_calls > 1 ? 3 : 2;" + members,
                "return model.SolveAsync().GetAwaiter().GetResult();"
            )
        );
        Assert.StartsWith(start + "its code gives", error.Message);
    }

    [Theory]
    [InlineData("X(1) + 1e9 * (On ? 1 : 0) >= 1e9 + Need")]
    [InlineData("X(1) + 1e14 * (On ? 1 : 0) >= 1e14 + Need")]
    [InlineData("Same(0.1 * X(1), 0.1 * Need)")]
    [InlineData("X(1) == Need")]
    public void A_recheck_sees_a_small_change_in_the_data(string rule) =>
        Assert.Equal(
            ["R"],
            BareModel
                .Evaluate<PlanCheck>(
                    Frame
                        + "public double Need = 2; [Variable] private partial bool On { get; }"
                        + $"[Constraint] bool R => {rule};",
                    "var plan = model.Solve(); model.Need = 2.25; return model.Recheck(plan);"
                )
                .Violations
        );
}
