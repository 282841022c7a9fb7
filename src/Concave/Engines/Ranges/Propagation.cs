using System.Runtime.CompilerServices;
using Concave.Functions;
using Concave.Verifying;

namespace Concave.Engines.Ranges;

/// <summary>
/// Shrinks a box without losing a feasible point: in a row, each product lies within the row's range less the range of
/// the others.
/// </summary>
internal sealed class Propagation(Polytope polytope)
{
    // A finite end this many units out, with no end on the other side, is running off.
    private const double Farthest = 1e13;

    // Ends that cross by less than this share are left for the LP to judge.
    private const double Crossing = 1e-7;

    // A step smaller than this share of a range is not followed up, or two rows could creep along for ever.
    private const double WorthFollowing = 1e-2;

    // The most visits for each row on average. Chains are followed one link a visit, so they need few.
    private const int Visits = 30;

    private readonly Queue<int> _queue = [];
    private readonly bool[] _queued = new bool[polytope.Rows.Count];
    private readonly OtherProducts _others = new(polytope.Count);

    /// <summary>Follows up changes to some columns, or to all. False if the box holds no feasible point.</summary>
    public bool Tighten(Interval[] box, IEnumerable<int>? changed = null)
    {
        foreach (var column in changed ?? Enumerable.Range(0, polytope.Count))
        {
            Wake(column);
        }

        var feasible = !Array.Exists(box, range => range.IsEmpty) && LeaveHoles(box);
        for (var budget = Visits * (long)_queued.Length; _queue.TryDequeue(out var row); budget--)
        {
            feasible = feasible && (budget <= 0 || Visit(box, row));
            _queued[row] = false;
            feasible = feasible && (_queue.Count > 0 || LeaveHoles(box));
        }

        return feasible;
    }

    private static double Size(double value) => double.IsFinite(value) ? Math.Abs(value) : 0;

    private bool LeaveHoles(Interval[] box)
    {
        foreach (var (j, from, to) in polytope.Problem.Holes)
        {
            var range = box[j];
            var reach = Verifier.Reach * polytope.ColumnUnits[j];
            if (
                !Narrow(
                    box,
                    j,
                    new(range.Low > from + reach ? to : range.Low, range.High < to - reach ? from : range.High)
                )
            )
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Visit(Interval[] box, int row)
    {
        var columns = polytope.Rows.Variables(row);
        var coefficients = polytope.Rows.Coefficients(row);
        var limits = polytope.RowRanges[row];
        _others.Begin(columns, coefficients, box);

        // Most visits find room to spare for every column, and can skip the slower outward arithmetic.
        var room = Math.Min(limits.High - _others.Total.Low, _others.Total.High - limits.Low);
        if (room > WidestProduct(columns, coefficients, box))
        {
            return true;
        }

        for (var k = 0; k < columns.Length; k++)
        {
            var column = columns[k];
            var coefficient = coefficients[k];
            var range = _others.Solve(k, coefficient, limits);
            if ((range.Low > box[column].Low || range.High < box[column].High) && !Narrow(box, column, range))
            {
                return false;
            }

            _others.Pass(coefficient, box[column]);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double WidestProduct(ReadOnlySpan<int> columns, ReadOnlySpan<double> coefficients, Interval[] box)
    {
        var widest = 0.0;
        for (var k = 0; k < columns.Length; k++)
        {
            var width = Math.Abs(coefficients[k]) * (box[columns[k]].High - box[columns[k]].Low);
            widest = width > widest ? width : widest;
        }

        return widest;
    }

    private bool Narrow(Interval[] box, int column, Interval limits)
    {
        var old = box[column];
        var unit = polytope.ColumnUnits[column];
        var range = old.Intersect(
            polytope.IsInteger(column)
                ? new(Math.Ceiling(limits.Low - Verifier.Reach), Math.Floor(limits.High + Verifier.Reach))
                : limits
        );
        if (range.IsEmpty)
        {
            return !polytope.IsInteger(column) && range.Low - range.High <= Crossing * (unit + Math.Abs(range.Low));
        }

        // A finite end that is chasing an infinite one, or closing in on a point, would only end in numerical trouble.
        var least = Verifier.Reach * Math.Min(unit, Math.Abs(old.Low) + Math.Abs(old.High));
        var step = Math.Max(least, WorthFollowing * (old.IsFinite ? old.High - old.Low : 0));
        var runsOff = !range.IsFinite && Size(range.Low) + Size(range.High) > unit * Farthest;
        if (!runsOff && (range.Low > old.Low + least || range.High < old.High - least))
        {
            box[column] = range;
            if (range.Low > old.Low + step || range.High < old.High - step)
            {
                Wake(column);
            }
        }

        return true;
    }

    private void Wake(int column)
    {
        foreach (var row in polytope.Columns.Variables(column))
        {
            if (!_queued[row])
            {
                _queued[row] = true;
                _queue.Enqueue(row);
            }
        }
    }
}
