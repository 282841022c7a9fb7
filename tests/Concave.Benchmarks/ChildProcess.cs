using System.Diagnostics;
using System.Text.Json;
using Concave.Benchmarks.Peers;
using Concave.Benchmarks.Suites;
using Concave.Cli;

namespace Concave.Benchmarks;

/// <summary>
/// Runs each measurement in a fresh process, so that it pays for its own compilation and has its own peak memory.
/// </summary>
internal static class ChildProcess
{
    public const string Flag = "--child";

    private static readonly Dictionary<string, Action<string[]>> Jobs = new()
    {
        ["concave"] = args => CommandLine.Run(args, new(Console.Out, Console.Error)),
        ["scip"] = GlobalScip.Serve,
        ["strong-mip"] = StrongMip.Serve,
        ["grid"] = PaperGrid.Serve,
        ["build-interpreted"] = BuildSuite.Interpreted,
        ["build-generated"] = BuildSuite.Generated,
    };

    /// <summary>Runs a job, which prints one line of JSON.</summary>
    public static Measurement Run(string job, params IEnumerable<string> args)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(
            new ProcessStartInfo(Environment.ProcessPath!, [Flag, job, .. args]) { RedirectStandardOutput = true }
        )!;
        var lines = process
            .StandardOutput.ReadToEnd()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        process.WaitForExit();
        return lines is [.., var json, var peak] && long.TryParse(peak, out var bytes)
            ? new(JsonDocument.Parse(json).RootElement, clock.Elapsed.TotalSeconds, bytes / 1e6)
            : throw new InvalidOperationException(
                $"'{job} {string.Join(" ", args)}' failed with exit code {process.ExitCode}."
            );
    }

    public static void Serve(string job, string[] args)
    {
        Jobs[job](args);
        Exit();
    }

    /// <summary>Reports the peak memory, and ends the process whatever is still running.</summary>
    public static void Exit()
    {
        using var self = Process.GetCurrentProcess();
        Console.WriteLine(self.PeakWorkingSet64);
        self.Kill();
    }
}

/// <summary>What a job printed, the time from its start to its exit, and its peak resident memory.</summary>
internal sealed record Measurement(JsonElement Json, double WallSeconds, double PeakMegabytes)
{
    public double Seconds => Number("seconds");

    /// <summary>NaN for null.</summary>
    public double Number(string name) =>
        Json.GetProperty(name) is { ValueKind: JsonValueKind.Number } value ? value.GetDouble() : double.NaN;
}
