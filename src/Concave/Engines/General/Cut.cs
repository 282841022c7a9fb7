using System.Runtime.CompilerServices;
using Concave.Functions;

namespace Concave.Engines.General;

/// <summary>
/// A row <c>Coefficients·Columns ≥ Floor</c> over the polytope's columns and, after those, one for each term's cost.
/// </summary>
/// <param name="columns">The columns in the row.</param>
/// <param name="coefficients">One for each column.</param>
/// <param name="floor">The right-hand side.</param>
/// <param name="needs">The ranges that a box must keep to for the row to hold.</param>
internal sealed class Cut(
    int[] columns,
    double[] coefficients,
    double floor,
    params (int Column, Interval Range)[] needs
)
{
    public int[] Columns => columns;

    public double[] Coefficients => coefficients;

    public Interval RowRange => new(floor, double.PositiveInfinity);

    /// <summary>Whether the row is switched on in the program.</summary>
    public bool IsOn { get; set; } = true;

    /// <summary>Whether a term's cost would be left with nothing to hold it up without this row.</summary>
    public bool IsEssential { get; set; }

    /// <summary>Its dual value in the last solve.</summary>
    public double Price { get; set; }

    /// <summary>The solves since it last had a price.</summary>
    public int Age { get; set; }

    /// <summary>The same row, for another program.</summary>
    public Cut Copy() => new(columns, coefficients, floor, needs);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool HoldsOn(Interval[] box)
    {
        foreach (var (column, range) in needs)
        {
            if (box[column].Low < range.Low || box[column].High > range.High)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Violation(double[] values)
    {
        var violation = floor;
        for (var k = 0; k < columns.Length; k++)
        {
            violation -= coefficients[k] * values[columns[k]];
        }

        return violation;
    }
}
