using Concave.Functions;

namespace Concave.Engines.General;

/// <summary>A box, as the changes to its parent's.</summary>
internal sealed record Node(Node? Parent, (int Column, Interval Range)[] Changes, double Bound, Split? Split);

/// <summary>
/// The boxes that a tree has yet to close, shared by its two threads. Each is waiting here, held by a thread, or given
/// up, and passes from one state to another in a single step. So the least bound of them all is always a true one.
/// </summary>
internal sealed class OpenBoxes
{
    private readonly Lock _lock = new();
    private readonly PriorityQueue<Node, double> _waiting = new();

    // For each thread, the least bound of the boxes that it holds.
    private readonly double[] _held = [double.PositiveInfinity, double.PositiveInfinity];
    private double _givenUp = double.PositiveInfinity;

    /// <summary>The solution of the lowest box that could be neither closed nor split.</summary>
    public double[]? Undecided { get; private set; }

    /// <summary>The least bound of any open box.</summary>
    public double Bound
    {
        get
        {
            lock (_lock)
            {
                return Math.Min(LeastLive(), _givenUp);
            }
        }
    }

    /// <summary>Whether any box is waiting or held.</summary>
    public bool AreLeft
    {
        get
        {
            lock (_lock)
            {
                return LeastLive() < double.PositiveInfinity;
            }
        }
    }

    public bool AreAnyWaiting => _waiting.Count > 0;

    /// <summary>The lowest waiting box, for a thread that holds none.</summary>
    public Node? Take(int thread)
    {
        lock (_lock)
        {
            _waiting.TryDequeue(out var node, out _);
            _held[thread] = node?.Bound ?? double.PositiveInfinity;
            return node;
        }
    }

    /// <summary>Adds a box. The thread that held it must then say what it still holds.</summary>
    public void Add(Node node)
    {
        lock (_lock)
        {
            _waiting.Enqueue(node, node.Bound);
        }
    }

    /// <summary>Notes the least bound of the boxes that a thread holds: infinity for none.</summary>
    public void Hold(int thread, double bound)
    {
        lock (_lock)
        {
            _held[thread] = bound;
        }
    }

    public void GiveUp(double bound, double[]? solution)
    {
        lock (_lock)
        {
            if (bound <= _givenUp)
            {
                _givenUp = bound;
                Undecided = solution;
            }
        }
    }

    private double LeastLive()
    {
        var waiting = _waiting.TryPeek(out _, out var least) ? least : double.PositiveInfinity;
        return Math.Min(waiting, Math.Min(_held[0], _held[1]));
    }
}
