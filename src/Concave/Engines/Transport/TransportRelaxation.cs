using System.Numerics;
using System.Runtime.CompilerServices;
using Concave.Engines.Lagrangian;
using Concave.Functions;

namespace Concave.Engines.Transport;

/// <summary>
/// Gives each lane one copy at its source and one at its sink, each paying half the cost, and prices their disagreement
/// with a multiplier for each amount. Every depot is then a <see cref="Knapsack{T}"/>. A box lists each lane's allowed
/// amounts.
/// </summary>
internal sealed class TransportRelaxation : IRelaxation<int[][]>
{
    private readonly Shipping _shipping;
    private readonly Planner _planner;
    private readonly Team _team;
    private readonly int[] _starts;
    private readonly double[] _halves;
    private readonly int[] _largestFirst;
    private readonly Knapsack<float>[] _quick;
    private readonly Knapsack<double>[] _exact;
    private readonly int[][] _picks;
    private readonly double[] _values;
    private readonly RunningShares _shares = new();
    private int[][] _box = [];
    private long _work,
        _workOfStep;

    public TransportRelaxation(Shipping shipping, Planner planner, Team team)
    {
        _shipping = shipping;
        _planner = planner;
        _team = team;
        _starts = new int[shipping.Lanes.Length + 1];
        for (var lane = 0; lane < shipping.Lanes.Length; lane++)
        {
            _starts[lane + 1] = _starts[lane] + shipping.Lanes[lane].Costs.Length;
        }

        _halves = [.. shipping.Lanes.SelectMany(lane => lane.Costs).Select(cost => cost / 2)];
        _largestFirst =
        [
            .. Enumerable.Range(0, shipping.Depots.Length).OrderByDescending(depot => shipping.Depots[depot].Most),
        ];
        _quick = [.. shipping.Depots.Select(depot => new Knapsack<float>(depot, shipping))];
        _exact = [.. shipping.Depots.Select(depot => new Knapsack<double>(depot, shipping))];
        _picks = [.. shipping.Depots.Select(depot => new int[depot.Lanes.Length])];
        _values = new double[shipping.Depots.Length];
        Root = [.. shipping.Lanes.Select(lane => Enumerable.Range(lane.Least, lane.Most - lane.Least + 1).ToArray())];
    }

    public int[][] Root { get; }

    /// <summary>
    /// One solution touches few of the multipliers, so the average must be long, and so must each round. Steps stay
    /// long too: short ones meet few new amounts, and stall far below the best bound.
    /// </summary>
    public Effort Effort { get; } =
        new(RootSteps: 200, NodeSteps: 500, RootProgress: 0.02, NodeProgress: 0.15)
        {
            Patience = 100,
            Share = 0.007,
            LeastShare = 7e-5,
            Pace = 0.5,
            LeastPace = 0.5,
        };

    public float[]? Scales => null;

    public float[] Start() => new float[_starts[^1]];

    public void Enter(int[][] box)
    {
        _box = box;
        _workOfStep = 0;
        foreach (var (number, depot) in _shipping.Depots.Index())
        {
            for (var k = 0; k < depot.Lanes.Length; k++)
            {
                _quick[number].Amounts[k] = _exact[number].Amounts[k] = box[depot.Lanes[k]];
                _workOfStep += box[depot.Lanes[k]].Length * (2 + (depot.Most / 32));
            }

            _quick[number].Prepare();
        }
    }

    public double Evaluate(float[] multipliers, float[] subgradient)
    {
        _team.For(_values.Length, (rank, _) =>
            _values[_largestFirst[rank]] = Solve(_quick, _largestFirst[rank], multipliers, _picks[_largestFirst[rank]])
        );
        Array.Clear(subgradient);
        for (var depot = 0; depot < _values.Length; depot++)
        {
            for (var k = 0; k < _picks[depot].Length && double.IsFinite(_values[depot]); k++)
            {
                subgradient[Picked(depot, k)] += _shipping.Depots[depot].IsSource ? 1 : -1;
            }
        }

        _work += _workOfStep;
        return _shipping.Offset + _values.Sum();
    }

    public void Average(double share)
    {
        _shares.Fade(share, _starts[^1]);
        for (var depot = 0; depot < _values.Length; depot++)
        {
            for (var k = 0; k < _picks[depot].Length && double.IsFinite(_values[depot]); k++)
            {
                _shares.Add(Picked(depot, k), 0.5);
            }
        }
    }

    public double Tighten(float[] multipliers, double cutoff)
    {
        var values = new double[_values.Length];
        _team.For(values.Length, (rank, _) =>
        {
            var depot = _largestFirst[rank];
            _exact[depot].Prepare();
            if (double.IsFinite(values[depot] = Solve(_exact, depot, multipliers, new int[_picks[depot].Length])))
            {
                _exact[depot].Marginals();
            }
        });
        var bound = _shipping.Offset + values.Sum();
        if (bound >= cutoff)
        {
            return bound;
        }

        // Holding a lane to an amount raises the bound by what it costs each of its two depots.
        var rises = Array.ConvertAll(_box, amounts => new double[amounts.Length]);
        foreach (var (number, depot) in _shipping.Depots.Index())
        {
            for (var k = 0; k < depot.Lanes.Length; k++)
            {
                for (var pick = 0; pick < rises[depot.Lanes[k]].Length; pick++)
                {
                    rises[depot.Lanes[k]][pick] += _exact[number].Costs[k][pick] - values[number];
                }
            }
        }

        for (var lane = 0; lane < _box.Length; lane++)
        {
            var own = rises[lane];
            _box[lane] = Array.Exists(own, rise => rise >= cutoff - bound)
                ? [.. _box[lane].Where((_, pick) => own[pick] < cutoff - bound)]
                : _box[lane];
        }

        if (Array.Exists(_box, amounts => amounts.Length == 0))
        {
            return double.PositiveInfinity;
        }

        Enter(_box);
        return Array.TrueForAll(_box, amounts => amounts.Length == 1)
            ? _planner.Offer([.. _box.Select(amounts => amounts[0])])
            : bound;
    }

    public Action<Interval[]> Core()
    {
        int[][] box = [.. _box];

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

    public void Seek(bool isRoot) =>
        _planner.Improve(lane => _box[lane].Sum(amount => amount * _shares[_starts[lane] + amount]), _work);

    /// <summary>
    /// Splits a lane's amounts where the average is most evenly divided, and the costs on the two sides differ most.
    /// </summary>
    public (int[][] Near, int[][] Far)? Split(float[] multipliers)
    {
        var best = (Lane: -1, Count: 0, Below: 0.0);
        var most = double.NegativeInfinity;
        for (var lane = 0; lane < _box.Length; lane++)
        {
            var amounts = _box[lane];
            var start = _starts[lane];
            var costs = _shipping.Lanes[lane].Costs;
            var share = amounts.Sum(amount => _shares[start + amount]);
            var cost = amounts.Sum(amount => _shares[start + amount] * costs[amount]);
            var below = 0.0;
            var costBelow = 0.0;
            for (var count = 1; count < amounts.Length; count++)
            {
                var own = _shares[start + amounts[count - 1]];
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

        int[][] lower = [.. _box],
            upper = [.. _box];
        lower[best.Lane] = _box[best.Lane][..best.Count];
        upper[best.Lane] = _box[best.Lane][best.Count..];
        return best.Below > 0.5 ? (lower, upper) : (upper, lower);
    }

    private int Picked(int depot, int k) =>
        _starts[_shipping.Depots[depot].Lanes[k]] + _quick[depot].Amounts[k][_picks[depot][k]];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Solve<T>(Knapsack<T>[] knapsacks, int number, float[] multipliers, int[] picks)
        where T : struct, IFloatingPointIeee754<T>
    {
        var knapsack = knapsacks[number];
        var depot = _shipping.Depots[number];
        var sign = depot.IsSource ? 1.0 : -1.0;
        for (var k = 0; k < depot.Lanes.Length; k++)
        {
            var amounts = knapsack.Amounts[k];
            var costs = knapsack.Costs[k];
            var start = _starts[depot.Lanes[k]];
            for (var pick = 0; pick < amounts.Length; pick++)
            {
                costs[pick] = T.CreateTruncating(
                    _halves[start + amounts[pick]] + (sign * multipliers[start + amounts[pick]])
                );
            }
        }

        return double.CreateTruncating(knapsack.Solve(picks));
    }
}
