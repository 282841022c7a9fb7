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
    // An arc of a circle takes about as long as a step of a sweep.
    private const double EffortShare = 0.1;

    // A column of a linear program takes about as long as this many arcs.
    private const int WorkOfColumn = 100;

    private const int MostTrials = 10;

    // A plan uses about one lane for each depot, so this many leave a wide choice.
    private const int LanesOfDepot = 5;

    private readonly Shipping _shipping;
    private readonly Search _search;
    private readonly LinearProgram _program;
    private readonly TreeSearch _tree;
    private readonly Random _random = new(1);
    private long _programWork;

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

    /// <summary>What a unit is worth at each depot, when each lane costs its secant. Empty if unknown.</summary>
    public double[] Prices { get; private set; } = [];

    /// <summary>Offers a first plan. False if there is none.</summary>
    public bool Begin()
    {
        if (Array.Exists(_shipping.Depots, depot => depot.Least > depot.Most))
        {
            return false;
        }

        SetCosts(lane => _shipping.Lanes[lane].Most, noise: 0);

        // This program alone is solved with proof, for its verdict that there is no plan.
        var status = _program.Solve();
        if (status == LinearStatus.Optimal)
        {
            Prices = [.. Enumerable.Range(0, _shipping.Depots.Length).Select(_program.Dual)];
            Walk(Promising(lane => AverageCost(_shipping.Lanes[lane], _shipping.Lanes[lane].Most)));
        }

        return status != LinearStatus.Infeasible;
    }

    /// <summary>Searches from the relaxation's average amounts, for a share of the effort spent on bounds.</summary>
    /// <param name="averageAmount">What a lane carries in the relaxation.</param>
    /// <param name="riseOnUse">What the relaxation would lose by using a lane.</param>
    /// <param name="boundingWork">The effort spent on bounds so far.</param>
    /// <param name="isRoot">Whether to make one trial whatever has been spent.</param>
    public void Improve(Func<int, double> averageAmount, Func<int, double> riseOnUse, long boundingWork, bool isRoot)
    {
        bool[]? isPromising = null;
        for (var trial = 0; trial < MostTrials; trial++)
        {
            var isDue = isRoot && trial == 0;
            if (!isDue && _tree.Work + _programWork >= boundingWork * EffortShare)
            {
                return;
            }

            SetCosts(averageAmount, noise: trial == 0 ? 0 : _random.NextDouble());
            _programWork += WorkOfColumn * _shipping.Lanes.Length;
            if (_program.Guess())
            {
                Walk(isPromising ??= Promising(riseOnUse));
            }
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

    private static double AverageCost(Lane lane, int amount) =>
        amount == lane.Least ? 0 : (lane.Costs[amount] - lane.Costs[lane.Least]) / (amount - lane.Least);

    private void SetCosts(Func<int, double> amountOf, double noise)
    {
        foreach (var (number, lane) in _shipping.Lanes.Index())
        {
            var amount = amountOf(number);
            var near = Math.Clamp((int)Math.Round(amount), Math.Min(lane.Least + 1, lane.Most), lane.Most);
            var average = AverageCost(lane, near);

            // A lane that is hardly used looks dearer the less it is.
            var surcharge = (1 / Math.Sqrt(Math.Clamp(amount, 0.01, 1))) - 1;
            _program.SetCost(number, average + (Math.Abs(average) * (surcharge + (noise * _random.NextDouble()))));
        }
    }

    /// <summary>Marks the few lanes of each depot that look cheapest.</summary>
    private bool[] Promising(Func<int, double> dearness)
    {
        var isPromising = new bool[_shipping.Lanes.Length];
        double[] values = [.. Enumerable.Range(0, isPromising.Length).Select(dearness)];
        foreach (var depot in _shipping.Depots)
        {
            foreach (var lane in depot.Lanes.OrderBy(lane => values[lane]).Take(LanesOfDepot))
            {
                isPromising[lane] = true;
            }
        }

        return isPromising;
    }

    /// <summary>Walks from the linear program's solution, and offers the best plan on the way.</summary>
    private void Walk(bool[] isPromising)
    {
        var (amounts, cost) = _tree.Run([.. _program.Values.Select(value => (int)Math.Round(value))], isPromising);
        if (_shipping.Offset + cost < _search.Cost)
        {
            Offer(amounts);
        }
    }
}
