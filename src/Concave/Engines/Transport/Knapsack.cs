using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Concave.Engines.Transport;

/// <summary>
/// Picks an amount for each of a depot's open lanes, with an allowed total, at the least cost. Row k of the forward
/// table is the least cost at which the first k lanes carry each total, and that of the backward table is the least
/// cost of finishing from there. Both are vectorised over totals.
/// </summary>
/// <remarks>
/// Every step takes the costs of one lane's allowed amounts, and a <see cref="Softness"/>. A knapsack of doubles takes
/// only <see cref="Softness.None"/>.
/// </remarks>
internal sealed class Knapsack<T>(Stages stages)
    where T : struct, IFloatingPointIeee754<T>
{
    private T[] _forward = [];
    private T[] _backward = [];

    private static int Width => Vector256<T>.Count;

    private static Vector256<T> Infinite => Vector256.Create(T.PositiveInfinity);

    /// <summary>Once every stage has retreated, the least cost. It is infinite if there is no way.</summary>
    public T LeastByRetreat => _backward[stages[0].Start + stages[0].Low];

    /// <summary>Sets up the tables for the stages as they now are, which must be feasible.</summary>
    public void Prepare()
    {
        if (_forward.Length < stages.TableSize)
        {
            _forward = new T[stages.TableSize];
            _backward = new T[stages.TableSize];
        }

        _forward.AsSpan(0, stages.TableSize).Fill(T.PositiveInfinity);
        _backward.AsSpan(0, stages.TableSize).Fill(T.PositiveInfinity);
        Totals(_forward, 0).Clear();
        Totals(_backward, stages.Count).Clear();
    }

    /// <summary>Fills the forward row after a stage.</summary>
    public void Advance(int stage, ReadOnlySpan<T> costs, Softness softness) =>
        Step(_forward, stages[stage], stages[stage + 1], stages.Amounts(stage), costs, -1, softness);

    /// <summary>Fills the backward row before a stage.</summary>
    public void Retreat(int stage, ReadOnlySpan<T> costs, Softness softness) =>
        Step(_backward, stages[stage + 1], stages[stage], stages.Amounts(stage), costs, 1, softness);

    /// <summary>
    /// The least cost with a stage's lane held to each of its amounts. It needs the forward row before the stage, and
    /// the backward row after it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Marginals(int stage, ReadOnlySpan<T> costs, Softness softness, Span<T> marginals)
    {
        var before = stages[stage];
        var after = stages[stage + 1];
        var amounts = stages.Amounts(stage);
        for (var pick = 0; pick < amounts.Length; pick++)
        {
            var low = Math.Max(before.Low, after.Low - amounts[pick]);
            var count = Math.Min(before.High, after.High - amounts[pick]) - low + 1;
            if (count <= 0)
            {
                marginals[pick] = T.PositiveInfinity;
                continue;
            }

            ref var reaching = ref _forward[before.Start + low];
            ref var finishing = ref _backward[after.Start + low + amounts[pick]];
            var least = Infinite;
            for (nuint at = 0; at < (nuint)count; at += (nuint)Width)
            {
                var cost = Vector256.LoadUnsafe(ref reaching, at) + Vector256.LoadUnsafe(ref finishing, at);
                least = Vector256.MinNative(least, cost);
            }

            least = SpreadLeast(least);
            if (softness.IsSoft)
            {
                var weights = Vector256<T>.Zero;
                for (nuint at = 0; at < (nuint)count; at += (nuint)Width)
                {
                    var cost = Vector256.LoadUnsafe(ref reaching, at) + Vector256.LoadUnsafe(ref finishing, at);
                    weights += softness.Weight(cost - least);
                }

                least -= softness.Discount(Vector256.Create(Vector256.Sum(weights)));
            }

            marginals[pick] = costs[pick] + least.ToScalar();
        }
    }

    /// <summary>Puts the least element in every place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> SpreadLeast(Vector256<T> values)
    {
        var least = Vector128.MinNative(values.GetLower(), values.GetUpper());
        var swapped = Vector128.Shuffle(least.AsInt32(), Vector128.Create(2, 3, 0, 1));
        least = Vector128.MinNative(least, swapped.As<int, T>());
        if (typeof(T) == typeof(float))
        {
            swapped = Vector128.Shuffle(least.AsInt32(), Vector128.Create(1, 0, 3, 2));
            least = Vector128.MinNative(least, swapped.As<int, T>());
        }

        return Vector256.Create(least, least);
    }

    /// <summary><c>to[t] = min over amounts a of from[t + direction × a] + cost(a)</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Step(
        T[] table,
        Stages.Row from,
        Stages.Row to,
        ReadOnlySpan<int> amounts,
        ReadOnlySpan<T> costs,
        int direction,
        Softness softness
    )
    {
        ref var origin = ref MemoryMarshal.GetArrayDataReference(table);
        for (var total = to.Low; total <= to.High; total += 2 * Width)
        {
            // Only amounts that lead into the other row are tried, so that no load reaches past its margins.
            var last = total + (2 * Width) - 1;
            var smallest = direction < 0 ? total - from.High : from.Low - last;
            var largest = direction < 0 ? last - from.Low : from.High - total;
            var start = CountBelow(amounts, smallest);
            var tried = amounts[start..CountBelow(amounts, largest + 1)];
            var prices = costs.Slice(start, tried.Length);
            var source = from.Start + total;
            var first = Infinite;
            var second = Infinite;
            for (var pick = 0; pick < tried.Length; pick++)
            {
                ref var shifted = ref Unsafe.Add(ref origin, source + (direction * tried[pick]));
                var cost = Vector256.Create(prices[pick]);
                first = Vector256.MinNative(first, Vector256.LoadUnsafe(ref shifted) + cost);
                second = Vector256.MinNative(second, Vector256.LoadUnsafe(ref shifted, (nuint)Width) + cost);
            }

            if (softness.IsSoft)
            {
                var firstWeights = Vector256<T>.Zero;
                var secondWeights = Vector256<T>.Zero;
                for (var pick = 0; pick < tried.Length; pick++)
                {
                    ref var shifted = ref Unsafe.Add(ref origin, source + (direction * tried[pick]));
                    var cost = Vector256.Create(prices[pick]);
                    firstWeights += softness.Weight(Vector256.LoadUnsafe(ref shifted) + cost - first);
                    secondWeights += softness.Weight(Vector256.LoadUnsafe(ref shifted, (nuint)Width) + cost - second);
                }

                first -= softness.Discount(firstWeights);
                second -= softness.Discount(secondWeights);
            }

            first.CopyTo(table, to.Start + total);
            second.CopyTo(table, to.Start + total + Width);
        }

        // The last vectors ran over into the margin.
        Infinite.CopyTo(table, to.Start + to.High + 1);
        Infinite.CopyTo(table, to.Start + to.High + 1 + Width);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountBelow(ReadOnlySpan<int> amounts, int limit)
    {
        if (limit <= amounts[0])
        {
            return 0;
        }

        // The amounts rise by at least one, so no more than this many are below.
        var count = Math.Min(amounts.Length, limit - amounts[0]);
        while (amounts[count - 1] >= limit)
        {
            count--;
        }

        return count;
    }

    private Span<T> Totals(T[] table, int row) =>
        table.AsSpan(stages[row].Start + stages[row].Low, stages[row].High - stages[row].Low + 1);
}
