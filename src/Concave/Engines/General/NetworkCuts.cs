using System.Runtime.CompilerServices;
using Concave.Engines.Ranges;
using Concave.Functions;

namespace Concave.Engines.General;

/// <summary>
/// Cuts for a set of nodes that must take in an amount D. Measured from their lower bounds, the arcs into it have
/// Σ x ≥ D, and so Σ min(x, D) ≥ D: the dicut of Ortega and Wolsey. Each minimum is x less an excess, which a
/// <see cref="CutDraft"/> ties to the arc's cost. Sets are grown from each node along the arcs that carry flow.
/// </summary>
internal sealed class NetworkCuts
{
    private const int MostSteps = 30;
    private const int MostNodes = 500;

    // A set is cut only if its arcs fall short of its demand by this share.
    private const double LeastShortfall = 0.02;

    private readonly Region _region;
    private readonly Polytope _polytope;
    private readonly bool[] _isNode;
    private readonly List<(int Row, int Sign)> _starts = [];
    private readonly RowSum _sum;

    // The columns of the sum that carry flow, some of which may have cancelled since.
    private readonly List<int> _used = [];
    private readonly HashSet<long> _seen = [];

    public NetworkCuts(Region region)
    {
        _region = region;
        _polytope = region.Polytope;
        _sum = new(_polytope);
        _isNode = new bool[_polytope.Rows.Count];
        for (var row = 0; row < _polytope.Problem.Rows.Count; row++)
        {
            _isNode[row] = IsNode(row);
            var range = _polytope.RowRanges[row];
            if (_isNode[row] && IsJunction(row))
            {
                _starts.Add((row, range.High < 0 || double.IsInfinity(range.Low) ? -1 : 1));
            }
        }
    }

    /// <summary>Cuts that hold on the box and that the point breaks by more than <paramref name="least"/>.</summary>
    public List<Cut> At(Interval[] root, Interval[] box, double[] point, double least)
    {
        var cuts = new List<Cut>();
        _seen.Clear();
        foreach (var (row, sign) in _starts)
        {
            Grow(row, sign, takesDownstream: true);
            Grow(row, sign, takesDownstream: false);
        }

        return cuts;

        // With all that lies downstream, a set prices the whole flow on a trunk. Without, it prices the set-ups.
        void Grow(int row, int sign, bool takesDownstream)
        {
            var draft = new CutDraft(_region, root, box, point);
            _sum.Clear();
            _used.Clear();
            var isGrowing = Join(row, sign, box, point);
            for (var step = 0; step < MostSteps && isGrowing; step++)
            {
                if (takesDownstream)
                {
                    TakeDownstream(box, point);
                }

                var (shortfall, widest) = Measure(draft, box, point);
                if (shortfall > LeastShortfall)
                {
                    if (_seen.Add(_sum.Key) && Write(draft) && draft.BestViolation > least)
                    {
                        cuts.Add(draft.Best!);
                    }

                    return;
                }

                isGrowing = widest >= 0 && Cross(widest, box, point);
            }
        }
    }

    private bool IsNode(int row)
    {
        foreach (var coefficient in _polytope.Rows.Coefficients(row))
        {
            if (Math.Abs(coefficient) != 1)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Whether arcs with concave costs both enter and leave. The <see cref="RowCuts"/> serve other rows.
    /// </summary>
    private bool IsJunction(int row)
    {
        var columns = _polytope.Rows.Variables(row);
        var enters = false;
        var leaves = false;
        for (var at = 0; at < columns.Length; at++)
        {
            enters |= _region.CostAt(columns[at]) >= 0 && _polytope.Rows.Coefficients(row)[at] > 0;
            leaves |= _region.CostAt(columns[at]) >= 0 && _polytope.Rows.Coefficients(row)[at] < 0;
        }

        return enters && leaves;
    }

    private bool Join(int row, int sign, Interval[] box, double[] point)
    {
        var range = _polytope.RowRanges[row];
        if (!_isNode[row] || _sum.Has(row) || _sum.Count == MostNodes || !double.IsFinite((sign * range).Low))
        {
            return false;
        }

        var first = _sum.Columns.Count;
        _sum.Add(row, sign);
        for (var at = first; at < _sum.Columns.Count; at++)
        {
            var j = _sum.Columns[at];
            if (point[j] > box[j].Low || box[j].Low != 0)
            {
                _used.Add(j);
            }
        }

        return true;
    }

    /// <summary>Takes in the node at an arc's far end.</summary>
    private bool Cross(int column, Interval[] box, double[] point)
    {
        var rows = _polytope.Columns.Variables(column);
        var coefficients = _polytope.Columns.Coefficients(column);
        for (var at = 0; at < rows.Length; at++)
        {
            if (Join(rows[at], -Math.Sign(_sum.WeightOf(column) * coefficients[at]), box, point))
            {
                return true;
            }
        }

        return false;
    }

    private void TakeDownstream(Interval[] box, double[] point)
    {
        for (var at = 0; at < _used.Count; at++)
        {
            if (_sum.WeightOf(_used[at]) < 0 && point[_used[at]] > 0)
            {
                Cross(_used[at], box, point);
            }
        }
    }

    /// <summary>The share of the demand that the arcs in are not paid for, and the one that is paid for most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Shortfall, int Widest) Measure(CutDraft draft, Interval[] box, double[] point)
    {
        _used.RemoveAll(j => _sum.WeightOf(j) == 0);
        var demand = _sum.Demand;
        foreach (var j in _used)
        {
            demand -= _sum.WeightOf(j) * box[j].Low;
        }

        var covered = 0.0;
        var widest = -1;
        var most = 0.0;
        foreach (var j in _used)
        {
            var weight = _sum.WeightOf(j);
            if (weight > 0 && demand > 0)
            {
                var cover =
                    (weight * (point[j] - box[j].Low)) - draft.Excess(j, weight, box[j].Low + (demand / weight));
                covered += cover;
                widest = cover > most ? j : widest;
                most = Math.Max(most, cover);
            }
        }

        return (demand > 0 && double.IsFinite(demand) ? 1 - (covered / demand) : 0, widest);
    }

    private bool Write(CutDraft draft)
    {
        int[] columns = [.. _sum.Columns.Where(j => _sum.WeightOf(j) != 0).Distinct()];
        var demand = _sum.Demand;
        draft.Weigh(_sum.Count * _sum.Size);
        foreach (var j in columns)
        {
            demand -= draft.Weigh(_sum.WeightOf(j) * draft.RangeOf(j).Low);
        }

        if (!(demand > 0 && double.IsFinite(demand)))
        {
            return false;
        }

        foreach (var j in columns.Where(j => _sum.WeightOf(j) > 0))
        {
            var range = draft.RangeOf(j);
            var weight = _sum.WeightOf(j);
            draft.Weigh(weight * range.High);
            draft.Allow(j, weight, range.Low);
            draft.AddExcess(j, weight, range.Low + (demand / weight), tiltsIdle: true);
        }

        draft.Consider(-demand);
        return true;
    }
}
