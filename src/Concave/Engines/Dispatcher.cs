using System.Diagnostics;
using Concave.Engines.Facility;
using Concave.Engines.Flows;
using Concave.Engines.General;
using Concave.Engines.Transport;
using Concave.Problems;

namespace Concave.Engines;

/// <summary>Picks an engine, runs it, and holds it to the time limit.</summary>
internal static class Dispatcher
{
    // Parts of a native solve cannot be interrupted. An engine that takes longer than this is left to wind down alone.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(250);

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20);

    private static readonly IEngine[] Engines = [new FlowEngine(), new TransportEngine(), new FacilityEngine()];

    /// <summary>Progress is reported on the calling thread, and never after the return.</summary>
    /// <exception cref="ModelException">A term is not concave, or not defined, where its argument can be.</exception>
    public static Outcome Solve(Problem problem, SolveOptions options, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        var (name, run, search) = Choose(problem, options);
        SolveProgress? reported = null;
        try
        {
            var work = MustStop() ? Task.CompletedTask : Start(() => run(search));
            while (Task.WaitAny([work], Poll) < 0 && !MustStop() && !search.Stop.IsCancellationRequested)
            {
                Report(search.Latest);
            }

            search.Halt();
            if (Task.WaitAny([work], Grace) == 0)
            {
                work.GetAwaiter().GetResult();
            }
        }
        finally
        {
            search.Halt();
        }

        var outcome = search.Finish(name);
        Report(outcome.History is [.., var last] ? last : null);
        return outcome;

        bool MustStop() => cancellation.IsCancellationRequested || search.Elapsed >= options.TimeLimit;

        void Report(SolveProgress? latest)
        {
            if (latest is not null && latest != reported)
            {
                progress?.Report(reported = latest);
            }
        }
    }

    private static (string Name, Action<Search> Run, Search Search) Choose(Problem problem, SolveOptions options)
    {
        var (start, note) = (Stopwatch.GetTimestamp(), (string?)null);
        var stranded = problem.Flows.SelectMany(RouteCheck.Stranded).ToList();
        foreach (var engine in options.Engine == EngineChoice.Auto ? Engines : options.Engine == EngineChoice.Byrka ? [new ByrkaEngine()] : [])
        {
            var (run, nearMiss) = engine.Recognise(problem);
            if (run is not null)
            {
                return (engine.Name, stranded.Count > 0 ? Refute : run, new(problem, options) { Start = start, IsExact = true });
            }

            if (options.Engine == EngineChoice.Byrka)
            {
                throw new ModelException($"Byrka's algorithm is for facility location without capacities, and this model is not that{(nearMiss is null ? "" : $": {nearMiss}")}.");
            }

            note ??= nearMiss is null ? null : $"The {engine.Name} engine did not run, because {nearMiss}.";
        }

        try
        {
            return (GeneralEngine.Name, stranded.Count > 0 ? Refute : GeneralEngine.Run, new(stranded.Count > 0 ? problem : Complements.Of(Lowering.Of(problem)), options, problem) { Start = start, Note = note });
        }
        catch (ModelException tooLarge) when (note is not null)
        {
            throw new ModelException($"{tooLarge.Message} {note}");
        }

        void Refute(Search search) => search.Conclude(SolveStatus.Infeasible, [.. Conflict.Shorten(stranded)]);
    }

    /// <summary>Runs part of a search on a thread of its own.</summary>
    public static Task Start(Action work) => Task.Factory.StartNew(() => UntilStopped(work), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Runs part of a search, for which being told to stop is a normal end.</summary>
    public static void UntilStopped(Action work)
    {
        try
        {
            work();
        }
        catch (OperationCanceledException)
        {
            // All that it found is in the search already.
        }
    }
}
