using Concave.Engines.General.Plans;
using Concave.Engines.Ranges;
using Concave.Functions;
using Concave.Numerics;
using Concave.Searching;

namespace Concave.Engines.General;

/// <summary>
/// Bounds the arguments that only the cost bounds. With a known plan of cost U and a relaxation of value L, an optimal
/// plan lies where the relaxation is at most U, and no cost term there exceeds its line in the relaxation by more than
/// U - L. Towards an infinite end that excess only grows, so the first point where it is too large ends the range.
/// </summary>
internal static class CostRanges
{
    // The known plan's cost is raised by this share, so that rounding cannot cut that plan off.
    private const double Margin = 1e-7;

    // Tangents of a gain are tried further and further out, to this many times its typical argument.
    private const double Farthest = 1e12;

    /// <param name="region">Whose box is narrowed.</param>
    /// <param name="search">Has a plan.</param>
    /// <param name="isThorough">Whether each cost gets two LPs of its own. A gain always does.</param>
    public static void Tighten(Region region, Search search, bool isThorough)
    {
        var box = region.Box;
        var terms = region.Terms;
        var open = region.OpenTerms();
        using var relaxation = new Relaxation(region, search.Stop);
        relaxation.MoveTo(relaxation.RootBox());
        var status = relaxation.Solve();
        for (var far = 4.0; far <= Farthest && status != LinearStatus.Optimal; far *= 4)
        {
            foreach (var k in open.Where(k => terms[k].IsGain))
            {
                relaxation.AddTangent(k, box[terms[k].Column].Clamp(0) + (far * terms[k].Typical));
                relaxation.AddTangent(k, box[terms[k].Column].Clamp(0) - (far * terms[k].Typical));
            }

            status = relaxation.Solve();
        }

        if (status != LinearStatus.Optimal)
        {
            throw region.NoRange(
                open.OrderBy(k => !terms[k].IsGain && terms[k].Secant(box[terms[k].Column]) is not null).First()
            );
        }

        using (var localSearch = new LocalSearch(region, search))
        {
            localSearch.Polish(relaxation.Values);
        }

        var ceiling = search.Cost + (Margin * (Math.Abs(search.Cost) + region.Polytope.Units.Cost));
        var room = ceiling - relaxation.Bound;
        relaxation.LimitCost(ceiling);
        foreach (var k in open)
        {
            var term = terms[k];
            var range = box[terms[k].Column];
            range = term.IsGain ? range : range.Intersect(Affordable(term, range, room));
            if ((isThorough || term.IsGain) && relaxation.Extent(term.Column) is { } extent)
            {
                range = new(double.IsFinite(range.Low) ? range.Low : extent.Low, Math.Min(range.High, extent.High));
            }

            box[term.Column] = range;
            region.Sources[k] = RangeSource.Cost;
        }

        // A gain's slope fades below any tolerance far out, so an LP's word on an infinite range is not enough.
        if (
            open.Where(k => terms[k].IsGain && !box[terms[k].Column].IsFinite && !terms[k].IsPiecewiseLinear).ToArray()
            is [var unbounded, ..]
        )
        {
            throw region.NoRange(unbounded);
        }
    }

    private static Interval Affordable(TermCurve term, Interval range, double room)
    {
        if (term.Secant(range) is not { } line)
        {
            return range;
        }

        var (start, direction) = double.IsFinite(range.Low) ? (range.Low, 1) : (range.High, -1);
        for (var step = term.Unit; step < term.Typical * Farthest; step *= 1.25)
        {
            var t = start + (direction * step);
            if (term.Value(t) - line.Value(t) > room + (Margin * Math.Abs(line.Value(t))))
            {
                return Interval.Between(start, t);
            }
        }

        return range;
    }
}
