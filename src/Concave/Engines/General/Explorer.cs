using Concave.Engines.General.Plans;
using Concave.Functions;
using Concave.Searching;

namespace Concave.Engines.General;

/// <summary>
/// One thread's work on a tree. It takes the lowest open box and goes down from there depth first for a while: that
/// keeps its LP warm, though only the least bound moves the gap.
/// </summary>
internal sealed class Explorer : IDisposable
{
    // After so many boxes, those that it still holds go back to wait their turn.
    private const int LongestPlunge = 30;

    private readonly Region _region;
    private readonly Search _search;
    private readonly OpenBoxes _open;
    private readonly SplitRecords _records;
    private readonly int _thread;
    private readonly Branching _branching;

    // Bounds rise towards the end, where the next box is.
    private readonly List<Node> _held = [];
    private int _plunged;

    public Explorer(Region region, Search search, IPlanFinder finder, OpenBoxes open, SplitRecords records, int thread)
    {
        _region = region;
        _search = search;
        _open = open;
        _records = records;
        _thread = thread;
        Relaxation = new(region, search.Stop);
        Bounder = new(region, search, Relaxation, finder);
        _branching = new(region, Relaxation, records);
    }

    public Relaxation Relaxation { get; }

    public Bounder Bounder { get; }

    /// <summary>Works on the next box, if there is one for this thread.</summary>
    /// <param name="rootBound">A bound on every box.</param>
    public bool Step(double rootBound)
    {
        if (Next() is not { } node)
        {
            return false;
        }

        if (Math.Max(node.Bound, rootBound) < _search.Cutoff)
        {
            Visit(node, rootBound);
        }

        // The other thread must not be left idle.
        if (_held.Count > 1 && !_open.AreAnyWaiting)
        {
            _open.Add(_held[0]);
            _held.RemoveAt(0);
        }

        _open.Hold(_thread, _held.Count > 0 ? _held[0].Bound : double.PositiveInfinity);
        _search.OfferBound(_open.Bound);
        return true;
    }

    /// <summary>Gives back all the boxes that it holds.</summary>
    public void Release()
    {
        _held.ForEach(_open.Add);
        _held.Clear();
        _open.Hold(_thread, double.PositiveInfinity);
    }

    public void Dispose() => Relaxation.Dispose();

    private Node? Next()
    {
        if (_held is [.., var last] && _plunged < LongestPlunge)
        {
            _held.RemoveAt(_held.Count - 1);
            _plunged++;
            return last;
        }

        Release();
        _plunged = 0;
        return _open.Take(_thread);
    }

    private void Visit(Node node, double rootBound)
    {
        Interval[] box = [.. Bounder.Root];
        for (var at = node; at is not null; at = at.Parent)
        {
            foreach (var (column, range) in at.Changes)
            {
                box[column] = box[column].Intersect(range);
            }
        }

        Interval[] inherited = [.. box];
        var changed = new int[node.Changes.Length];
        for (var at = 0; at < changed.Length; at++)
        {
            changed[at] = node.Changes[at].Column;
        }

        var (bound, solved) = Bounder.Bound(box, changed, Math.Max(node.Bound, rootBound));
        _records.Learn(node.Split, Math.Min(bound, _search.Cutoff) - node.Bound);
        if (bound >= _search.Cutoff)
        {
            return;
        }

        var halves = solved ? _branching.Choose(box) : null;
        if (solved && halves is null && !_region.Polytope.IsScratch)
        {
            // The solution looks like a plan, yet does not close the box: a fault hid under the solver's tolerance.
            (bound, solved) = Bounder.Sharpen(bound);
            halves = solved && bound < _search.Cutoff ? _branching.ChooseFinely(box, _search.Cutoff - bound) : null;
        }

        if (halves is var (near, far))
        {
            Relaxation.Shrink(_search.Cutoff);
            var parent = new Node(node, Differences(box, inherited), bound, null);
            _held.Add(new(parent, far.Changes, bound, far));
            _held.Add(new(parent, near.Changes, bound, near));
        }
        else if (bound < _search.Cutoff)
        {
            _open.GiveUp(bound, solved ? [.. Relaxation.Values] : null);
        }
    }

    private static (int Column, Interval Range)[] Differences(Interval[] box, Interval[] inherited)
    {
        var changes = new List<(int, Interval)>();
        for (var j = 0; j < box.Length; j++)
        {
            if (box[j].Low != inherited[j].Low || box[j].High != inherited[j].High)
            {
                changes.Add((j, box[j]));
            }
        }

        return [.. changes];
    }
}
