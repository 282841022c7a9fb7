using Concave.Tests.Support;

namespace Concave.Tests.Cli;

public sealed class ApproximationCommandTests
{
    [Theory]
    [InlineData("minimal", 25)]
    [InlineData("grid", 350)]
    public void Approximate_gives_tangents_as_json(string method, int count)
    {
        using var culture = new Culture("de-DE");
        var json = Tool.Run(
            "approximate",
            "sqrt(x)",
            "--from",
            "1",
            "--to",
            "1e6",
            "--epsilon",
            "0.01",
            "--method",
            method,
            "--json"
        ).Json;
        Assert.Equal(count, json.GetProperty("pieces").GetArrayLength());
        Assert.Equal(
            ["from", "to", "intercept", "slope"],
            json.GetProperty("pieces")[0].EnumerateObject().Select(field => field.Name)
        );
        Assert.InRange(json.GetProperty("error").GetDouble(), 0, 0.01);
    }

    [Theory]
    [InlineData("-x^2 + 30", "-5", "-1.5", 0, "")]
    [InlineData("4", "0", "1", 0, "")]
    [InlineData("2 * x^1.5", "0", "1", 1, "expression(1,5): error CCV101")]
    [InlineData("sqrt(y)", "0", "1", 1, "expression(1,6): error CCV002")]
    [InlineData("sqrt(x", "0", "1", 1, "expression(1,7): error CCV001")]
    [InlineData("", "0", "1", 1, "expression(1,1): error CCV001")]
    [InlineData("x cost c = x", "0", "1", 1, "expression(1,8): error CCV001")]
    [InlineData("log(x)", "0", "1", 1, "expression(1,")]
    [InlineData("allunits(x, [0: 10, 5: 8])", "0", "9", 1, "error: expression: 'allunits' is not concave")]
    [InlineData("sqrt(x)", "2", "1", 2, "error: --from must not be above --to")]
    [InlineData("sqrt(x)", "0,5", "1", 2, "error: --from needs a number")]
    public void Approximate_says_where_and_what_is_wrong(
        string expression,
        string from,
        string to,
        int exitCode,
        string error
    )
    {
        var run = Tool.Run("approximate", expression, "--from", from, "--to", to, "--epsilon", "0.01");
        Assert.StartsWith(error, run.Error);
        Assert.Equal(exitCode, run.ExitCode);
    }

    [Fact]
    public void Check_shows_the_widest_ranges_with_their_source_and_pieces()
    {
        var run = Run(
            "var x[i in 1..2000] >= 1 cost c[i in 1..2000] = sqrt(x[i]) constraint most[i in 1..2000]: "
                + "2 * x[i] <= 1000 * i",
            "check"
        );
        Assert.Matches(@"c\[2000\] +\[1, 1000000\] +single constraints +25 +350\s+\.\.\. and 1995 more", run.Out);
        Assert.Contains("U(A,b)", run.Out);
        Assert.InRange(run.Out.Split('\n').Length, 1, 20);
    }

    [Fact]
    public void Check_explains_an_infeasible_model()
    {
        var run = Run("var x in [0, 1] cost c = sqrt(x) constraint need: x >= 2", "check");
        Assert.Equal(3, run.ExitCode);
        Assert.Contains("need", run.Error);
    }

    [Theory]
    [InlineData("m.txt", 2, "--to needs a file that ends in .mps or .lp")]
    [InlineData("absent/m.lp", 1, "absent/m.lp: its folder does not exist")]
    public void Export_refuses_a_file_that_it_cannot_write(string file, int exitCode, string error)
    {
        var run = Run("var x in [0, 1] cost c = sqrt(x)", "export", "--to", file);
        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(error, run.Error);
    }

    private static Tool Run(string model, string command, params string[] options)
    {
        using var folder = new TempFolder(("m.concave", model));
        return Tool.Run([command, folder["m.concave"], .. options]);
    }
}
