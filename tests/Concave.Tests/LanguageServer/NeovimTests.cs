using System.Diagnostics;
using Concave.Cli;
using Concave.Tests.Support;

namespace Concave.Tests.LanguageServer;

public class NeovimTests
{
    [SkippableFact]
    public async Task Neovim_shows_an_error_while_typing_and_drops_it_once_corrected()
    {
        var neovim = Programs.Require("nvim");
        using var folder = new TempFolder(
            (
                "model.concave",
                "table Sites(key name, scale >= 0)\nvar x in [0, 16]\ncost total[s in Sites] = s.scale * x\n"
            )
        );
        var start = new ProcessStartInfo(
            neovim,
            ["--headless", "--clean", "-n", folder["model.concave"], "-c", "lua dofile(vim.env.SCRIPT)"]
        )
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment =
            {
                ["SCRIPT"] = Repository.Path("tests", "Concave.Tests", "LanguageServer", "neovim.lua"),
                ["CONCAVE_DLL"] = typeof(CommandLine).Assembly.Location,
                ["XDG_CACHE_HOME"] = folder.Path,
                ["XDG_STATE_HOME"] = folder.Path,
            },
        };

        using var process = Process.Start(start)!;
        try
        {
            Assert.Equal(
                """
                error CCV101 x^1.5
                hover `x^0.5` is **concave**, with values in [0, 4].
                definition 1
                columns name scale
                exit 0

                """,
                await process.StandardOutput.ReadToEndAsync().WaitAsync(Editor.Patience),
                ignoreLineEndingDifferences: true
            );
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}
