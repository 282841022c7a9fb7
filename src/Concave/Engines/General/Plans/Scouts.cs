using Concave.Searching;

namespace Concave.Engines.General.Plans;

/// <summary>
/// Sees that plans are sought while the tree works on bounds. A second thread does it when there is one; otherwise the
/// tree's own thread gives a share of its effort: a large one while that pays, then a small one.
/// </summary>
internal sealed class Scouts(Region region, Search search) : IPlanFinder, IDisposable
{
    // The second thread is not started before so many simplex iterations, which settle most small problems.
    private const int HeadStart = 2500;

    // The second thread scouts for at least this much effort after each success.
    private const long LeastPatience = 3_000_000;

    private readonly PlanSearch _own = new(region, search, thread: 0);
    private PlanSearch? _second;
    private Action? _otherWork;
    private bool _hasPolished;
    private Func<bool> _isUrgent = () => false;
    private volatile bool _isSecondScouting;
    private volatile bool _isRootDone;
    private volatile bool _isDismissed;

    private bool IsLarge => region.Polytope.IsLarge;

    private bool IsRelieved => _isSecondScouting && search.Threads > 1;

    public Task Second { get; private set; } = Task.CompletedTask;

    /// <summary>Begins before the tree's first LP.</summary>
    /// <param name="otherWork">
    /// What the second thread turns to, once the root is done and plans have stopped coming.
    /// </param>
    /// <param name="isUrgent">
    /// Whether it does so even while plans keep coming, and leaves those to the tree's thread.
    /// </param>
    public void Begin(Action otherWork, Func<bool> isUrgent)
    {
        _isUrgent = isUrgent;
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
        else if (IsLarge || (search.Plan is null && _hasPolished))
        {
            _own.Suggest(point);
        }
        else
        {
            _hasPolished = true;
            _own.Polish(point);
        }
    }

    public void KeepUpWith(Relaxation relaxation)
    {
        var bounding = relaxation.Effort;
        var isEarly = relaxation.Work < HeadStart;
        if (!isEarly)
        {
            StartSecond();
        }

        while (!IsRelieved && _own.Effort < OwnShare(bounding, isEarly))
        {
            search.Checkpoint();
            var hasStepped = isEarly && !IsLarge && search.Plan is not null ? _own.Walk() : _own.Step();
            if (!hasStepped)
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

    /// <summary>
    /// The effort that the tree's thread may have spent on plans, by the time it has spent so much on bounds.
    /// </summary>
    private long OwnShare(long bounding, bool isEarly)
    {
        if (search.Plan is null)
        {
            return 2 * bounding;
        }

        if (_second is not null && search.Threads > 1 && !_isUrgent())
        {
            // The second thread has had its turn at plans.
            return bounding / 8;
        }

        var most = IsLarge || isEarly ? 2 * bounding : bounding;
        return Math.Min(most, (2 * _own.LastSuccess) + (bounding / 4));
    }

    private static bool HasStalled(PlanSearch plans) => plans.Effort > (2 * plans.LastSuccess) + LeastPatience;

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

            Scout(plans, () => _isRootDone && (_isUrgent() || HasStalled(plans)));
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
