namespace Concave.Searching;

/// <summary>Runs an engine on a thread of its own, and holds it to the time limit.</summary>
internal static class Supervisor
{
    // Parts of a native solve cannot be interrupted. An engine that takes longer than this is left to wind down alone.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(250);

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20);

    /// <summary>Progress is reported on the calling thread, and never after the return.</summary>
    public static Outcome Run(
        Action run,
        Standing standing,
        IProgress<SolveProgress>? progress,
        CancellationToken cancellation
    )
    {
        SolveProgress? reported = null;
        try
        {
            var work = MustStop() ? Task.CompletedTask : Start(run);
            while (Task.WaitAny([work], Poll) < 0 && !MustStop() && !standing.Stop.IsCancellationRequested)
            {
                Report(standing.Latest);
            }

            standing.Halt();
            if (Task.WaitAny([work], Grace) == 0)
            {
                work.GetAwaiter().GetResult();
            }
        }
        finally
        {
            standing.Halt();
        }

        var outcome = standing.Finish();
        Report(outcome.History is [.., var last] ? last : null);
        return outcome;

        bool MustStop() => cancellation.IsCancellationRequested || standing.Elapsed >= standing.Options.TimeLimit;

        void Report(SolveProgress? latest)
        {
            if (latest is not null && latest != reported)
            {
                progress?.Report(reported = latest);
            }
        }
    }

    /// <summary>Runs part of a search on a thread of its own.</summary>
    public static Task Start(Action work) =>
        Task.Factory.StartNew(
            () => UntilStopped(work),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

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
