using Concave.Linear;
using Concave.Numerics;
using Concave.Searching;
using Concave.Verifying;

namespace Concave.Engines.Transport;

/// <summary>
/// Finds plans: a linear program, with each lane at its average cost near some amount, gives a vertex for the
/// <see cref="TreeSearch"/> to start from.
/// </summary>
internal sealed class Planner : IDisposable
{
    // An arc of a circle takes several times as long as a vector step of the recursion.
    private const double EffortShare = 0.04;

    private readonly Shipping _shipping;
    private readonly Search _search;
    private readonly LinearProgram _program;
    private readonly TreeSearch _tree;
    private readonly Random _random = new(1);

    public Planner(Shipping shipping, Search search)
    {
        var scale = shipping.Lanes.Average(lane => Math.Abs(lane.Costs[^1] - lane.Costs[0]) / Math.Max(1, lane.Most));
        _shipping = shipping;
        _search = search;
        _program = new(scale > 0 ? Math.ScaleB(1, Math.ILogB(scale)) : 1, search.Stop);
        _tree = new(shipping, _random, search.Stop);
        Array.ForEach(shipping.Lanes, lane => _program.AddColumn(new(lane.Least, lane.Most), 0, 1));
        Array.ForEach(shipping.Depots, depot =>
            _program.AddRow(depot.Lanes, [.. depot.Lanes.Select(_ => 1.0)], new(depot.Least, depot.Most))
        );
    }

    /// <summary>Offers a first plan. False if there is none.</summary>
    public bool Begin() =>
        Array.TrueForAll(_shipping.Depots, depot => depot.Least <= depot.Most)
        && Try(lane => _shipping.Lanes[lane].Most, noise: 0);

    /// <summary>Searches from the relaxation's average amounts, for a share of the effort spent on bounds.</summary>
    public void Improve(Func<int, double> averageAmount, long boundingWork)
    {
        for (var trial = 0; trial < 10 && _tree.Work < boundingWork * EffortShare; trial++)
        {
            Try(averageAmount, noise: _random.NextDouble());
        }
    }

    /// <summary>Offers a plan, and returns its cost: infinite if it is not feasible.</summary>
    public double Offer(int[] amounts) =>
        _search.OfferPlan([
            .. amounts.Select(
                (units, lane) =>
                    _search
                        .Problem.Bounds[lane]
                        .Clamp(Verifier.Clean(units * _shipping.Unit, 1e-14 * units * _shipping.Unit))
            ),
        ]);

    public void Dispose() => _program.Dispose();

    private bool Try(Func<int, double> amountOf, double noise)
    {
        foreach (var (number, lane) in _shipping.Lanes.Index())
        {
            // A lane that is hardly used looks dearer the less it is.
            var amount = amountOf(number);
            var near = Math.Clamp((int)Math.Round(amount), Math.Min(lane.Least + 1, lane.Most), lane.Most);
            var average = near == lane.Least ? 0 : (lane.Costs[near] - lane.Costs[lane.Least]) / (near - lane.Least);
            _program.SetCost(
                number,
                average
                    + (
                        Math.Abs(average)
                        * ((noise * _random.NextDouble()) + (1 / Math.Sqrt(Math.Clamp(amount, 0.01, 1))) - 1)
                    )
            );
        }

        var status = _program.Solve();
        if (
            status == LinearStatus.Optimal
            && _tree.Run([.. _program.Values.Select(value => (int)Math.Round(value))]) is var (amounts, cost)
            && _shipping.Offset + cost < _search.Cost
        )
        {
            Offer(amounts);
        }

        return status != LinearStatus.Infeasible;
    }
}
