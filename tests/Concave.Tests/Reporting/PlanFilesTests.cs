using Concave.Tests.Support;

namespace Concave.Tests.Reporting;

public class PlanFilesTests
{
    [Fact]
    public void Names_that_differ_only_in_case_get_their_own_files()
    {
        using var folder = new TempFolder(("model.concave", "var x in [1, 2] var X in [3, 4] cost c = x + X"));
        Solve(folder);
        Assert.Equal(
            ("value\n1\n", "value\n3\n"),
            (File.ReadAllText(folder["x.csv"]), File.ReadAllText(folder["X-plan.csv"]))
        );
        Assert.Equal(new byte[] { 0xEF, 0xBB, 0xBF }, File.ReadAllBytes(folder["x.csv"])[..3]);
    }

    [Fact]
    public void Formulas_stay_text_and_a_key_named_value_keeps_its_column()
    {
        using var folder = new TempFolder(
            ("model.concave", "table T(key value) var x[t in T] in [-1, 2] cost c[t in T] = x[t]"),
            ("T.csv", "value\n+a\n-b\n@c\n")
        );
        Solve(folder);
        Assert.Equal("value,value-plan\n'+a,-1\n'-b,-1\n'@c,-1\n", File.ReadAllText(folder["x.csv"]));
    }

    [Fact]
    public void A_file_that_cannot_be_written_is_refused_before_solving()
    {
        using var folder = new TempFolder(("model.concave", "var x in [1, 2] cost c = x"));
        Directory.CreateDirectory(folder["c.csv"]);
        var run = Solve(folder);
        Assert.Equal((1, "", false), (run.ExitCode, run.Out, File.Exists(folder["x.csv"])));
        Assert.Contains("c.csv: this is a folder", run.Error);
    }

    [Fact]
    public void An_earlier_plan_is_kept_with_a_warning_when_there_is_no_new_one()
    {
        using var folder = new TempFolder(("model.concave", "var x in [0, 1] cost c = x constraint big: x >= 2"));
        Assert.DoesNotContain("not from this run", Solve(folder).Error);
        File.WriteAllText(folder["x.csv"], "value\n1\n");
        Assert.Contains("not from this run", Solve(folder).Error);
        Assert.Equal("value\n1\n", File.ReadAllText(folder["x.csv"]));
    }

    private static Tool Solve(TempFolder folder) => Tool.Run("solve", folder["model.concave"], "--out", folder.Path);
}
