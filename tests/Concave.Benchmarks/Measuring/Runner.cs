using System.Collections.Concurrent;
using Concave.Benchmarks.Instances;
using Concave.Benchmarks.Processes;
using Concave.Benchmarks.Storing;
using Concave.Benchmarks.Writing;

namespace Concave.Benchmarks.Measuring;

/// <summary>
/// Runs trials and saves each result as it comes: first all of Concave's, one at a time, and then those of the peers
/// that are needed, side by side.
/// </summary>
internal sealed class Runner(Arguments arguments, ResultStore store, Action save)
{
    private const int PeersAtOnce = 2;

    private readonly Lock _recording = new();
    private readonly List<Trial> _waitingPeers = [];
    private readonly List<string> _setbacks = [];
    private readonly List<string> _failures = [];

    public static string OrToolsVersion { get; } =
        typeof(Google.OrTools.LinearSolver.Solver).Assembly.GetName().Version!.ToString(3);

    /// <summary>The figures that are clearly worse than those that they replaced.</summary>
    public IReadOnlyList<string> Setbacks => _setbacks;

    /// <summary>Runs that broke, and answers that contradict each other.</summary>
    public IReadOnlyList<string> Failures => _failures;

    public void Run(IEnumerable<Trial> trials, CancellationToken interrupt)
    {
        var cases = trials
            .Where(trial => trial.Case.Make is not null)
            .DistinctBy(trial => trial.Key)
            .GroupBy(trial => trial.Case.Name);
        try
        {
            foreach (var ofCase in cases)
            {
                RunCase([.. ofCase], interrupt);
            }

            RunPeers(interrupt);
        }
        catch (OperationCanceledException)
        {
            Console.WriteLine("Interrupted.");
        }
    }

    private void RunCase(List<Trial> trials, CancellationToken interrupt)
    {
        interrupt.ThrowIfCancellationRequested();
        var subject = trials[0].Case;
        using var instance = subject.Make!();
        var input = instance.Fingerprint();
        foreach (var trial in trials)
        {
            if (trial.Solver.Role == Role.Peer)
            {
                ConsiderPeer(trial, input);
            }
            else if (trial.Solver.Role == Role.Literature || arguments.RunsConcave)
            {
                Measure(trial, instance, input, interrupt);
            }
        }

        _failures.AddRange(CrossCheck.Contradictions(subject, input, store));
    }

    private void ConsiderPeer(Trial trial, string input)
    {
        var stored = store.Find(trial.Key);
        var applies = stored?.Input == input && stored.OrTools == OrToolsVersion;
        if (stored is not null && stored.IsOutdated == applies)
        {
            // The old figure stays on the page until a new one replaces it, and must not pass for current.
            store.Put(trial.Key, stored with { IsOutdated = !applies });
            save();
        }

        if (arguments.Peers == PeerRuns.All || (arguments.Peers == PeerRuns.WhereNeeded && !applies))
        {
            _waitingPeers.Add(trial);
        }
    }

    private void RunPeers(CancellationToken interrupt)
    {
        if (_waitingPeers.Count > 0)
        {
            var minutes = Math.Ceiling(_waitingPeers.Sum(trial => trial.Cap) / PeersAtOnce / 60);
            Console.WriteLine($"Runs of peers: {_waitingPeers.Count}, about {minutes} min if all reach their caps.");
        }

        var oneByOne = Partitioner.Create(_waitingPeers, EnumerablePartitionerOptions.NoBuffering);
        var options = new ParallelOptions { MaxDegreeOfParallelism = PeersAtOnce, CancellationToken = interrupt };
        Parallel.ForEach(oneByOne, options, trial =>
        {
            using var instance = trial.Case.Make!();
            var input = instance.Fingerprint();
            Measure(trial, instance, input, interrupt);
            lock (_recording)
            {
                _failures.AddRange(CrossCheck.Contradictions(trial.Case, input, store));
            }
        });
    }

    private void Measure(Trial trial, Instance instance, string input, CancellationToken interrupt)
    {
        var name = $"{trial.Case.Name}, {trial.Solver.Name}";
        try
        {
            var result = trial.Solver.Measure(trial, instance, interrupt) with
            {
                Input = input,
                OrTools = trial.Solver.Role == Role.Peer ? OrToolsVersion : null,
            };
            Record(name, trial, result);
        }
        catch (JobFailedException error)
        {
            // One broken run must not cost the rest of an hour's measuring.
            lock (_recording)
            {
                Console.WriteLine($"{name}: failed");
                _failures.Add($"{name}: {error.Message}");
            }
        }
    }

    private void Record(string name, Trial trial, Result result)
    {
        lock (_recording)
        {
            var replaced = store.Find(trial.Key);
            store.Put(trial.Key, result);
            save();
            if (trial.Solver.Role == Role.Literature)
            {
                return;
            }

            var remark = result.Killed is null ? "" : $" (killed: {result.Killed})";
            Console.WriteLine($"{name}: {Format.Outcome(result)}{remark}");
            if (replaced is not null)
            {
                _setbacks.AddRange(Comparison.Setbacks(replaced, result).Select(setback => $"{name}: {setback}"));
            }
        }
    }
}
