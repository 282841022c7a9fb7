using System.Runtime.CompilerServices;
using Concave.Problems;

namespace Concave.Engines.Flows;

/// <summary>Dijkstra's method on those edges of a flow that have a finite length.</summary>
internal sealed class ShortestPaths(Flow flow)
{
    private readonly int[] _starts = new int[flow.Nodes.Count + 2];
    private readonly Arc[] _arcs = new Arc[2 * flow.Edges.Length];
    private readonly (double Distance, int Node)[] _heap = new (double, int)[(2 * flow.Edges.Length) + 2];

    public double[] Distance { get; } = new double[flow.Nodes.Count];

    /// <summary>The edge by which each node is reached, and the node at its other end.</summary>
    public (int Edge, int From)[] Arrival { get; } = new (int, int)[flow.Nodes.Count];

    /// <summary>The nodes reached, nearest first.</summary>
    public int[] Order { get; } = new int[flow.Nodes.Count];

    public int Reached { get; private set; }

    /// <summary>The arcs scanned so far: a measure of effort that repeats exactly.</summary>
    public long Work { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Use(double[] lengths)
    {
        Array.Clear(_starts);
        for (var edge = 0; edge < lengths.Length; edge++)
        {
            if (lengths[edge] < double.PositiveInfinity)
            {
                _starts[flow.Edges[edge].Tail + 2]++;
                _starts[flow.Edges[edge].Head + 2] += flow.IsTwoWay ? 1 : 0;
            }
        }

        for (var node = 2; node < _starts.Length; node++)
        {
            _starts[node] += _starts[node - 1];
        }

        for (var edge = 0; edge < lengths.Length; edge++)
        {
            if (lengths[edge] < double.PositiveInfinity)
            {
                var (tail, head) = flow.Edges[edge];
                _arcs[_starts[tail + 1]++] = new(lengths[edge], edge, head);
                if (flow.IsTwoWay)
                {
                    _arcs[_starts[head + 1]++] = new(lengths[edge], edge, tail);
                }
            }
        }

        Work += lengths.Length / 4;
    }

    /// <summary>Changes the length of an edge that is in use.</summary>
    public void Set(int edge, double length)
    {
        foreach (var node in (ReadOnlySpan<int>)[flow.Edges[edge].Tail, flow.Edges[edge].Head])
        {
            for (var at = _starts[node]; at < _starts[node + 1]; at++)
            {
                _arcs[at] = _arcs[at].Edge == edge ? _arcs[at] with { Length = length } : _arcs[at];
            }
        }
    }

    /// <summary>
    /// Grows the tree from a node. It stops at the first wanted node, if there is one, and returns it; else -1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Grow(int root, bool[]? wanted = null)
    {
        var heap = _heap;
        var distance = Distance;
        var starts = _starts;
        var arcs = _arcs;
        var size = 1;
        Array.Fill(distance, double.PositiveInfinity);
        distance[root] = 0;
        Arrival[root] = (-1, -1);
        heap[1] = (0, root);
        Reached = 0;
        while (size > 0)
        {
            var (length, node) = heap[1];
            var last = heap[size--];
            var hole = 1;
            for (int child; (child = 2 * hole) <= size; hole = child)
            {
                child += child < size && heap[child + 1].Distance < heap[child].Distance ? 1 : 0;
                if (heap[child].Distance >= last.Distance)
                {
                    break;
                }

                heap[hole] = heap[child];
            }

            heap[hole] = last;
            if (length > distance[node])
            {
                continue;
            }

            Order[Reached++] = node;
            if (wanted?[node] == true)
            {
                return node;
            }

            Work += 4 + starts[node + 1] - starts[node];
            for (var at = starts[node]; at < starts[node + 1]; at++)
            {
                var further = length + arcs[at].Length;
                var to = arcs[at].To;
                if (further < distance[to])
                {
                    distance[to] = further;
                    Arrival[to] = (arcs[at].Edge, node);
                    for (hole = ++size; hole > 1 && heap[hole / 2].Distance > further; hole /= 2)
                    {
                        heap[hole] = heap[hole / 2];
                    }

                    heap[hole] = (further, to);
                }
            }
        }

        return -1;
    }

    /// <summary>The edges from a node back to the root.</summary>
    public IEnumerable<int> Back(int node)
    {
        for (; Arrival[node].Edge >= 0; node = Arrival[node].From)
        {
            yield return Arrival[node].Edge;
        }
    }

    private readonly record struct Arc(double Length, int Edge, int To);
}
