using System.Diagnostics;
using System.Globalization;
using Concave.Tests.Support;

namespace Concave.Tests.Data;

public class InterruptedReadingTests
{
    // Only so that a failure does not hang the run.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    [SkippableFact]
    public async Task Ctrl_C_ends_a_command_that_is_reading_its_data()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It needs a named pipe and GNU env.");
        using var folder = new TempFolder(("model.concave", Shipping.Model));
        await Run("mkfifo", folder["data.json"]);

        // A test run in the background would pass on that it ignores the signal.
        var tool = Path.Combine(AppContext.BaseDirectory, "Concave.Cli.dll");
        string[] solve = ["dotnet", tool, "solve", folder["model.concave"], "--data", folder["data.json"]];
        using var command = Process.Start("env", ["--default-signal=INT", .. solve]);

        // The pipe opens once the command reads from it, and then keeps the command waiting.
        using var pipe = await Task.Run(() =>
                new FileStream(folder["data.json"], FileMode.Open, FileAccess.Write, FileShare.ReadWrite)
            )
            .WaitAsync(Patience);
        await Run("sh", "-c", string.Create(CultureInfo.InvariantCulture, $"kill -INT {command.Id}"));
        await command.WaitForExitAsync().WaitAsync(Patience);
        Assert.Equal(130, command.ExitCode);
    }

    private static async Task Run(string program, params string[] arguments)
    {
        using var process = Process.Start(program, arguments);
        await process.WaitForExitAsync();
    }
}
