using System.CommandLine;
using System.Diagnostics;
using Concave.Cli.Interpreting;
using Concave.Cli.Output;
using Concave.Data;
using Concave.Files;
using Concave.Language.Model;
using Concave.Reporting;

namespace Concave.Cli.Commands;

internal static class SolveCommand
{
    // Past this, a TimeSpan overflows; no one waits so long.
    private const double MostSeconds = 1e9;

    public static Command Create(Terminal terminal, CancellationToken interrupt)
    {
        var command = new Command("solve", "Find a plan, with its true cost and a proven bound.");
        var input = new ModelInput(command);
        var gap = Options.Number(
            "--gap",
            "G",
            "The relative gap at which to stop. The default is 0.001.",
            value => value >= 0,
            "a number of 0 or more, such as 0.001"
        );
        var timeLimit = Options.Number(
            "--time-limit",
            "SECONDS",
            "Stop after this long, with the best plan so far.",
            value => value >= 0,
            "a number of seconds"
        );
        var threads = Options.Number(
            "--threads",
            "N",
            "The most threads to use.",
            value => value is >= 1 and <= 4096 && double.IsInteger(value),
            "a whole number of 1 or more"
        );
        var engine = Options.Choice<EngineChoice>(
            "--engine",
            "Which engine to use. By default, the fastest that fits."
        );
        var json = Options.Json();
        var folder = new Option<string>("--out")
        {
            Description = "Write a CSV file for each variable, cost and table of routes.",
            HelpName = "FOLDER",
        };
        var report = new Option<string>("--report")
        {
            Description = "Write the answer as one HTML page.",
            HelpName = "FILE.html",
        };
        report.Validators.Add(result =>
        {
            if (
                result.Tokens is [{ Value: var path }]
                && Path.GetExtension(path).ToUpperInvariant() is not (".HTML" or ".HTM")
            )
            {
                result.AddError($"--report needs a file whose name ends in .html, but got '{path}'.");
            }
        });
        Array.ForEach<Option>([gap, timeLimit, threads, engine, json, folder, report], command.Add);
        command.SetAction(parsed =>
        {
            var defaults = new SolveOptions();
            var options = new SolveOptions
            {
                Gap = parsed.GetValue(gap) ?? defaults.Gap,
                TimeLimit = parsed.GetValue(timeLimit) is { } seconds
                    ? TimeSpan.FromSeconds(Math.Min(seconds, MostSeconds))
                    : null,
                Threads = (int?)parsed.GetValue(threads) ?? defaults.Threads,
                Engine = parsed.GetValue(engine),
            };

            if (Read(input, parsed, terminal, options) is not var (model, data))
            {
                return ExitCode.BadInput;
            }

            var outFolder = parsed.GetValue(folder);
            var reportFile = parsed.GetValue(report);
            var files = outFolder is null ? null : new PlanFiles(model, outFolder);
            if (reportFile is not null)
            {
                AtomicFile.Check(reportFile);
            }

            var clock = Stopwatch.StartNew();
            var problem = Interpreter.Build(model, data);
            Solution solution;
            using (var progress = terminal.IsLive ? new ProgressLine(terminal.Error) : null)
            {
                solution = Solution.Find(problem, clock.Elapsed, options, progress, interrupt);
            }

            if (parsed.GetValue(json))
            {
                JsonLine.Write(terminal.Out, writer => SolutionJson.Write(writer, solution));
                solution.Explanation.ToList().ForEach(line => terminal.Error.WriteLine(Terminal.Printable(line)));
            }
            else
            {
                Summary.Write(model.Name, solution, terminal.Out);
            }

            if (solution.HasPlan)
            {
                files?.Write(solution);
            }
            else if (files is { AnyExists: true })
            {
                terminal.Error.WriteLine(
                    Terminal.Printable(
                        $"warning: {outFolder}: there is no plan to write, so the files there are not from this run."
                    )
                );
            }

            if (reportFile is not null)
            {
                solution.WriteReport(reportFile, model.Name);
            }

            return ExitCode.Of(solution.Status);
        });
        return command;
    }

    private static (BoundModel Model, DataSet Data)? Read(
        ModelInput input,
        ParseResult parsed,
        Terminal terminal,
        SolveOptions options
    )
    {
        using var rehearsal = new Rehearsal(options);
        return input.ReadModel(parsed, terminal) is { } model ? (model, input.ReadData(parsed, model)) : null;
    }
}
