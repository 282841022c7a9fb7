using Concave.Functions;
using Concave.Numerics;
using Concave.Problems;

namespace Concave.Simplifying;

/// <summary>
/// Lowers each big M to what it can be needed for (Savelsbergh, 1994). Say a row can pass its limit by at most e within
/// a box. A whole variable whose coefficient is larger than e makes the row hold once it takes one step from its worst
/// bound, and a coefficient of e does that too. The plans in the box stay the same, and the relaxation gets tighter.
/// </summary>
internal static class BigMs
{
    // A coefficient below this many times what is needed is no trouble, and is left as the user wrote it.
    private const double Oversized = 2;

    // An excess below this share of the products that make it is mostly their rounding.
    private const double ClearExcess = 1e-9;

    /// <summary>The problem with its rows tightened for a box; the same object if none could be.</summary>
    public static Problem Tighten(Problem problem, Interval[] box)
    {
        if (!problem.IsInteger.Contains(true))
        {
            return problem;
        }

        var rows = new SparseRows();
        Interval[] ranges = [.. problem.RowRanges];
        var isChanged = false;
        for (var row = 0; row < ranges.Length; row++)
        {
            var coefficients = problem.Rows.Coefficients(row).ToArray();
            isChanged |= Tighten(problem, box, problem.Rows.Variables(row), coefficients, ref ranges[row]);
            rows.Add(problem.Rows.Variables(row), coefficients);
        }

        return isChanged ? problem with { Rows = rows, RowRanges = ranges } : problem;
    }

    private static bool Tighten(
        Problem problem,
        Interval[] box,
        ReadOnlySpan<int> variables,
        double[] coefficients,
        ref Interval range
    )
    {
        if (double.IsFinite(range.Low) == double.IsFinite(range.High))
        {
            return false;
        }

        // The side turns the row into an upper limit.
        var side = double.IsFinite(range.High) ? 1 : -1;
        var limit = side * range;
        var excess = Outward
            .Sum(side * Outward.Activity(variables, coefficients, box), Interval.Point(-limit.High))
            .High;
        if (!(excess > ClearExcess * LargestAtWorst(variables, coefficients, side, box)))
        {
            return false;
        }

        var isChanged = false;
        for (var k = 0; k < variables.Length; k++)
        {
            var old = side * coefficients[k];
            var worst = old > 0 ? box[variables[k]].High : box[variables[k]].Low;
            if (problem.IsInteger[variables[k]] && Math.Abs(old) > Oversized * excess)
            {
                var tight = Math.CopySign(excess, old);
                var moved = limit.High + DoubleDouble.Product(tight, worst) - DoubleDouble.Product(old, worst);
                var doubt = worst == 0 ? 0 : Outward.Doubt(limit.High) + (Outward.Doubt(old) * Math.Abs(worst));
                limit = limit with { High = (moved + doubt).RoundUp() };
                coefficients[k] = side * tight;
                isChanged = true;
            }
        }

        range = side * limit;
        return isChanged;
    }

    private static double LargestAtWorst(ReadOnlySpan<int> variables, double[] coefficients, int side, Interval[] box)
    {
        var largest = 0.0;
        for (var k = 0; k < variables.Length; k++)
        {
            largest = Math.Max(largest, Math.Abs((side * coefficients[k] * box[variables[k]]).High));
        }

        return largest;
    }
}
