using Concave.Functions;

namespace Concave.Problems;

/// <summary>
/// The disaggregated form of a flow, as in section 5 of Magnanti and Stratila (2012): a variable for each demand on
/// each direction of each edge, and a row that conserves each demand at each node.
/// </summary>
internal sealed class FlowArcs(Flow flow, int first)
{
    /// <summary>Beyond this, the general engine would not finish even its first linear program in minutes.</summary>
    public const int MostVariables = 200_000;

    private readonly int _directions = flow.IsTwoWay ? 2 : 1;

    public Flow Flow => flow;

    /// <summary>The demands that get variables.</summary>
    public int[] Demands { get; } =
    [.. Enumerable.Range(0, flow.Demands.Length).Where(demand => flow.Demands[demand].NeedsEdges)];

    public int ArcCount => _directions * flow.Edges.Length;

    public long Count => (long)ArcCount * Demands.Length;

    public (int From, int To) Ends(int arc)
    {
        var (tail, head) = flow.Edges[arc / _directions];
        return arc % _directions == 0 ? (tail, head) : (head, tail);
    }

    public int EdgeOf(int arc) => arc / _directions;

    /// <summary>No route takes a loop, returns to its origin or goes on from its destination.</summary>
    public Interval Bounds(int place)
    {
        var (from, to) = Ends(place / Demands.Length);
        var demand = flow.Demands[Demands[place % Demands.Length]];
        return new(0, from == to || to == demand.Origin || from == demand.Destination ? 0 : demand.Volume);
    }

    public IReadOnlyList<object> Key(int place) =>
        [
            .. flow.Loads.Key(place / Demands.Length / _directions),
            .. flow.Nodes[Ends(place / Demands.Length).To],
            .. flow.DemandNames.Key(Demands[place % Demands.Length]),
        ];

    /// <summary>The variables whose sum is an edge's load.</summary>
    public int[] OfEdge(int edge) =>
        [.. Enumerable.Range(first + (edge * _directions * Demands.Length), _directions * Demands.Length)];

    /// <summary>For each node, the arcs that leave it (+1) and enter it (-1), in order.</summary>
    public List<(int Arc, double Sign)>[] Incidence()
    {
        var incidence = flow.Nodes.Select(_ => new List<(int, double)>()).ToArray();
        foreach (var arc in Enumerable.Range(0, ArcCount).Where(arc => Ends(arc).From != Ends(arc).To))
        {
            incidence[Ends(arc).From].Add((arc, 1));
            incidence[Ends(arc).To].Add((arc, -1));
        }

        return incidence;
    }

    public int Variable(int arc, int commodity) => first + (arc * Demands.Length) + commodity;
}
