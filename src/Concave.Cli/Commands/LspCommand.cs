using System.CommandLine;
using Concave.Cli.LanguageServer;

namespace Concave.Cli.Commands;

internal static class LspCommand
{
    public static Command Create(Terminal terminal, CancellationToken interrupt)
    {
        var command = new Command("lsp", "Run the language server for an editor, on standard input and output.")
        {
            new Option<bool>("--stdio") { Description = "Changes nothing. Some editors always pass it." },
        };
        command.SetAction(_ =>
        {
            var serving = Server.RunAsync(Console.OpenStandardInput(), terminal.OutBytes, terminal.Error, interrupt);
            return serving.GetAwaiter().GetResult();
        });
        return command;
    }
}
