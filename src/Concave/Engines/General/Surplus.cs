using Concave.Engines.Ranges;
using Concave.Functions;

namespace Concave.Engines.General;

/// <summary>
/// Rules out buying more than is needed. If lowering a variable never raises the cost, then some optimal plan has it no
/// higher than the most that any one row can need of it. Other optimal plans may be lost, but never all.
/// </summary>
internal static class Surplus
{
    /// <summary>Lowers upper bounds in the region's box, and lists the variables changed.</summary>
    public static List<int> Trim(Region region)
    {
        var problem = region.Polytope.Problem;
        var box = region.Box;
        double[] needs = [.. problem.UnitCosts.Select((cost, j) => cost >= 0 ? box[j].Low : double.PositiveInfinity)];
        KeepWhatTermsWant(region, needs);
        var isOpen = !Array.TrueForAll(box, range => range.IsFinite);
        var carried = isOpen ? Circulations.Limits(problem, box, needs) : null;
        KeepWhatRowsNeed(region, needs);
        foreach (var (j, from, to) in problem.Holes)
        {
            needs[j] = needs[j] > from ? Math.Max(needs[j], to) : needs[j];
        }

        var changed = new List<int>();
        for (var j = 0; j < needs.Length; j++)
        {
            var high = problem.IsInteger[j] ? Math.Ceiling(needs[j]) : needs[j];
            high = Math.Min(high, carried?[j] ?? high);
            if (double.IsFinite(box[j].Low) && high < box[j].High)
            {
                box[j] = box[j] with { High = high };
                changed.Add(j);
            }
        }

        return changed;
    }

    private static void KeepWhatTermsWant(Region region, double[] needs)
    {
        var problem = region.Polytope.Problem;
        for (var k = 0; k < region.Terms.Length; k++)
        {
            var isRising = problem.Terms[k].Curve.ShapeOn(region.Terms[k].Domain).Rising == Truth.Yes;
            var variables = problem.Arguments.Variables(k);
            for (var at = 0; at < variables.Length; at++)
            {
                if (!isRising || problem.Arguments.Coefficients(k)[at] < 0)
                {
                    needs[variables[at]] = double.PositiveInfinity;
                }
            }
        }
    }

    private static void KeepWhatRowsNeed(Region region, double[] needs)
    {
        var problem = region.Polytope.Problem;
        var others = new OtherProducts(problem.VariableCount);
        for (var i = 0; i < problem.Rows.Count; i++)
        {
            var variables = problem.Rows.Variables(i);
            var coefficients = problem.Rows.Coefficients(i);
            others.Begin(variables, coefficients, region.Box);
            for (var at = 0; at < variables.Length; at++)
            {
                // Lowering the variable can only break one limit of the row, and most easily with the others at their
                // worst.
                var limit = coefficients[at] > 0 ? problem.RowRanges[i].Low : problem.RowRanges[i].High;
                if (double.IsFinite(limit))
                {
                    var need = others.Solve(at, coefficients[at], Interval.Point(limit)).High;
                    needs[variables[at]] = Math.Max(needs[variables[at]], need);
                }

                others.Pass(coefficients[at], region.Box[variables[at]]);
            }
        }
    }
}
