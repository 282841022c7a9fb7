using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Concave.Engines.Transport;

/// <summary>
/// Picks an amount for each of a depot's lanes, with an allowed total, at the least cost. <c>forward[k][t]</c> is the
/// least cost at which the first k lanes carry t units, and <c>backward[k][t]</c> that of finishing from there. Both
/// are vectorised over t.
/// </summary>
internal sealed class Knapsack<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Depot _depot;
    private readonly int _margin,
        _stride;
    private readonly T[] _forward;
    private readonly (int Low, int High)[] _reach;
    private T[]? _backward;

    public Knapsack(Depot depot, Shipping shipping)
    {
        // Rows have infinite margins, so that no step tests for the ends.
        _depot = depot;
        _margin = depot.Lanes.Max(lane => shipping.Lanes[lane].Most) + (2 * Vector<T>.Count);
        _stride = depot.Most + 1 + _margin;
        _reach = new (int, int)[depot.Lanes.Length + 1];
        _forward = NewTable();
        Amounts = new int[depot.Lanes.Length][];
        Costs = [.. depot.Lanes.Select(lane => new T[shipping.Lanes[lane].Costs.Length])];
    }

    /// <summary>For each lane, its allowed amounts in rising order.</summary>
    public int[][] Amounts { get; }

    /// <summary>For each lane, the cost of each of its allowed amounts.</summary>
    public T[][] Costs { get; }

    /// <summary>
    /// Takes note of new <see cref="Amounts"/>: which totals each stage can reach, and still finish from.
    /// </summary>
    public void Prepare()
    {
        var low = Amounts.Sum(amounts => amounts[0]);
        var high = Amounts.Sum(amounts => amounts[^1]);
        var lowSoFar = 0;
        var highSoFar = 0;
        Array.Fill(_forward, T.PositiveInfinity);
        _forward[Row(0)] = T.Zero;
        for (var k = 0; k <= Amounts.Length; k++)
        {
            _reach[k] = (
                Math.Max(lowSoFar, _depot.Least - (high - highSoFar)),
                Math.Min(highSoFar, _depot.Most - (low - lowSoFar))
            );
            if (k < Amounts.Length)
            {
                lowSoFar += Amounts[k][0];
                highSoFar += Amounts[k][^1];
            }
        }
    }

    /// <summary>
    /// The least cost, infinite if there is no way, and the place in <see cref="Amounts"/> of each lane's pick.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Solve(Span<int> picks)
    {
        for (var k = 0; k < Amounts.Length; k++)
        {
            Step(_forward, Row(k), Row(k + 1), _reach[k + 1], k, -1);
        }

        var best = T.PositiveInfinity;
        var total = 0;
        for (var t = _reach[^1].Low; t <= _reach[^1].High; t++)
        {
            var cost = _forward[Row(Amounts.Length) + t];
            if (cost < best)
            {
                best = cost;
                total = t;
            }
        }

        for (var k = Amounts.Length - 1; k >= 0 && T.IsFinite(best); k--)
        {
            var amounts = Amounts[k];
            var costs = Costs[k];
            var wanted = _forward[Row(k + 1) + total];
            var before = Row(k) + total;
            var pick = 0;
            while (pick < amounts.Length - 1 && _forward[before - amounts[pick]] + costs[pick] != wanted)
            {
                pick++;
            }

            picks[k] = pick;
            total = total - amounts[pick];
        }

        return best;
    }

    /// <summary>
    /// After <see cref="Solve"/>, tells the least cost with each lane held to each of its amounts, in place of
    /// <see cref="Costs"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Marginals()
    {
        var backward = _backward ??= NewTable();
        Array.Fill(backward, T.PositiveInfinity);
        Array.Fill(backward, T.Zero, Row(Amounts.Length) + _reach[^1].Low, _reach[^1].High - _reach[^1].Low + 1);
        for (var k = Amounts.Length - 1; k >= 0; k--)
        {
            Step(backward, Row(k + 1), Row(k), _reach[k], k, 1);
            for (var pick = 0; pick < Amounts[k].Length; pick++)
            {
                var least = new Vector<T>(T.PositiveInfinity);
                for (
                    var t = Math.Max(_reach[k].Low, _reach[k + 1].Low - Amounts[k][pick]);
                    t <= Math.Min(_reach[k].High, _reach[k + 1].High - Amounts[k][pick]);
                    t += Vector<T>.Count
                )
                {
                    least = Vector.MinNative(
                        least,
                        new Vector<T>(_forward, Row(k) + t) + new Vector<T>(backward, Row(k + 1) + t + Amounts[k][pick])
                    );
                }

                var best = least[0];
                for (var lane = 1; lane < Vector<T>.Count; lane++)
                {
                    best = T.MinNative(best, least[lane]);
                }

                Costs[k][pick] += best;
            }
        }
    }

    private T[] NewTable() => new T[Row(_depot.Lanes.Length + 1) + _margin];

    private int Row(int stage) => _margin + (stage * _stride);

    /// <summary>
    /// <c>table[to + t] = min over amounts a of table[from + t + direction × a] + cost(a)</c>, for t in a range.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(T[] table, int from, int to, (int Low, int High) range, int lane, int direction)
    {
        var amounts = Amounts[lane];
        var width = Vector<T>.Count;
        var infinite = new Vector<T>(T.PositiveInfinity);
        ref var costs = ref MemoryMarshal.GetArrayDataReference(Costs[lane]);
        for (var t = range.Low; t <= range.High; t += 2 * width)
        {
            ref var source = ref table[from + t];
            var first = infinite;
            var second = infinite;

            // Going forward, an amount above the total cannot be part of it; going back, neither can one above what is
            // left.
            var most = direction < 0 ? t + (2 * width) : _depot.Most - t;
            for (var pick = 0; pick < amounts.Length && amounts[pick] <= most; pick++)
            {
                ref var shifted = ref Unsafe.Add(ref source, direction * amounts[pick]);
                var cost = new Vector<T>(Unsafe.Add(ref costs, pick));
                first = Vector.MinNative(first, Vector.LoadUnsafe(ref shifted) + cost);
                second = Vector.MinNative(second, Vector.LoadUnsafe(ref shifted, (nuint)width) + cost);
            }

            first.CopyTo(table, to + t);
            second.CopyTo(table, to + t + width);
        }

        if (range.Low <= range.High)
        {
            infinite.CopyTo(table, to + range.High + 1);
            infinite.CopyTo(table, to + range.High + 1 + width);
        }
    }
}
