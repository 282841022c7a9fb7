using Concave.Engines.General.Plans;
using Concave.Searching;

namespace Concave.Engines.General;

/// <summary>
/// Splits the region into boxes and bounds each by the <see cref="Relaxation"/>. The boxes that are still open cover
/// every plan below the cutoff, so the least of their bounds is a bound. It has no binaries and no big-M, and so takes
/// infinite ranges and extreme numbers; a secant is exact at its ends, so splitting at the solution closes the gap.
/// </summary>
internal sealed class BranchAndCut : IDisposable
{
    // The root is tightened again once a better plan has cut its gap to this share.
    private const double Revisit = 0.7;

    private readonly Region _region;
    private readonly Search _search;
    private readonly OpenBoxes _open = new();
    private readonly SplitRecords _records;
    private readonly Explorer _explorer;
    private bool _isBegun;
    private double _rootBound = double.NegativeInfinity;
    private double _rootCutoff = double.PositiveInfinity;

    public BranchAndCut(Region region, Search search, IPlanFinder finder)
    {
        _region = region;
        _search = search;
        _records = new(region);
        _explorer = new(region, search, finder, _open, _records, thread: 0);
        _open.Add(new(null, [], double.NegativeInfinity, null));
        Root = new(_explorer.Relaxation.RootBox(), []);
    }

    /// <summary>The root as it stood when it was last tightened. Another thread may read it.</summary>
    public RootSnapshot Root { get; private set; }

    /// <inheritdoc cref="OpenBoxes.Undecided"/>
    public double[]? Undecided => _open.Undecided;

    /// <inheritdoc cref="SplitRecords.AreMostlyOfValues"/>
    public bool SplitsMostlyValues => _records.AreMostlyOfValues;

    /// <summary>
    /// Set when the first thread has failed, so that the second does not wait for the boxes that it held.
    /// </summary>
    public bool IsAbandoned { get; set; }

    private bool IsUnsettled => _open.AreLeft && !IsAbandoned && !_search.Stop.IsCancellationRequested;

    private bool IsRootDue => !_isBegun || _search.Cutoff - _rootBound < Revisit * (_rootCutoff - _rootBound);

    /// <summary>Whether this much work proves that a problem has no plan.</summary>
    public static bool Refutes(Search search, long work)
    {
        if (Region.OfFeasiblePlans(new(search.Problem, search.Units), search.Stop) is not { } region)
        {
            return true;
        }

        using var polisher = new Polisher(region, search, long.MaxValue);
        using var tree = new BranchAndCut(region, search, polisher);
        Supervisor.UntilStopped(() => tree.Explore(work));
        return double.IsPositiveInfinity(search.Bound);
    }

    /// <summary>Works through boxes for about this many simplex iterations, and says whether any are left.</summary>
    public bool Explore(long work)
    {
        var end = _explorer.Relaxation.Work + work;
        while (_explorer.Relaxation.Work < end && IsUnsettled)
        {
            _search.Checkpoint();
            if (IsRootDue)
            {
                TightenRoot();
            }

            if (!_explorer.Step(_rootBound))
            {
                // The other thread holds all that is left.
                _search.Stop.WaitHandle.WaitOne(1);
                break;
            }
        }

        var areLeft = IsUnsettled;
        _search.OfferBound(_open.Bound);
        return areLeft;
    }

    /// <summary>Works through boxes on a second thread, for this much effort or until none are left.</summary>
    public void Assist(long effort)
    {
        using var polisher = new Polisher(_region, _search, long.MaxValue);
        using var explorer = new Explorer(_region, _search, polisher, _open, _records, thread: 1);
        RootSnapshot? adopted = null;
        while (explorer.Relaxation.Effort < effort && IsUnsettled)
        {
            if (_search.Threads < 2)
            {
                explorer.Release();
                _search.Checkpoint(thread: 1);
            }

            if (adopted != Root)
            {
                adopted = Root;
                adopted.Box.CopyTo(explorer.Bounder.Root, 0);
                explorer.Relaxation.Adopt(adopted.Cuts);
            }

            if (!explorer.Step(_rootBound))
            {
                _search.Stop.WaitHandle.WaitOne(1);
            }
        }

        explorer.Release();
    }

    public void Dispose()
    {
        _explorer.Dispose();
    }

    private void TightenRoot()
    {
        _rootBound = _explorer.Bounder.TightenRoot();
        Root = new([.. _explorer.Bounder.Root], [.. _explorer.Relaxation.Cuts]);
        _rootCutoff = _search.Cutoff;
        _isBegun = true;
        _search.OfferBound(_rootBound);
    }
}
