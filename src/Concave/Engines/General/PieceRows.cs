using Concave.Functions;
using Concave.Linear;

namespace Concave.Engines.General;

/// <summary>
/// Holds each cost's column up to its secants between breakpoints. The pieces fill in order: a binary opens each, and
/// pays any jump on the way into it.
/// </summary>
internal sealed class PieceRows
{
    // A range shorter than this, in units, is a point to the MIP solver.
    private const double Shortest = 1e-6;

    // A piece that rises by less than this share of the cost is level but for rounding.
    private const double Level = 1e-12;

    private readonly Region _region;
    private readonly LinearProgram _program;
    private readonly int _costStart;
    private readonly HashSet<int> _cutColumns = [];

    /// <summary>Starts with the cuts that are tame enough, which stay valid beside the pieces.</summary>
    public PieceRows(Region region, LinearProgram program, IEnumerable<Cut> cuts)
    {
        _region = region;
        _program = program;
        _costStart = region.Polytope.Count;
        foreach (var cut in cuts.Where(cut => program.IsWellScaled(new(cut.Columns, cut.Coefficients), cut.RowRange)))
        {
            program.AddRow(cut.Columns, cut.Coefficients, cut.RowRange);
            _cutColumns.UnionWith(cut.Columns);
        }
    }

    public void Add(int k, SortedSet<double> points)
    {
        var term = _region.Terms[k];
        if (points.Max - points.Min <= Shortest * term.Unit)
        {
            _program.AddRow(
                [_costStart + k],
                [1],
                new(Math.Min(term.Value(points.Min), term.Value(points.Max)), double.PositiveInfinity)
            );
            return;
        }

        // The graph's corners from left to right. A jump is a piece of no length between two of them.
        List<(double At, double Value)> corners =
        [
            .. points
                .Select(t => (t, term.Inner(t)))
                .Prepend((points.Min, term.Value(points.Min)))
                .Append((points.Max, term.Value(points.Max)))
                .Distinct(),
        ];
        List<int> amounts = [term.Column],
            costs = [_costStart + k];
        List<double> prices = [1];
        var gate = -1;
        var previous = -1;
        var previousLength = 0.0;
        for (var p = 1; p < corners.Count; p++)
        {
            var length = corners[p].At - corners[p - 1].At;
            var rise = corners[p].Value - corners[p - 1].Value;
            rise = Math.Abs(rise) <= Level * Math.Abs(corners[p].Value) ? 0 : rise;
            if (gate < 0 && (length == 0 || previous >= 0))
            {
                gate = _program.AddColumn(new(0, 1), 0, 1, integer: true);
                if (previous >= 0)
                {
                    _program.AddRow([previous, gate], [1, -previousLength], Interval.NonNegative);
                }
            }

            if (length == 0)
            {
                costs.Add(gate);
                prices.Add(-rise);
                continue;
            }

            var amount = _program.AddColumn(new(0, length), 0, term.Unit);
            if (gate >= 0)
            {
                _program.AddRow([amount, gate], [1, -length], -Interval.NonNegative);
            }

            amounts.Add(amount);
            costs.Add(amount);
            prices.Add(-rise / length);
            gate = -1;
            previous = amount;
            previousLength = length;
        }

        _program.AddRow([.. amounts], [1, .. amounts.Skip(1).Select(_ => -1.0)], Interval.Point(corners[0].At));
        _program.AddRow(
            [.. costs],
            [.. prices],
            new(corners[0].Value, _cutColumns.Contains(_costStart + k) ? double.PositiveInfinity : corners[0].Value)
        );
    }
}
