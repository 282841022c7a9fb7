using System.Numerics;
using System.Runtime.CompilerServices;

namespace Concave.Engines.Transport;

/// <summary>
/// The depots of the current box, and what they pay. There is a multiplier for each amount of each lane. Each end of
/// the lane pays half the amount's cost, plus that multiplier at the source and less it at the sink.
/// </summary>
internal sealed class Depots
{
    private readonly int[] _starts;

    public Depots(Shipping shipping)
    {
        Shipping = shipping;
        Timetable = new(shipping);
        Stages = Array.ConvertAll(shipping.Depots, depot => new Stages(depot, Timetable.Order(depot)));
        _starts = new int[shipping.Lanes.Length + 1];
        foreach (var (number, lane) in shipping.Lanes.Index())
        {
            _starts[number + 1] = _starts[number] + lane.Costs.Length;
            MostAmounts = Math.Max(MostAmounts, lane.Costs.Length);
        }
    }

    public Shipping Shipping { get; }

    public Timetable Timetable { get; }

    public Stages[] Stages { get; }

    public int MultiplierCount => _starts[^1];

    /// <summary>The most multipliers that one lane has.</summary>
    public int MostAmounts { get; }

    /// <summary>For each lane, its allowed amounts in rising order.</summary>
    public int[][] Box { get; private set; } = [];

    /// <summary>The lanes with more than one allowed amount. The knapsacks hold only these.</summary>
    public List<int> OpenLanes { get; } = [];

    /// <summary>The cost of all other lanes, with the objective's constant.</summary>
    public double SettledCost { get; private set; }

    /// <summary>False where some depot plainly cannot keep to its range.</summary>
    public bool IsFeasible { get; private set; }

    /// <summary>About how many vector steps it takes to solve all the knapsacks.</summary>
    public long Work { get; private set; }

    /// <summary>The place of a lane's multiplier for an amount of zero. The others follow it.</summary>
    public int Start(int lane) => _starts[lane];

    public void Enter(int[][] box)
    {
        Box = box;
        OpenLanes.Clear();
        SettledCost = Shipping.Offset;
        for (var lane = 0; lane < box.Length; lane++)
        {
            if (box[lane] is [var only])
            {
                SettledCost += Shipping.Lanes[lane].Costs[only];
            }
            else
            {
                OpenLanes.Add(lane);
            }
        }

        IsFeasible = true;
        Work = 0;
        foreach (var stages in Stages)
        {
            stages.Enter(box);
            IsFeasible &= stages.IsFeasible;
            Work += stages.Work;
        }
    }

    /// <summary>What a depot pays for each allowed amount of one of its lanes, written into a buffer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<T> Price<T>(int depot, int lane, float[] multipliers, T[] buffer)
        where T : struct, IFloatingPointIeee754<T>
    {
        var sign = Shipping.Depots[depot].IsSource ? 1.0 : -1.0;
        var costs = Shipping.Lanes[lane].Costs;
        var own = multipliers.AsSpan(_starts[lane], costs.Length);
        var amounts = Box[lane];
        for (var pick = 0; pick < amounts.Length; pick++)
        {
            buffer[pick] = T.CreateTruncating((costs[amounts[pick]] / 2) + (sign * own[amounts[pick]]));
        }

        return buffer.AsSpan(0, amounts.Length);
    }

    /// <summary>Fills a depot's backward table, and returns its least cost.</summary>
    public T Retreat<T>(int depot, Knapsack<T> knapsack, float[] multipliers, Softness softness, T[] buffer)
        where T : struct, IFloatingPointIeee754<T>
    {
        for (var stage = Stages[depot].Count - 1; stage >= 0; stage--)
        {
            knapsack.Retreat(stage, Price(depot, Stages[depot].Lane(stage), multipliers, buffer), softness);
        }

        return knapsack.LeastByRetreat;
    }
}
