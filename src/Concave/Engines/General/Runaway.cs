using Concave.Functions;
using Concave.Numerics;

namespace Concave.Engines.General;

/// <summary>
/// Looks for a direction that the constraints allow for ever and along which the cost falls without limit. Far out, a
/// term changes at the rate of its limiting slope, so this is an LP over the directions. It proves a problem unbounded
/// once any plan is known; finding nothing proves nothing.
/// </summary>
internal static class Runaway
{
    // A rate below this share of the costs that it sums is rounding: in the data, or in an inexact solution.
    private const double Tie = 1e-14;
    private const double Noise = 1e-11;

    /// <summary>Sentences that name the variables that run away, or null.</summary>
    public static List<string>? Find(Region region, CancellationToken stop)
    {
        var open = Array.FindAll(region.Terms, term => !region.Box[term.Column].IsFinite);
        var eitherWay = open.Any(term => region.Box[term.Column] == Interval.All);
        return region.Box.All(range => range.IsFinite)
            ? null
            : Find(region, open, 1, stop) ?? (eitherWay ? Find(region, open, -1, stop) : null);
    }

    private static List<string>? Find(Region region, TermCurve[] open, int preferred, CancellationToken stop)
    {
        var polytope = region.Polytope;
        var cone = region.Box.Select((range, j) => Cone(range, polytope.ColumnUnits[j])).ToArray();
        var rates = Enumerable.Range(0, polytope.Count).Select(polytope.UnitCost).ToArray();
        var plunging = new double[polytope.Count];
        var sinking = new double[polytope.Count];
        foreach (var term in open)
        {
            var j = term.Column;
            var range = region.Box[term.Column];
            var openSide = double.IsFinite(range.Low) ? 1 : -1;
            var direction = range == Interval.All ? preferred : openSide;
            var rate = direction * term.FarSlope(direction);
            cone[j] = cone[j]
                .Intersect(rate < double.PositiveInfinity ? direction * Interval.NonNegative : Interval.Point(0));
            rates[j] += double.IsFinite(rate) ? direction * rate : 0;
            plunging[j] -= double.IsNegativeInfinity(rate) ? direction / term.Unit : 0;
            sinking[j] -=
                rate == 0 && double.IsNegativeInfinity(term.Inner(direction * double.PositiveInfinity))
                    ? direction / term.Unit
                    : 0;
        }

        using var program = polytope.Load(cone, withCosts: false, stop);
        for (var i = 0; i < polytope.Rows.Count; i++)
        {
            program.SetRowRange(i, Cone(polytope.RowRanges[i], double.PositiveInfinity));
        }

        if (!Falls(plunging) && !Falls([.. rates.Select(rate => rate / polytope.Units.Cost)]))
        {
            // A gain such as a logarithm grows without limit though its slope dies away, if nothing else rises.
            program.AddRow([.. Enumerable.Range(0, rates.Length)], rates, -Interval.NonNegative);
            foreach (var term in open.Where(term => !term.IsGain))
            {
                program.SetBounds(term.Column, Interval.Point(0));
            }

            if (!Falls(sinking))
            {
                return null;
            }
        }

        var moving = Enumerable
            .Range(0, polytope.Problem.VariableCount)
            .Where(j => Math.Abs(program.Values[j]) > (program.IsExact ? 0 : Noise * polytope.ColumnUnits[j]));
        return
        [
            "The objective improves without limit, and no bound or constraint stops it, as:",
            .. Conflict.Shorten([
                .. moving.Select(j =>
                    $"{polytope.Problem.VariableNames[j]} {(program.Values[j] > 0 ? "grows" : "falls")}"
                ),
            ]),
        ];

        bool Falls(double[] costs)
        {
            for (var j = 0; j < costs.Length; j++)
            {
                program.SetCost(j, costs[j]);
            }

            // A rate far below the solver's tolerance still runs away, and a direction within it may not exist.
            var mayFall = costs.Any(cost => cost != 0) && program.Solve() == LinearStatus.Optimal && program.Bound < 0;
            if (!mayFall || program.Sharpen() != LinearStatus.Optimal)
            {
                return false;
            }

            var size = costs.Select((cost, j) => Math.Abs(cost * program.Values[j])).Sum();
            return program.IsExact
                ? program.Cost < -Tie * size
                : program.Cost < -Noise * size && program.IsSolutionSound();
        }
    }

    private static Interval Cone(Interval range, double length) =>
        new(double.IsFinite(range.Low) ? 0 : -length, double.IsFinite(range.High) ? 0 : length);
}
