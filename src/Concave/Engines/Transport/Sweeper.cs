using System.Runtime.CompilerServices;
using Concave.Engines.Lagrangian;

namespace Concave.Engines.Transport;

/// <summary>
/// Makes the two ends of each lane agree in turn. It moves the lane's multipliers until holding it to any amount costs
/// both ends the same, which is the best that those multipliers can do on their own. So there is no step to choose.
/// </summary>
internal sealed class Sweeper
{
    private readonly Depots _depots;
    private readonly Team _team;
    private readonly Knapsack<float>[] _knapsacks;
    private readonly Scratch[] _scratches;
    private readonly int[] _nextStages;
    private readonly double[] _values;

    public Sweeper(Depots depots, Team team)
    {
        _depots = depots;
        _team = team;
        _knapsacks = Array.ConvertAll(depots.Stages, stages => new Knapsack<float>(stages));
        _scratches = [.. Enumerable.Range(0, team.Size).Select(_ => new Scratch(depots.MostAmounts))];
        _nextStages = new int[_knapsacks.Length];
        _values = new double[_knapsacks.Length];
        Rises = new float[depots.MultiplierCount];
    }

    /// <summary>What holding a lane to an amount cost either end, when the two last agreed.</summary>
    public float[] Rises { get; }

    /// <summary>Takes note of a new box, which must be feasible.</summary>
    public void Prepare() => Array.ForEach(_knapsacks, knapsack => knapsack.Prepare());

    /// <summary>The relaxation's optimum, in single precision.</summary>
    public double Evaluate(float[] multipliers, Softness softness)
    {
        _team.For(_values.Length, (depot, member) =>
            _values[depot] = _depots.Retreat(depot, _knapsacks[depot], multipliers, softness, _scratches[member].Costs)
        );
        return _depots.SettledCost + _values.Sum();
    }

    /// <summary>Gives every lane its turn. It must follow <see cref="Evaluate"/> with the same arguments.</summary>
    /// <param name="multipliers">What is moved.</param>
    /// <param name="softness">How minima are taken.</param>
    /// <param name="ceiling">Rises above this count as equal, so that those of impossible amounts stay finite.</param>
    public void Sweep(float[] multipliers, Softness softness, float ceiling)
    {
        Array.Clear(_nextStages);
        for (var phase = 0; phase < Timetable.Groups; phase++)
        {
            _team.For(Timetable.Groups, (group, member) =>
            {
                foreach (var lane in _depots.Timetable.Batch(phase, group))
                {
                    if (_depots.Box[lane].Length > 1)
                    {
                        Agree(lane, multipliers, softness, ceiling, _scratches[member]);
                    }
                }
            });
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Agree(int lane, float[] multipliers, Softness softness, float ceiling, Scratch scratch)
    {
        var source = _depots.Shipping.Lanes[lane].Source;
        var sink = _depots.Shipping.Lanes[lane].Sink;
        var leastAtSource = Marginals(source, scratch.AtSource);
        var leastAtSink = Marginals(sink, scratch.AtSink);
        var amounts = _depots.Box[lane];
        var start = _depots.Start(lane);
        for (var pick = 0; pick < amounts.Length; pick++)
        {
            var atSource = Capped(scratch.AtSource[pick] - leastAtSource, ceiling);
            var atSink = Capped(scratch.AtSink[pick] - leastAtSink, ceiling);
            multipliers[start + amounts[pick]] += (atSink - atSource) / 2;
            Rises[start + amounts[pick]] = (atSink + atSource) / 2;
        }

        Advance(source);
        Advance(sink);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        float Marginals(int depot, float[] marginals)
        {
            var costs = _depots.Price(depot, lane, multipliers, scratch.Costs);
            _knapsacks[depot].Marginals(_nextStages[depot], costs, softness, marginals);
            var least = float.PositiveInfinity;
            foreach (var marginal in marginals.AsSpan(0, costs.Length))
            {
                least = float.MinNative(least, marginal);
            }

            return least;
        }

        void Advance(int depot)
        {
            var costs = _depots.Price(depot, lane, multipliers, scratch.Costs);
            _knapsacks[depot].Advance(_nextStages[depot]++, costs, softness);
        }
    }

    // What is not a number gets the ceiling too: the multipliers must stay finite, whatever overflows.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Capped(float rise, float ceiling) => rise >= 0 && rise < ceiling ? rise : ceiling;

    private sealed class Scratch(int size)
    {
        public float[] Costs { get; } = new float[size];

        public float[] AtSource { get; } = new float[size];

        public float[] AtSink { get; } = new float[size];
    }
}
