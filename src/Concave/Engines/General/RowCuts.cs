using System.Runtime.CompilerServices;
using Concave.Engines.Ranges;
using Concave.Functions;

namespace Concave.Engines.General;

/// <summary>
/// Cuts that weigh the concave costs in a constraint against its limit. Each is a sum of excesses; see
/// <see cref="CutDraft"/>.
/// </summary>
internal sealed class RowCuts(Region region)
{
    private const int LongestChain = 40;

    // Covers are tried up to this many members past the first that overflows the row.
    private const int ExtraMembers = 2;

    private readonly Polytope _polytope = region.Polytope;

    // Each limit of a constraint that holds a concave cost, as a factor that makes it an upper limit.
    private readonly (int Row, int Factor)[] _sides =
    [
        .. from row in Enumerable.Range(0, region.Polytope.Problem.Rows.Count)
        where region.Polytope.Rows.Variables(row).ToArray().Any(j => region.CostAt(j) >= 0)
        from factor in new[] { 1, -1 }
        where double.IsFinite((factor * region.Polytope.RowRanges[row]).High)
        select (row, factor),
    ];

    /// <summary>Cuts that hold on the box and that the point breaks by more than <paramref name="least"/>.</summary>
    public IEnumerable<Cut> At(Interval[] root, Interval[] box, double[] point, double least)
    {
        foreach (var (row, factor) in _sides)
        {
            var chain = new CutDraft(region, root, box, point);
            var cover = new CutDraft(region, root, box, point);
            FollowChain(chain, row, factor, point);
            Cover(cover, row, factor, point);
            foreach (var draft in new[] { chain, cover }.Where(draft => draft.BestViolation > least))
            {
                yield return draft.Best!;
            }
        }
    }

    /// <summary>
    /// Measure each product y from its least value, so that the row reads Σ y ≤ b with y ≤ u. If the u of some set C
    /// overflow b by λ, then Σ max(0, y − (u − λ)) ≤ (|C| − 1) λ over C: each excess is at most λ, and if all are
    /// positive the row says so.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cover(CutDraft draft, int row, double factor, double[] point)
    {
        var columns = _polytope.Rows.Variables(row);
        var coefficients = _polytope.Rows.Coefficients(row);
        var room = draft.Weigh((factor * _polytope.RowRanges[row]).High);
        var members = new List<(int Column, double Weight, Interval Span, double Share)>();
        for (var at = 0; at < columns.Length && double.IsFinite(room); at++)
        {
            var j = columns[at];
            var weight = factor * coefficients[at];
            var span = weight * draft.RangeOf(j);
            room -= draft.Weigh(span.Low);
            if (span.IsFinite && weight * point[j] > span.Low && !span.IsPoint)
            {
                members.Add((j, weight, span, ((weight * point[j]) - span.Low) / (span.High - span.Low)));
            }
        }

        members.Sort((a, b) => b.Share.CompareTo(a.Share));
        var tried = 0;
        for (var count = 1; count <= members.Count && tried <= ExtraMembers && double.IsFinite(room); count++)
        {
            room -= draft.Weigh(members[count - 1].Span.High) - members[count - 1].Span.Low;
            if (room < 0)
            {
                draft.ClearSum();
                foreach (var (j, weight, span, _) in members.Take(count))
                {
                    draft.AddExcess(j, weight, (span.High + room) / weight);
                }

                draft.Consider((count - 1) * -room);
                tried++;
            }
        }
    }

    /// <summary>
    /// Follows a chain of balance rows, such as stock carried from period to period. The first i rows add up to
    /// Σ inflows ≤ D[i] + outflows, all measured from their lower bounds. Hence Σ max(0, inflow − D) ≤ outflows, where
    /// D ≥ 0 is that of the inflow's row, as the sum up to the last positive excess shows: the (l, S) cut of Barany,
    /// Van Roy and Wolsey.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowChain(CutDraft draft, int row, double factor, double[] point)
    {
        var demand = 0.0;
        var entered = -1;
        for (var length = 0; length < LongestChain; length++)
        {
            var columns = _polytope.Rows.Variables(row);
            var coefficients = _polytope.Rows.Coefficients(row);
            var link = -1;
            var linkWeight = 0.0;
            demand += draft.Weigh((factor * _polytope.RowRanges[row]).High);
            for (var at = 0; at < columns.Length && double.IsFinite(demand); at++)
            {
                var j = columns[at];
                var weight = factor * coefficients[at];
                if (j == entered)
                {
                    continue;
                }

                var range = draft.RangeOf(j);
                var isOutflow = weight < 0 && point[j] < range.High;
                demand -= draft.Weigh(weight * (weight > 0 || isOutflow ? range.Low : range.High));
                if (isOutflow)
                {
                    draft.Allow(j, -weight, range.Low);
                }
                else if (weight > 0 && region.CostAt(j) < 0 && _polytope.Columns.Variables(j).Length == 2)
                {
                    link = j;
                    linkWeight = weight;
                }
            }

            if (!double.IsFinite(demand))
            {
                return;
            }

            for (var at = 0; at < columns.Length; at++)
            {
                var j = columns[at];
                var weight = factor * coefficients[at];
                if (weight > 0 && demand > 0 && region.CostAt(j) >= 0)
                {
                    draft.AddExcess(j, weight, draft.RangeOf(j).Low + (demand / weight));
                }
            }

            draft.Consider(0);
            if (link < 0)
            {
                return;
            }

            var other = _polytope.Columns.Variables(link)[0] == row ? 1 : 0;
            demand += linkWeight * draft.RangeOf(link).Low;
            row = _polytope.Columns.Variables(link)[other];
            factor = -linkWeight / _polytope.Columns.Coefficients(link)[other];
            entered = link;
        }
    }
}
