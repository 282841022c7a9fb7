using Concave.Functions;
using Concave.Numerics;

namespace Concave.Problems;

/// <summary>
/// Undoes the multiplying out of <c>M * (1 - y)</c>. That leaves M in both a coefficient and the constant, and what the
/// row really asks is then the difference of two huge numbers. Here <c>1 - y</c> becomes a variable of its own, so
/// that M is multiplied by zero instead. Variables and rows keep their numbers, and no <see cref="Residue"/> is left.
/// </summary>
internal sealed class Complements
{
    // Numbers this far apart lose enough digits to each other to be worth a variable.
    private const double Apart = 1e4;

    private readonly Problem _problem;
    private readonly Dictionary<Offset, int> _variables = [];
    private readonly List<(Offset Offset, string Name, string Owner)> _added = [];

    private Complements(Problem problem) => _problem = problem;

    public static Problem Of(Problem problem) => problem.IsInteger.Contains(true) ? new Complements(problem).Rewrite() : problem;

    private static bool HasCancellation(double before, double after, List<(int Variable, double Coefficient)> entries)
    {
        var least = entries.Min(entry => Math.Abs(entry.Coefficient));
        var largest = entries.Max(entry => Math.Abs(entry.Coefficient));
        return Math.Abs(after) * Apart < Math.Abs(before) && (after != 0 || least * Apart < largest);
    }

    private Problem Rewrite()
    {
        var rewritten = new Dictionary<int, Form>();
        for (var row = 0; row < _problem.Rows.Count; row++)
        {
            if (RewriteRow(row) is { } form)
            {
                rewritten[row] = form;
            }
        }

        var cost = RewriteCost();
        return rewritten.Count == 0 && cost is null ? _problem : Assemble(rewritten, cost);
    }

    private Form? RewriteRow(int row)
    {
        var limit = LimitOf(row);
        var residue = _problem.RowResidues.GetValueOrDefault(row);
        var variables = _problem.Rows.Variables(row);
        if ((limit == 0 && residue is null) || !HasWhole(variables))
        {
            return null;
        }

        var entries = variables.ToArray().Zip(_problem.Rows.Coefficients(row).ToArray());
        return Rewrite([.. entries], -limit, residue, () => _problem.RowNames[row]);
    }

    private Form? RewriteCost() =>
        _problem.Offset == 0 && _problem.CostResidue is null
            ? null
            : Rewrite([.. _problem.UnitCosts.Index().Where(cost => cost.Item != 0)], _problem.Offset, _problem.CostResidue, null);

    /// <summary>Measures whole variables from a bound for as long as that shrinks the constant. Null if nothing changes.</summary>
    private Form? Rewrite(List<(int Variable, double Coefficient)> entries, double constant, Residue? residue, Func<string>? owner)
    {
        var exact = DoubleDouble.Sum(constant, residue?.Constant ?? 0);
        var left = exact;
        var offsets = new Dictionary<int, Offset>();
        var wholes = entries.Where(entry => _problem.IsInteger[entry.Variable] && !_problem.Bounds[entry.Variable].IsEmpty);
        foreach (var (j, coefficient) in wholes.OrderByDescending(entry => Math.Abs(entry.Coefficient)))
        {
            var weight = DoubleDouble.Sum(coefficient, residue?.Coefficients.GetValueOrDefault(j) ?? 0);
            foreach (var offset in (Offset[])[new(j, _problem.Bounds[j].High, -1), new(j, _problem.Bounds[j].Low, 1)])
            {
                var moved = left + (weight * offset.End);
                var isBig = Math.Abs(coefficient * offset.End) * Apart * entries.Count > Math.Abs(constant);
                if (isBig && Math.Abs(moved.Value) < Math.Abs(left.Value) && offsets.TryAdd(j, offset))
                {
                    left = moved;
                }
            }
        }

        if (offsets.Count == 0 || !HasCancellation(constant, left.Value, entries))
        {
            return residue is null ? null : new(entries, Outward.Sum(Interval.Point(constant), RangeOf(residue)));
        }

        var moves = entries.Select(entry => offsets.TryGetValue(entry.Variable, out var offset)
            ? (Variable: VariableFor(offset, owner), offset.Sign * entry.Coefficient)
            : entry);

        // The rounding in a coefficient is now of the same size as any other's, since nothing cancels against it.
        return new([.. moves.OrderBy(entry => entry.Item1)], Interval.Point(left.Value));
    }

    private Interval RangeOf(Residue residue) => residue.Coefficients
        .Select(entry => entry.Value * _problem.Bounds[entry.Key])
        .Where(range => range.IsFinite)
        .Aggregate(Interval.Point(residue.Constant), Outward.Sum);

    private bool HasWhole(ReadOnlySpan<int> variables)
    {
        foreach (var j in variables)
        {
            if (_problem.IsInteger[j])
            {
                return true;
            }
        }

        return false;
    }

    private double LimitOf(int row)
    {
        var range = _problem.RowRanges[row];
        var limit = double.IsFinite(range.Low) ? range.Low : range.High;
        return double.IsFinite(limit) ? limit : 0;
    }

    private int VariableFor(Offset offset, Func<string>? owner)
    {
        if (!_variables.TryGetValue(offset, out var variable))
        {
            var own = _problem.VariableNames[offset.Variable];
            var end = Numbers.Show(offset.End);
            var name = offset.Sign < 0 ? $"{end} - {own}" : $"{own} - {end}";
            variable = _variables[offset] = _problem.VariableCount + _added.Count;
            _added.Add((offset, name, owner?.Invoke() ?? name));
        }

        return variable;
    }

    private Problem Assemble(Dictionary<int, Form> rewritten, Form? cost)
    {
        var rows = new SparseRows();
        List<Interval> ranges = [.. _problem.RowRanges];
        for (var row = 0; row < ranges.Count; row++)
        {
            if (rewritten.TryGetValue(row, out var form))
            {
                rows.Add([.. form.Entries.Select(entry => entry.Variable)], [.. form.Entries.Select(entry => entry.Coefficient)]);
                ranges[row] = ranges[row] - Interval.Point(LimitOf(row)) - form.Constant;
            }
            else
            {
                rows.Add(_problem.Rows.Variables(row), _problem.Rows.Coefficients(row));
            }
        }

        var variableNames = _problem.VariableNames.Copy();
        var rowNames = _problem.RowNames.Copy();
        List<Interval> bounds = [.. _problem.Bounds];
        foreach (var (offset, name, owner) in _added)
        {
            rows.Add([offset.Variable, bounds.Count], [1, -offset.Sign]);
            ranges.Add(Interval.Point(offset.End));
            bounds.Add(offset.Sign * (bounds[offset.Variable] - Interval.Point(offset.End)));
            variableNames.Add(name, 1, _ => []);
            rowNames.Add(owner, 1, _ => []);
        }

        var unitCosts = new double[bounds.Count];
        foreach (var (j, coefficient) in cost?.Entries ?? _problem.UnitCosts.Index())
        {
            unitCosts[j] = coefficient;
        }

        return _problem with
        {
            Bounds = [.. bounds],
            IsInteger = [.. _problem.IsInteger, .. _added.Select(_ => true)],
            Offset = cost?.Constant.Low ?? _problem.Offset,
            UnitCosts = unitCosts,
            Rows = rows,
            RowRanges = [.. ranges],
            RowResidues = new Dictionary<int, Residue>(),
            CostResidue = null,
            VariableNames = variableNames,
            RowNames = rowNames,
        };
    }

    /// <summary>A whole variable's distance from one of its bounds: <c>Sign * (Variable - End)</c>.</summary>
    private readonly record struct Offset(int Variable, double End, int Sign);

    /// <summary>A linear expression, whose constant is known to lie in a range.</summary>
    private sealed record Form(List<(int Variable, double Coefficient)> Entries, Interval Constant);
}
