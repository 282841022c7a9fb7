using Concave.Functions;
using Concave.Numerics;

namespace Concave.Engines.General;

/// <summary>The bound that needs no linear program: each cost at its least, whatever the rows say.</summary>
internal static class BoxBound
{
    /// <summary>Minus infinity where some cost has no least value.</summary>
    public static double Of(Region region)
    {
        var problem = region.Polytope.Problem;
        var total = Interval.Point(problem.Offset);
        for (var j = 0; j < problem.VariableCount; j++)
        {
            total = Outward.Sum(total, Outward.Times(problem.UnitCosts[j], region.Box[j]));
        }

        foreach (var term in region.Terms)
        {
            var range = region.Box[term.Column];
            var line = term.IsGain ? term.Tangent(range.Clamp(term.Typical)) : term.Secant(range);
            if (line is null)
            {
                return double.NegativeInfinity;
            }

            var values = Outward.Sum(Interval.Point(line.Intercept), Outward.Times(line.Gradient, range));
            total = Outward.Sum(total, values);
        }

        return total.Low;
    }
}
