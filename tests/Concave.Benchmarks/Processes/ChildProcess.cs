using System.Diagnostics;
using Concave.Benchmarks.Storing;

namespace Concave.Benchmarks.Processes;

/// <summary>
/// Runs a measurement in a fresh process, so that it pays for its own compilation and has its own peak memory, and can
/// be killed: on large programs, SCIP overruns its own time limit by minutes.
/// </summary>
internal sealed class ChildProcess : IDisposable
{
    public const string Flag = "--child";

    /// <summary>The line with which a peer says that it has its problem, and starts to solve it.</summary>
    public const string StartMark = "benchmark: started";

    /// <summary>What stands before the result, as solvers print lines of their own.</summary>
    public const string ResultMark = "benchmark: result ";

    private const long MostBytes = 6_000_000_000;

    // What a job may take beyond its cap to read its data, and a peer to be given its form of the problem.
    private const double LoadingSeconds = 120;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);

    private readonly Stopwatch _wall = Stopwatch.StartNew();
    private readonly Request _request;
    private readonly Process _process;
    private volatile Stopwatch? _solving;
    private volatile string? _resultLine;

    private ChildProcess(string job, Request request)
    {
        _request = request;
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string[] args = [typeof(ChildProcess).Assembly.Location, Flag, job, .. request.ToArguments()];
        var start = new ProcessStartInfo(host, args) { RedirectStandardOutput = true };

        // A killed runtime would leave its debugger's pipes in the temporary folder.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => Hear(line.Data ?? "");
        _process.BeginOutputReadLine();
    }

    /// <summary>A job that overruns its time or its memory has no plan.</summary>
    /// <exception cref="JobFailedException">The job broke, other than inside a peer's solver.</exception>
    public static Result Run(string job, Request request, CancellationToken interrupt)
    {
        using var child = new ChildProcess(job, request);
        var overrun = child.Watch(interrupt);
        return overrun is null ? child.Collect(interrupt) : Killed(overrun);
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private static Result Killed(string reason) => new(Ending.NoPlan) { Killed = reason };

    private void Hear(string line)
    {
        if (line == StartMark)
        {
            _solving = Stopwatch.StartNew();
        }
        else if (line.StartsWith(ResultMark, StringComparison.Ordinal))
        {
            _resultLine = line[ResultMark.Length..];
        }
    }

    /// <summary>Waits until the process ends, or else names the limit that it has overrun.</summary>
    private string? Watch(CancellationToken interrupt)
    {
        while (!_process.WaitForExit(Poll))
        {
            interrupt.ThrowIfCancellationRequested();
            if (ResidentBytes() > MostBytes)
            {
                return "memory";
            }

            if (_solving?.Elapsed.TotalSeconds > _request.Deadline)
            {
                return "time";
            }

            if (_solving is null && _wall.Elapsed.TotalSeconds > _request.Deadline + LoadingSeconds)
            {
                throw new JobFailedException($"It was killed after {_wall.Elapsed.TotalSeconds:F0} s with no word.");
            }
        }

        return null;
    }

    private long ResidentBytes()
    {
        try
        {
            _process.Refresh();
            return _process.WorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }

    private Result Collect(CancellationToken interrupt)
    {
        // Only the wait without a limit also waits for the last of the output.
        _process.WaitForExit();
        if (_resultLine is not null)
        {
            var result = ResultLine.Parse(_resultLine).Result.With(Figure.Wall, _wall.Elapsed.TotalSeconds);
            return result[Figure.Seconds] > _request.Deadline ? Killed("time") : result;
        }

        // Ctrl-C reaches the child too, and may do so first. That is no crash.
        interrupt.WaitHandle.WaitOne(Poll);
        interrupt.ThrowIfCancellationRequested();
        return _solving is null
            ? throw new JobFailedException($"It ended with exit code {_process.ExitCode} and no result.")
            : Killed("crash");
    }
}
