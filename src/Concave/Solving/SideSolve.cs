using Concave.Searching;

namespace Concave.Solving;

/// <summary>
/// A solve that serves another, on a thread and with a standing of its own. It starts when first given a turn.
/// </summary>
/// <param name="standing">Where its plans and bounds go.</param>
/// <param name="run">The work, which must keep to the turn that it is handed.</param>
internal sealed class SideSolve(Standing standing, Action<Turn> run) : IDisposable
{
    private Task? _work;

    public Standing Standing => standing;

    public Turn Turn { get; } = new(threads: 0);

    public bool IsDone => _work is { IsCompleted: true };

    public void Grant(int threads)
    {
        Turn.Grant(threads);
        _work ??= threads > 0 ? Supervisor.Start(RunUnlessRefused) : null;
    }

    /// <summary>Waits for one of some that have started to end, but no longer than this.</summary>
    public static void WaitForAny(IEnumerable<SideSolve> solves, TimeSpan longest) =>
        Task.WaitAny([.. solves.Select(solve => solve._work).OfType<Task>()], longest);

    /// <summary>Stops it, waits for its thread, and throws what went wrong there.</summary>
    public void Dispose()
    {
        standing.Halt();
        _work?.GetAwaiter().GetResult();
    }

    private void RunUnlessRefused()
    {
        try
        {
            run(Turn);
        }
        catch (ModelException)
        {
            // It just has nothing to give. If the fault is the model's, the solve that it serves will meet it too.
        }
    }
}
