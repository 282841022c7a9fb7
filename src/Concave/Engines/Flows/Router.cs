using System.Runtime.CompilerServices;
using Concave.Problems;

namespace Concave.Engines.Flows;

/// <summary>
/// A plan: every commodity takes its shortest path under these lengths, which gives these loads and this cost.
/// </summary>
internal sealed record Design(double[] Lengths, double[] Loads, double Cost);

/// <summary>Turns lengths into plans. One for each thread.</summary>
internal sealed class Router(Network network)
{
    private const int MostSteps = 20;

    private readonly double[] _waiting = new double[network.NodeCount];

    public ShortestPaths Paths { get; } = new(network.Flow);

    /// <summary>The plan on shortest paths, or null if some commodity has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Design? Route(double[] lengths)
    {
        var loads = new double[network.EdgeCount];
        var cost = network.Offset;
        Paths.Use(lengths);
        for (var number = 0; number < network.Origins.Count; number++)
        {
            var origin = network.Origins[number];
            Paths.Grow(origin.Node);
            Array.Clear(_waiting);
            for (var k = 0; k < origin.Volumes.Length; k++)
            {
                _waiting[origin.Destinations[k]] = origin.Volumes[k];
                if (double.IsInfinity(Paths.Distance[origin.Destinations[k]]))
                {
                    return null;
                }
            }

            for (var k = Paths.Reached - 1; k > 0; k--)
            {
                var node = Paths.Order[k];
                loads[Paths.Arrival[node].Edge] += _waiting[node];
                _waiting[Paths.Arrival[node].From] += _waiting[node];
            }
        }

        for (var edge = 0; edge < loads.Length; edge++)
        {
            cost += network.Costs[edge].At(loads[edge]);
        }

        return new(lengths, loads, cost);
    }

    /// <summary>
    /// The slope at each load. A cost lies below its tangent, so routing on these gives a plan that is no worse.
    /// </summary>
    public double[] Slopes(double[] loads)
    {
        var slopes = new double[loads.Length];
        for (var edge = 0; edge < loads.Length; edge++)
        {
            slopes[edge] = loads[edge] > 0 ? Slope(edge, loads[edge]) : double.PositiveInfinity;
        }

        return slopes;
    }

    /// <summary>A trace of the average cost settles ties, and in favour of the busier edge.</summary>
    public double Slope(int edge, double load) =>
        Math.Max(0, network.Costs[edge].Slope(load)) + (1e-9 * network.Costs[edge].At(load) / load);

    /// <summary>
    /// Routes, and reroutes on the slopes until that gains nothing, or is too slow to come below
    /// <paramref name="goal"/>.
    /// </summary>
    public Design? Descend(double[] lengths, double goal = double.PositiveInfinity)
    {
        var design = Route(lengths);
        for (
            var step = 0;
            step < MostSteps
                && design is not null
                && Route(Slopes(design.Loads)) is { } next
                && next.Cost < design.Cost;
            step++
        )
        {
            var gain = design.Cost - next.Cost;
            design = next;
            if (design.Cost - (2 * gain) > goal)
            {
                break;
            }
        }

        return design;
    }

    /// <summary>
    /// Connects destinations one at a time, each time the nearest to what has been built, as heuristics for Steiner
    /// trees do. An edge that is not yet used counts at its cost times its weight. Returns the slopes of the result.
    /// </summary>
    public double[] Build(double[] weights, Random random)
    {
        var loads = new double[network.EdgeCount];
        var wanted = new bool[network.NodeCount];
        foreach (var origin in network.Origins.OrderBy(_ => random.Next()))
        {
            var typical = origin.Volumes.Average();
            Paths.Use([
                .. weights.Select(
                    (weight, edge) =>
                    {
                        if (loads[edge] > 0)
                        {
                            return Extra(edge);
                        }

                        return double.IsFinite(weight) ? weight * Extra(edge) : weight;
                    }
                ),
            ]);
            foreach (var (to, volume) in origin.Destinations.Zip(origin.Volumes))
            {
                wanted[to] = true;
                _waiting[to] = volume;
            }

            for (var left = origin.Volumes.Length; left > 0; left--)
            {
                var nearest = Paths.Grow(origin.Node, wanted);
                if (nearest < 0)
                {
                    break;
                }

                wanted[nearest] = false;
                foreach (var edge in Paths.Back(nearest))
                {
                    loads[edge] += _waiting[nearest];
                    Paths.Set(edge, Extra(edge));
                }
            }

            double Extra(int edge) =>
                Math.Max(0, network.Costs[edge].At(loads[edge] + typical) - network.Costs[edge].At(loads[edge]));
        }

        return Slopes(loads);
    }

    /// <summary>The route of each of the flow's own demands.</summary>
    public Leg[] Legs(Design design)
    {
        var routes = new Dictionary<(int, int), int[]>();
        Paths.Use(design.Lengths);
        foreach (var origin in network.Origins)
        {
            Paths.Grow(origin.Node);
            Array.ForEach(origin.Destinations, to => routes[(origin.Node, to)] = [.. Paths.Back(to).Reverse()]);
        }

        return
        [
            .. network
                .Flow.Demands.Index()
                .Where(demand => demand.Item.Volume > 0)
                .Select(demand => new Leg(demand.Index, demand.Item.Volume, Edges(demand.Item))),
        ];

        int[] Edges(Demand demand)
        {
            if (!demand.NeedsEdges)
            {
                return [];
            }

            return routes.TryGetValue((demand.Origin, demand.Destination), out var edges)
                ? edges
                : [.. routes[(demand.Destination, demand.Origin)].Reverse()];
        }
    }
}
