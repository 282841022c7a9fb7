using System.Text.Json;
using Concave.Cli;

namespace Concave.Tests.Support;

/// <summary>One run of a program. The static methods run the command line, in this process.</summary>
internal sealed record Tool(int ExitCode, string Out, string Error)
{
    public JsonElement Json => JsonDocument.Parse(Out).RootElement;

    public double Objective =>
        ExitCode == 0 ? Json.GetProperty("objective").GetDouble() : throw new InvalidOperationException(Error + Out);

    public static Tool Run(params string[] args) => Run(CancellationToken.None, args);

    public static Tool Run(CancellationToken interrupt, params string[] args)
    {
        using StringWriter output = new() { NewLine = "\n" },
            error = new() { NewLine = "\n" };
        var code = CommandLine.Run(args, new(output, error), interrupt);
        return new(code, output.ToString(), error.ToString());
    }

    /// <summary>Solves a model with its files, and strips their folder from the messages.</summary>
    public static Tool Solve(string model, (string Name, string Text)[]? files = null, params string[] options)
    {
        using var folder = new TempFolder([("model.concave", model), .. files ?? []]);
        var run = Run([
            "solve",
            folder["model.concave"],
            "--json",
            "--gap",
            "1e-6",
            .. options.Select(option => File.Exists(folder[option]) ? folder[option] : option),
        ]);
        return run with
        {
            Error = run.Error.Replace(folder.Path + Path.DirectorySeparatorChar, "").Replace(folder.Path, "FOLDER"),
        };
    }
}
