using Concave.Problems;

namespace Concave.Verifying;

/// <summary>
/// The verifier's part for flows: routes are followed edge by edge, and the loads are taken from them alone.
/// </summary>
internal static class RouteCheck
{
    private const double Tolerance = 1e-12;

    /// <summary>Writes the loads into a plan. False if a route is broken, or a demand is not carried in full.</summary>
    public static bool Load(Flow flow, Leg[] legs, Span<double> plan)
    {
        var loads = plan.Slice(flow.Loads.Start, flow.Loads.Count);
        loads.Clear();
        var carried = new double[flow.Demands.Length];
        foreach (var (demand, amount, edges) in legs)
        {
            var at = flow.Demands[demand].Origin;
            foreach (var edge in edges)
            {
                var (tail, head) = flow.Edges[edge];
                if (at == tail)
                {
                    at = head;
                }
                else
                {
                    at = at == head && flow.IsTwoWay ? tail : -1;
                }

                loads[edge] += amount;
            }

            if (at != flow.Demands[demand].Destination || !(amount > 0))
            {
                return false;
            }

            carried[demand] += amount;
        }

        return flow
            .Demands.Zip(carried)
            .All(pair => Math.Abs(pair.First.Volume - pair.Second) <= Tolerance * pair.First.Volume);
    }
}
