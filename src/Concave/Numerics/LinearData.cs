using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Concave.Functions;

namespace Concave.Numerics;

/// <summary>A linear program in the caller's own numbers, against which every solver's answer is checked.</summary>
internal sealed class LinearData
{
    public List<Interval> Bounds { get; } = [];

    public List<double> Costs { get; } = [];

    /// <summary>For each column, the size of an everyday value: a power of two.</summary>
    public List<double> Units { get; } = [];

    public List<bool> IsWhole { get; } = [];

    /// <summary>For each column, a range that holds every point of interest, though no solver is told of it.</summary>
    public List<Interval> Known { get; } = [];

    public List<LinearRow> Rows { get; } = [];

    public List<Interval> Ranges { get; } = [];

    public int ColumnCount => Bounds.Count;

    /// <summary>Removes the items whose flags are set.</summary>
    public static void Remove<T>(List<T> items, bool[] removed)
    {
        var kept = 0;
        for (var at = 0; at < items.Count; at++)
        {
            if (!removed[at])
            {
                items[kept++] = items[at];
            }
        }

        items.RemoveRange(kept, items.Count - kept);
    }

    public RowReading Read(int row, ReadOnlySpan<double> point) =>
        new(Rows[row].Columns, Rows[row].Coefficients, CollectionsMarshal.AsSpan(IsWhole), point);

    /// <summary>
    /// A row's range, widened by half of what rounding explains at a point. Supplies that match the demands as decimals
    /// may fall short of them as doubles, and the program must still have its solution.
    /// </summary>
    public Interval Widened(int row, ReadOnlySpan<double> point)
    {
        var range = Ranges[row];
        var give = Read(row, point).Rounding(range) / 2;
        return new(range.Low - give, range.High + give);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double CostOf(ReadOnlySpan<double> point)
    {
        DoubleDouble cost = 0;
        for (var j = 0; j < ColumnCount; j++)
        {
            if (point[j] != 0)
            {
                cost += DoubleDouble.Product(Costs[j], point[j]);
            }
        }

        return cost.Value;
    }
}

internal readonly record struct LinearRow(int[] Columns, double[] Coefficients);
