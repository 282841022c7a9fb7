using System.Runtime.CompilerServices;
using Concave.Engines.Lagrangian;
using Concave.Functions;

namespace Concave.Engines.Transport;

/// <summary>
/// Gives each lane one copy at its source and one at its sink, each paying half the cost, and prices their disagreement
/// with a multiplier for each amount. Every depot is then a <see cref="Knapsack{T}"/>. Where the copies agree the
/// multipliers cancel, so whatever they are, the knapsacks' optima add up to a bound. A box lists each lane's allowed
/// amounts, with the lanes of the <see cref="Slack"/> last.
/// </summary>
internal sealed class TransportRelaxation : IBranchable<int[][]>
{
    private readonly Shipping _shipping;
    private readonly Planner _planner;
    private readonly Team _team;
    private readonly Depots _depots;
    private readonly Knapsack<double>[] _knapsacks;
    private readonly double[] _risesAtSources;
    private readonly double[] _risesAtSinks;
    private readonly double[][] _buffers;

    public TransportRelaxation(Shipping shipping, Planner planner, Team team, CancellationToken stop)
    {
        _shipping = shipping;
        _planner = planner;
        _team = team;
        _depots = new(Slack.Gather(shipping));
        _knapsacks = Array.ConvertAll(_depots.Stages, stages => new Knapsack<double>(stages));
        _risesAtSources = new double[_depots.MultiplierCount];
        _risesAtSinks = new double[_depots.MultiplierCount];
        _buffers = [.. Enumerable.Range(0, team.Size).Select(_ => new double[_depots.MostAmounts])];
        Ascent = new(_depots, team, stop);
        Root = Array.ConvertAll(_depots.Shipping.Lanes, lane =>
            Enumerable.Range(lane.Least, lane.Most - lane.Least + 1).ToArray()
        );
    }

    public int[][] Root { get; }

    public AnnealedAscent Ascent { get; }

    public Effort Effort { get; } = new(RootSteps: 10, NodeSteps: 10, RootProgress: 0.05, NodeProgress: 0.3);

    private int[][] Box => _depots.Box;

    /// <summary>
    /// Each end pays its depot's price for each unit, and they share what is left. That bound is at least the secants'.
    /// </summary>
    public float[] Start()
    {
        var multipliers = new float[_depots.MultiplierCount];
        foreach (var (number, lane) in _depots.Shipping.Lanes.Index())
        {
            var atSource = _planner.Prices.ElementAtOrDefault(lane.Source);
            var atSink = _planner.Prices.ElementAtOrDefault(lane.Sink);
            var slope = (atSource - atSink) / 2;
            for (var amount = lane.Least; amount <= lane.Most; amount++)
            {
                multipliers[_depots.Start(number) + amount] = Finite(slope * amount);
            }
        }

        return multipliers;
    }

    public void Enter(int[][] box) => _depots.Enter(box);

    public double Tighten(float[] multipliers, double cutoff)
    {
        if (!_depots.IsFeasible)
        {
            return double.PositiveInfinity;
        }

        var values = new double[_knapsacks.Length];
        _team.For(values.Length, (depot, member) =>
        {
            _knapsacks[depot].Prepare();
            values[depot] = _depots.Retreat(depot, _knapsacks[depot], multipliers, Softness.None, _buffers[member]);
        });
        var bound = _depots.SettledCost + values.Sum();
        if (bound >= cutoff)
        {
            return bound;
        }

        _team.For(values.Length, (depot, member) => FindRises(depot, values[depot], multipliers, _buffers[member]));
        foreach (var lane in _depots.OpenLanes)
        {
            Box[lane] = AmountsWithin(lane, cutoff - bound);
            if (Box[lane].Length == 0)
            {
                return double.PositiveInfinity;
            }
        }

        Enter(Box);
        return _depots.OpenLanes.Count == 0
            ? _planner.Offer([.. Box.Take(_shipping.Lanes.Length).Select(amounts => amounts[0])])
            : bound;
    }

    public Action<Interval[]> Core()
    {
        int[][] box = Box[.._shipping.Lanes.Length];

        // A multiple of a decimal unit is rounded, so the range gets room for that.
        var spare = double.IsInteger(_shipping.Unit) ? 0 : 1e-9;
        return bounds =>
        {
            foreach (var (lane, amounts) in box.Index())
            {
                var least = amounts[0] * _shipping.Unit * (1 - spare);
                var most = amounts[^1] * _shipping.Unit * (1 + spare);
                bounds[lane] = bounds[lane].Intersect(new(least, most));
            }
        };
    }

    public void Seek(bool isRoot) => _planner.Improve(AverageAmount, RiseOnUse, Ascent.Work, isRoot);

    /// <summary>
    /// Splits a lane's amounts where the average is most evenly divided, and the costs on the two sides differ most.
    /// </summary>
    public (int[][] Near, int[][] Far)? Split(float[] multipliers)
    {
        var best = (Lane: -1, Count: 0, Below: 0.0);
        var most = double.NegativeInfinity;
        foreach (var lane in _depots.OpenLanes)
        {
            var amounts = Box[lane];
            var start = _depots.Start(lane);
            var costs = _depots.Shipping.Lanes[lane].Costs;
            var share = amounts.Sum(amount => Ascent.Shares[start + amount]);
            var cost = amounts.Sum(amount => Ascent.Shares[start + amount] * costs[amount]);
            var below = 0.0;
            var costBelow = 0.0;
            for (var count = 1; count < amounts.Length; count++)
            {
                var own = Ascent.Shares[start + amounts[count - 1]];
                below = below + own;
                costBelow = costBelow + (own * costs[amounts[count - 1]]);
                var score = Math.Abs((below * (cost - costBelow)) - ((share - below) * costBelow));
                if (score > most)
                {
                    best = (lane, count, below / share);
                    most = score;
                }
            }
        }

        if (best.Lane < 0)
        {
            return null;
        }

        int[][] lower = [.. Box],
            upper = [.. Box];
        lower[best.Lane] = Box[best.Lane][..best.Count];
        upper[best.Lane] = Box[best.Lane][best.Count..];
        return best.Below > 0.5 ? (lower, upper) : (upper, lower);
    }

    private static float Finite(double multiplier) => float.IsFinite((float)multiplier) ? (float)multiplier : 0;

    private double AverageAmount(int lane) =>
        Box[lane] is [var only] ? only : Box[lane].Sum(amount => amount * Ascent.Shares[_depots.Start(lane) + amount]);

    private double RiseOnUse(int lane)
    {
        var least = double.PositiveInfinity;
        foreach (var amount in Box[lane])
        {
            if (amount > _shipping.Lanes[lane].Least)
            {
                least = Math.Min(least, Box[lane].Length == 1 ? 0 : Ascent.Rises[_depots.Start(lane) + amount]);
            }
        }

        return least;
    }

    /// <summary>What it costs a depot to hold each of its open lanes to each amount, by the amount's place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindRises(int depot, double least, float[] multipliers, double[] buffer)
    {
        var stages = _depots.Stages[depot];
        var allRises = _depots.Shipping.Depots[depot].IsSource ? _risesAtSources : _risesAtSinks;
        for (var stage = 0; stage < stages.Count; stage++)
        {
            var costs = _depots.Price(depot, stages.Lane(stage), multipliers, buffer);
            var rises = allRises.AsSpan(_depots.Start(stages.Lane(stage)), costs.Length);
            _knapsacks[depot].Marginals(stage, costs, Softness.None, rises);
            _knapsacks[depot].Advance(stage, costs, Softness.None);
            foreach (ref var rise in rises)
            {
                rise -= least;
            }
        }
    }

    /// <summary>Holding a lane to an amount raises the bound by what it costs each of its two depots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] AmountsWithin(int lane, double room)
    {
        var amounts = Box[lane];
        var start = _depots.Start(lane);
        var kept = new List<int>(amounts.Length);
        for (var pick = 0; pick < amounts.Length; pick++)
        {
            var isTooDear = _risesAtSources[start + pick] + _risesAtSinks[start + pick] >= room;
            if (!isTooDear)
            {
                kept.Add(amounts[pick]);
            }
        }

        // Boxes share the lists that have not changed.
        return kept.Count == amounts.Length ? amounts : [.. kept];
    }
}
