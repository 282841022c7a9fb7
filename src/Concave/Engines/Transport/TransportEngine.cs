using Concave.Engines.General;
using Concave.Engines.Lagrangian;
using Concave.Searching;
using Concave.Structures;

namespace Concave.Engines.Transport;

/// <summary>
/// Ships from plants to markets, with a concave cost on each lane, where all quantities are multiples of one unit.
/// </summary>
internal sealed class TransportEngine : IEngine
{
    public string Name => "transport";

    public Recognition Recognise(Structure structure)
    {
        if (!structure.IsSeparable || structure.Problem.Terms.Count == 0)
        {
            return Recognition.No;
        }

        var reader = new ShippingReader(structure);
        if (!reader.IsNear)
        {
            return Recognition.No;
        }

        return reader.FindObstacle() is { } obstacle
            ? Recognition.Missed(obstacle)
            : new(search => Run(search, reader.Shipping()));
    }

    private static void Run(Search search, Shipping shipping)
    {
        using var team = new Team(search);
        using var planner = new Planner(shipping, search);
        if (!planner.Begin())
        {
            Conflict.Report(search, new(search.Problem, new(search.Problem)));
            return;
        }

        var relaxation = new TransportRelaxation(shipping, planner, team, search.Stop);
        var grain = Grain.Of(shipping.Lanes.SelectMany(lane => lane.Costs.Skip(lane.Least)).Append(shipping.Offset));
        new BranchAndBound<int[][]>(relaxation, _ => relaxation.Ascent, search, grain).Run(
            relaxation.Root,
            relaxation.Start()
        );
        search.RunOutOfPrecision();
    }
}
