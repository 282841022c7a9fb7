using System.Globalization;
using Concave.Tests.Support;

namespace Concave.Tests.Cli;

public class CommandTests
{
    private static readonly string Warehouses = Repository.ExampleModel("warehouses");

    public static TheoryData<string> Cases =>
        [
            .. Directory
                .EnumerateFiles(Repository.Path("tests", "Concave.Tests", "Cases"))
                .Select(file => Path.GetFileName(file))
                .Order(),
        ];

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_case_gives_what_its_first_line_expects(string name) =>
        AssertExpected(Repository.Path("tests", "Concave.Tests", "Cases", name));

    [Theory]
    [MemberData(nameof(Repository.Examples), MemberType = typeof(Repository))]
    public void An_example_is_solved_and_its_terms_add_up(string name)
    {
        var run = Tool.Run("solve", Repository.ExampleModel(name), "--json");
        Assert.Equal(("", "solved"), (run.Error, run.Json.GetProperty("status").GetString()));
        Assert.InRange(run.Json.GetProperty("gap").GetDouble(), 0, 0.001);
        Assert.Equal(
            run.Objective,
            run.Json.GetProperty("terms").EnumerateObject().Sum(term => term.Value.GetDouble()),
            1e-6
        );
    }

    [Fact]
    public void Json_lists_non_zero_values_by_flattened_key()
    {
        var run = Tool.Solve(
            "table A(key name) table B(key a: A, key n: int) var x[b in B, t in 1..2] in [t - 1, "
                + "5] var y in [2, 3] gain g = y cost c = sum(x[b, t] for b in B, t in 1..2)",
            [("A.csv", "name\n\"Zürich, Nord\"\n"), ("B.csv", "a,n\n\"Zürich, Nord\",7\n")]
        );
        Assert.Equal(("maximize", 2), (run.Json.GetProperty("sense").GetString(), run.Objective));
        Assert.Equal(
            """{"x":[{"key":["Zürich, Nord",7,2],"value":1}],"y":[{"key":[],"value":3}]}""",
            run.Json.GetProperty("variables").GetRawText()
        );
    }

    [Fact]
    public void The_summary_shows_result_terms_and_plan() =>
        Assert.Matches(
            @"(?s)^Warehouses: solved.*Cost +126703.37.*Proven bound.*Gap.*haulage +64355.*ship\[Daventry, London\] +520",
            Tool.Run("solve", Warehouses).Out
        );

    [Fact]
    public void An_interrupt_before_any_plan_is_unknown()
    {
        var run = Tool.Run(new CancellationToken(canceled: true), "solve", Warehouses, "--json");
        Assert.Equal((4, "unknown"), (run.ExitCode, run.Json.GetProperty("status").GetString()));
    }

    [Theory]
    [InlineData]
    [InlineData("solve")]
    [InlineData("solv", "a.concave")]
    [InlineData("solve", "--fast")]
    [InlineData("solve", "a.concave", "--gap", "0,1")]
    [InlineData("solve", "a.concave", "--gap")]
    [InlineData("solve", "a.concave", "--time-limit", "-1")]
    [InlineData("solve", "a.concave", "--threads", "0")]
    [InlineData("solve", "a.concave", "--engine", "1")]
    [InlineData("solve", "a.concave", "--set", "exponent")]
    public void Wrong_usage_exits_2(params string[] args)
    {
        var run = Tool.Run(args);
        Assert.Equal((2, ""), (run.ExitCode, run.Out));
        Assert.StartsWith("error: ", run.Error);
    }

    [Theory]
    [InlineData("exponant=1", "error: --set exponant: the model has no such parameter. Did you mean 'exponent'?\n")]
    [InlineData("exponent=1.6", "error: --set exponent: 1.6 is outside the declared range (in [0, 1]).\n")]
    public void A_bad_setting_is_a_data_error(string setting, string message) =>
        Assert.Equal(new(1, "", message), Tool.Run("solve", Warehouses, "--set", setting));

    [Fact]
    public void A_missing_model_exits_1() =>
        Assert.Equal(
            new(1, "", "error: absent.concave: there is no such file.\n"),
            Tool.Run("check", "absent.concave")
        );

    [Fact]
    public void Check_marks_the_blamed_text()
    {
        using var folder = new TempFolder(("m.concave", "var x in [0, 1]\ncost c = 2 * x^1.5\n"));
        var run = Tool.Run("check", folder["m.concave"]);
        Assert.Equal(1, run.ExitCode);
        Assert.EndsWith("    cost c = 2 * x^1.5\n                 ^^^^^\n", run.Error);
    }

    [Fact]
    public void Check_counts_bounds_that_constraints_give()
    {
        using var folder = new TempFolder(
            (
                "m.concave",
                "var x in [0, 9] var y in [0, 9] param need default 5 cost c = log(x) + y constraint n: x + y >= need"
            )
        );
        Assert.Contains("c: log needs an argument above 0", Tool.Run("check", folder["m.concave"]).Error);
        Assert.Equal(0, Tool.Run("check", folder["m.concave"], "--set", "need=10").ExitCode);
    }

    internal static void AssertExpected(string path)
    {
        var expected = File.ReadLines(path).First()["# expect: ".Length..];
        var run = Tool.Run("solve", path, "--json", "--gap", "1e-4", "--time-limit", "60");
        if (expected is "refused")
        {
            Assert.Equal(1, run.ExitCode);
            return;
        }

        if (expected is "infeasible" or "unbounded")
        {
            Assert.Equal((3, expected), (run.ExitCode, run.Json.GetProperty("status").GetString()));
            return;
        }

        var optimum = double.Parse(expected, CultureInfo.InvariantCulture);
        Assert.Equal(optimum, run.Objective, (1.1e-4 * Math.Abs(optimum)) + 1e-6);
        Assert.Equal("solved", run.Json.GetProperty("status").GetString());
        var sign = run.Json.GetProperty("sense").GetString() == "maximize" ? -1 : 1;
        var excess = sign * (run.Json.GetProperty("bound").GetDouble() - optimum);
        Assert.InRange(excess, double.MinValue, 1e-6 * Math.Max(1, Math.Abs(optimum)));
    }
}
