using Concave.Tests.Support;

namespace Concave.Tests.Cli;

public class NewCommandTests
{
    [Theory]
    [InlineData("orders", "orders/orders.concave", "Orders")]
    [InlineData("orders/", "orders/orders.concave", "Orders")]
    [InlineData("orders.concave", "orders/orders.concave", "Orders")]
    [InlineData("plans/next-year", "plans/next-year/next-year.concave", "NextYear")]
    [InlineData("2030 plan", "2030 plan/2030 plan.concave", "Model2030Plan")]
    [InlineData("if", "if/if.concave", "If")]
    [InlineData("suppliers", "suppliers/suppliers.concave", "Suppliers")]
    [InlineData("zürich", "zürich/zürich.concave", "Zürich")]
    [InlineData("+", "+/+.concave", "Model")]
    public async Task Any_name_gives_a_model_that_solves_and_compiles(string name, string file, string model)
    {
        using var folder = new TempFolder();
        Assert.Equal(0, Tool.Run("new", folder[name]).ExitCode);
        var text = File.ReadAllText(folder[file]);
        Assert.Contains($"\nmodel {model}\n", text);
        Assert.Equal(10_500, Tool.Run("solve", folder[file], "--json").Objective, 1e-6);
        await new UserProject(("new.concave", text)).AssertClean();
    }

    [SkippableFact]
    public void The_next_command_can_be_pasted_into_a_shell()
    {
        Skip.If(OperatingSystem.IsWindows());
        using var folder = new TempFolder();
        Assert.EndsWith(
            $"  concave solve '{folder.Path}/it'\\''s/it'\\''s.concave'\n",
            Tool.Run("new", folder["it's"]).Out
        );
    }

    [Theory]
    [InlineData("", "already exists")]
    [InlineData("mine", "already exists")]
    [InlineData("mine/below", "cannot be made")]
    [InlineData("a\nb", "cannot name a folder")]
    public void Nothing_is_overwritten(string name, string cause)
    {
        using var folder = new TempFolder(("mine", "kept"));
        var run = Tool.Run("new", folder[name]);
        Assert.Equal(1, run.ExitCode);
        Assert.Contains(cause, run.Error);
        Assert.Equal("kept", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(folder.Path))));
    }
}
