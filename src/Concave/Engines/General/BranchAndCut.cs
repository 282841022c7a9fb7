using Concave.Engines.General.Plans;
using Concave.Functions;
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

    private readonly Search _search;
    private readonly bool _isScratch;
    private readonly Relaxation _relaxation;
    private readonly Bounder _bounder;
    private readonly Branching _branching;
    private readonly PriorityQueue<Node, double> _open = new();
    private Node? _next = new(null, [], double.NegativeInfinity, null);
    private double _unsplitBound = double.PositiveInfinity;
    private double _rootBound = double.NegativeInfinity,
        _rootCutoff = double.PositiveInfinity;

    public BranchAndCut(Region region, Search search, IPlanFinder finder)
    {
        _search = search;
        _isScratch = region.Polytope.IsScratch;
        _relaxation = new(region, search.Stop);
        _bounder = new(region, search, _relaxation, finder);
        _branching = new(region, _relaxation);
        Root = new(_relaxation.RootBox(), []);
    }

    /// <summary>The root as it stood when it was last tightened. Another thread may read it.</summary>
    public RootSnapshot Root { get; private set; }

    /// <summary>The solution of the lowest box that could be neither closed nor split.</summary>
    public double[]? Undecided { get; private set; }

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
        for (var end = _relaxation.Work + work; _relaxation.Work < end && (_next is not null || _open.Count > 0); )
        {
            _search.Checkpoint();
            var node = _next ?? _open.Dequeue();
            _next = null;
            if (node.Parent is null || _search.Cutoff - _rootBound < Revisit * (_rootCutoff - _rootBound))
            {
                _rootBound = _bounder.TightenRoot();
                Root = new([.. _bounder.Root], [.. _relaxation.Cuts]);
                _rootCutoff = _search.Cutoff;
                _search.OfferBound(_rootBound);
            }

            if (Math.Max(node.Bound, _rootBound) < _search.Cutoff)
            {
                Visit(node);
            }

            var waiting = _open.TryPeek(out _, out var least) ? least : double.PositiveInfinity;
            _search.OfferBound(Math.Min(Math.Min(waiting, _unsplitBound), _next?.Bound ?? double.PositiveInfinity));
        }

        return _next is not null || _open.Count > 0;
    }

    public void Dispose()
    {
        _relaxation.Dispose();
    }

    private void Visit(Node node)
    {
        Interval[] box = [.. _bounder.Root];
        for (var at = node; at is not null; at = at.Parent)
        {
            foreach (var (column, range) in at.Changes)
            {
                box[column] = box[column].Intersect(range);
            }
        }

        Interval[] inherited = [.. box];
        var (bound, solved) = _bounder.Bound(
            box,
            node.Changes.Select(change => change.Column),
            Math.Max(node.Bound, _rootBound)
        );
        _branching.Learn(node.Split, Math.Min(bound, _search.Cutoff) - node.Bound);
        if (bound >= _search.Cutoff)
        {
            return;
        }

        var halves = solved ? _branching.Choose(box) : null;
        if (solved && halves is null && !_isScratch)
        {
            // The solution looks like a plan, yet does not close the box: a fault hid under the solver's tolerance.
            (bound, solved) = _bounder.Sharpen(bound);
            halves = solved && bound < _search.Cutoff ? _branching.ChooseFinely(box, _search.Cutoff - bound) : null;
        }

        if (halves is not var (near, far))
        {
            GiveUpOn(bound, solved);
            return;
        }

        _relaxation.Shrink(_search.Cutoff);
        var parent = new Node(
            node,
            [.. Enumerable.Range(0, box.Length).Where(j => box[j] != inherited[j]).Select(j => (j, box[j]))],
            bound,
            null
        );
        _open.Enqueue(new(parent, far.Changes, bound, far), bound);
        _next = new(parent, near.Changes, bound, near);

        // Diving keeps the LP warm, but only the least bound moves the gap.
        if (_open.TryPeek(out _, out var least) && _next.Bound > (least + _search.Cutoff) / 2)
        {
            _open.Enqueue(_next, _next.Bound);
            _next = null;
        }
    }

    private void GiveUpOn(double bound, bool solved)
    {
        if (bound < _search.Cutoff && bound <= _unsplitBound)
        {
            _unsplitBound = bound;
            Undecided = solved ? [.. _relaxation.Values] : null;
        }
    }

    /// <summary>A box, as the changes to its parent's.</summary>
    private sealed record Node(Node? Parent, (int Column, Interval Range)[] Changes, double Bound, Split? Split);
}
