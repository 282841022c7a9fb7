using Concave.Problems;
using static Concave.Benchmarks.Peers.CipFile;

namespace Concave.Benchmarks.Peers;

/// <summary>
/// Flows for SCIP, with a variable for each demand on each arc. Concave's own lowering has a limit on their number,
/// which must not count against a peer.
/// </summary>
internal static class CipFlows
{
    public static void Add(CipFile file, Flow flow)
    {
        var loads = flow
            .Edges.Select((_, edge) => new List<string> { Times(-1, Variable(flow.Loads.Start + edge)) })
            .ToList();
        foreach (var demand in flow.Demands.Where(demand => demand.NeedsEdges))
        {
            AddDemand(file, flow, demand, loads);
        }

        loads.ForEach(load => file.AddLinear(load, "==", 0));
    }

    private static void AddDemand(CipFile file, Flow flow, Demand demand, List<List<string>> loads)
    {
        var outflows = flow.Nodes.Select(_ => new List<string>()).ToList();
        foreach (var (edge, (tail, head)) in flow.Edges.Index())
        {
            AddArc(edge, tail, head);
            if (flow.IsTwoWay)
            {
                AddArc(edge, head, tail);
            }
        }

        var supplies = new double[outflows.Count];
        supplies[demand.Origin] = demand.Volume;
        supplies[demand.Destination] = -demand.Volume;
        foreach (var (outflow, supply) in outflows.Zip(supplies))
        {
            file.AddLinear(outflow, "==", supply);
        }

        void AddArc(int edge, int from, int to)
        {
            // No route takes a loop, returns to its origin or goes on from its destination.
            if (from == to || to == demand.Origin || from == demand.Destination)
            {
                return;
            }

            var amount = file.Declare("continuous", 0, new(0, demand.Volume));
            loads[edge].Add(Times(1, amount));
            outflows[from].Add(Times(1, amount));
            outflows[to].Add(Times(-1, amount));
        }
    }
}
