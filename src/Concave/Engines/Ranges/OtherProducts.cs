using System.Runtime.CompilerServices;
using Concave.Functions;
using Concave.Numerics;

namespace Concave.Engines.Ranges;

/// <summary>
/// Walks along a row, and knows at each entry the range of all the others, rounded outward. They are summed from both
/// ends, since taking a huge bound away from a total would lose the rest.
/// </summary>
/// <param name="longest">The most entries that a row has.</param>
internal sealed class OtherProducts(int longest)
{
    private readonly Interval[] _after = new Interval[longest + 1];
    private Interval _before;

    /// <summary>The range of the whole row, as it was at the start.</summary>
    public Interval Total => _after[0];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(ReadOnlySpan<int> columns, ReadOnlySpan<double> coefficients, Interval[] box)
    {
        _before = Interval.Point(0);
        _after[columns.Length] = _before;
        for (var k = columns.Length - 1; k >= 0; k--)
        {
            _after[k] = Outward.Sum(_after[k + 1], Outward.Times(coefficients[k], box[columns[k]]));
        }
    }

    /// <summary>The values of the current entry's column for which the row can be within some limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Interval Solve(int entry, double coefficient, Interval limits)
    {
        var others = Outward.Sum(_before, _after[entry + 1]);
        return Outward.Divide(Outward.Sum(limits, -others), coefficient);
    }

    /// <summary>Moves on from an entry, whose column may have been narrowed meanwhile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pass(double coefficient, Interval range) =>
        _before = Outward.Sum(_before, Outward.Times(coefficient, range));
}
