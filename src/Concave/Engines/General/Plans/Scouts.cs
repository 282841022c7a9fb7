using Concave.Searching;

namespace Concave.Engines.General.Plans;

/// <summary>
/// Sees that plans are sought while the tree works on bounds. A second thread does it when there is one; otherwise the
/// tree's own thread gives a share of its effort: a large one while that pays, then a small one.
/// </summary>
internal sealed class Scouts(Region region, Search search) : IPlanFinder, IDisposable
{
    // The second thread is not started before this much effort on bounds, which settles most small problems.
    private const long HeadStart = 500_000;

    // The second thread scouts for at least this much effort after each success.
    private const long LeastPatience = 3_000_000;

    private readonly PlanSearch _own = new(region, search, thread: 0);
    private PlanSearch? _second;
    private Action? _otherWork;
    private volatile bool _isSecondScouting;
    private volatile bool _isRootDone;
    private volatile bool _isDismissed;

    private bool IsLarge => region.Polytope.IsLarge;

    private bool IsRelieved => _isSecondScouting && search.Threads > 1;

    public Task Second { get; private set; } = Task.CompletedTask;

    /// <summary>Begins before the tree's first LP.</summary>
    /// <param name="otherWork">What the second thread turns to, once the root is done and plans have stopped coming.</param>
    public void Begin(Action otherWork)
    {
        _otherWork = search.Options.Threads > 1 ? otherWork : null;
        if (!IsLarge)
        {
            return;
        }

        StartSecond();
        if (!IsRelieved)
        {
            _own.Open();
        }
    }

    public void StartFrom(double[] point)
    {
        if (IsRelieved)
        {
            _second!.Suggest(point);
        }
        else if (IsLarge)
        {
            _own.Suggest(point);
        }
        else
        {
            _own.Polish(point);
        }
    }

    public void KeepUpWith(Relaxation relaxation)
    {
        var bounding = relaxation.Effort;
        if (bounding >= HeadStart)
        {
            StartSecond();
        }

        while (!IsRelieved && _own.Effort < Math.Min(3 * bounding, (2 * _own.LastSuccess) + (bounding / 4)))
        {
            search.Checkpoint();
            if (!_own.Step())
            {
                break;
            }
        }
    }

    public void NoteRootDone() => _isRootDone = true;

    /// <summary>Ends the scouting, since the tree has ended, and waits for any other work.</summary>
    public void Dismiss()
    {
        _isDismissed = true;

        // A thread that is paused would not come back before the solve has ended.
        if (search.Threads > 1 || Second.IsCompleted)
        {
            Second.GetAwaiter().GetResult();
        }
    }

    public void Dispose() => _own.Dispose();

    private void StartSecond()
    {
        if (_otherWork is { } otherWork)
        {
            _otherWork = null;
            _isSecondScouting = true;
            _second = new(region, search, thread: 1);
            Second = Supervisor.Start(() => RunSecond(_second, otherWork));
        }
    }

    private void RunSecond(PlanSearch plans, Action otherWork)
    {
        using (plans)
        {
            search.Checkpoint(thread: 1);
            if (search.Plan is null)
            {
                plans.Open();
            }

            Scout(plans, () => _isRootDone && plans.Effort > (2 * plans.LastSuccess) + LeastPatience);
            if (!_isDismissed)
            {
                _isSecondScouting = false;
                otherWork();
                _isSecondScouting = true;
                Scout(plans, () => false);
            }
        }
    }

    private void Scout(PlanSearch plans, Func<bool> isDone)
    {
        while (!_isDismissed && !isDone())
        {
            search.Checkpoint(thread: 1);
            if (!plans.Step())
            {
                search.Stop.WaitHandle.WaitOne(1);
            }
        }
    }
}
