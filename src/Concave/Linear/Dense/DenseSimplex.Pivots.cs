using System.Runtime.CompilerServices;
using Concave.Numerics;

namespace Concave.Linear.Dense;

// The dual and the primal method. Both take the largest pivot among those that tie within the tolerance (Harris, 1973).
internal sealed partial class DenseSimplex
{
    // A smaller entry is never a pivot.
    private const double LeastPivot = 1e-9;

    private const double LongestStep = 1e11;

    // After so many dual pivots that gain nothing, the reduced costs are nudged apart by about this much.
    private const int MostStalls = 30;
    private const double Nudge = 1e-6;

    private readonly SparseList _column = new();
    private readonly SparseList _candidates = new();
    private readonly SparseList _moves = new();
    private int _conflictRow;

    /// <summary>Pivots until no bound is broken. The reduced costs may be left shifted.</summary>
    private LinearStatus RunDual()
    {
        MakeRatesFeasible();
        var stalls = 0;
        while (_pivots < _pivotLimit)
        {
            var row = ChooseLeaving();
            if (row < 0)
            {
                return LinearStatus.Optimal;
            }

            ref var leaving = ref _variables[_basic[row]];
            var target = leaving.Value < leaving.Low ? leaving.Low : leaving.High;
            var column = ChooseToMend(row, target - leaving.Value);
            if (column < 0)
            {
                _conflictRow = row;
                return LinearStatus.Infeasible;
            }

            // Only a pivot that is mere rounding would send a variable so far.
            if (!(Math.Abs(target - leaving.Value) <= LongestStep * Math.Abs(_tableau.Rows[row][column])))
            {
                return LinearStatus.Unsettled;
            }

            stalls = Math.Abs(_rates[column]) <= Tolerance ? stalls + 1 : 0;
            MoveNonbasics();
            _tableau.Read(column, _column);
            Step(column, (target - leaving.Value) / _tableau.Rows[row][column]);
            leaving.Value = target;
            Exchange(row, column);
            if (stalls == MostStalls)
            {
                NudgeRates();
            }
        }

        return LinearStatus.Unsettled;
    }

    /// <summary>Pivots, within the bounds, until no reduced cost has the wrong sign.</summary>
    private LinearStatus RunPrimal()
    {
        while (_pivots < _pivotLimit)
        {
            var column = ChooseEntering();
            if (column < 0)
            {
                return LinearStatus.Optimal;
            }

            ref var entering = ref _variables[_nonbasic[column]];
            var direction = _rates[column] < 0 ? 1 : -1;
            var farEnd = direction > 0 ? entering.High : entering.Low;
            _tableau.Read(column, _column);
            var row = ChooseBlocking(direction, Math.Abs(farEnd - entering.Value));
            if (row >= 0)
            {
                ref var leaving = ref _variables[_basic[row]];
                var entry = _tableau.Rows[row][column];
                var target = direction * entry > 0 ? leaving.High : leaving.Low;
                Step(column, (target - leaving.Value) / entry);
                leaving.Value = target;
                Exchange(row, column);
            }
            else if (double.IsFinite(farEnd))
            {
                Step(column, farEnd - entering.Value);
                entering.Value = farEnd;
            }
            else
            {
                return LinearStatus.Unbounded;
            }
        }

        return LinearStatus.Unsettled;
    }

    /// <summary>
    /// Sends each variable to the end that its reduced cost favours, or else drops that cost for now.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MakeRatesFeasible()
    {
        _moves.Clear(_width);
        for (var q = 0; q < _width; q++)
        {
            ref var variable = ref _variables[_nonbasic[q]];
            var end = _rates[q] > 0 ? variable.Low : variable.High;
            if (Math.Abs(_rates[q]) <= Tolerance || end == variable.Value)
            {
                continue;
            }

            if (double.IsFinite(end))
            {
                _moves.Add(q, end - variable.Value);
                variable.Value = end;
            }
            else
            {
                _rates[q] = 0;
            }
        }

        ShiftBasics();
    }

    private void NudgeRates()
    {
        for (var q = 0; q < _width; q++)
        {
            ref var variable = ref _variables[_nonbasic[q]];
            var size = Nudge * (1 + (q * 0.618 % 1));
            _rates[q] += variable.Value == variable.Low ? size : 0;
            _rates[q] -= variable.Value == variable.High ? size : 0;
        }
    }

    /// <summary>The row whose broken bound is the steepest edge of the dual, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ChooseLeaving()
    {
        var best = -1;
        var steepest = 0.0;
        var weights = _tableau.Weights;
        for (var r = 0; r < _tableau.Count; r++)
        {
            ref var variable = ref _variables[_basic[r]];
            var excess = variable.Value < variable.Low ? variable.Low - variable.Value : variable.Value - variable.High;
            if (excess > Tolerance && excess * excess > steepest * weights[r])
            {
                best = r;
                steepest = excess * excess / weights[r];
            }
        }

        return best;
    }

    /// <summary>The column along which the cost falls fastest, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ChooseEntering()
    {
        var best = -1;
        var fastest = 10 * Tolerance;
        for (var q = 0; q < _width; q++)
        {
            if (Math.Abs(_rates[q]) > fastest && Room(q, -_rates[q]) > 0)
            {
                best = q;
                fastest = Math.Abs(_rates[q]);
            }
        }

        return best;
    }

    /// <summary>
    /// The column that changes a row's variable by some amount most cheaply, or -1 if all together cannot. Cheaper
    /// ones that reach their other end first are listed in <see cref="_moves"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ChooseToMend(int row, double change)
    {
        var entries = _tableau.Rows[row];
        var sign = change > 0 ? 1 : -1;
        var least = LeastPivot * Math.Sqrt(_tableau.Weights[row]);
        _moves.Clear(_width);
        _candidates.Clear(_width);
        for (var q = 0; q < _width; q++)
        {
            if (Math.Abs(entries[q]) > least && Room(q, sign * entries[q]) > 0)
            {
                _candidates.Add(q, sign * _rates[q] / entries[q]);
            }
        }

        var left = Math.Abs(change);
        var columns = _candidates.Places;
        var prices = _candidates.Amounts;
        while (_candidates.Count > 0)
        {
            var limit = double.PositiveInfinity;
            for (var at = 0; at < _candidates.Count; at++)
            {
                if (prices[at] < limit)
                {
                    limit = Math.Min(limit, prices[at] + (Tolerance / Math.Abs(entries[columns[at]])));
                }
            }

            var best = -1;
            var passed = _moves.Count;
            for (var at = _candidates.Count - 1; at >= 0; at--)
            {
                if (!(prices[at] > limit))
                {
                    var q = columns[at];
                    var room = Room(q, sign * entries[q]);
                    best = best < 0 || Math.Abs(entries[q]) > Math.Abs(entries[best]) ? q : best;
                    left -= room * Math.Abs(entries[q]);
                    _moves.Add(q, Math.CopySign(room, sign * entries[q]));
                    _candidates.RemoveAt(at);
                }
            }

            if (left <= Tolerance)
            {
                _moves.Truncate(passed);

                // A reduced cost that is just the wrong side of zero must not lead the others backwards.
                _rates[best] = sign * _rates[best] / entries[best] < 0 ? 0 : _rates[best];
                return best;
            }
        }

        return -1;
    }

    /// <summary>The row that first stops the last column read from moving so far, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ChooseBlocking(int direction, double distance)
    {
        var limit = distance;
        _candidates.Clear(_column.Count);
        for (var at = 0; at < _column.Count; at++)
        {
            var entry = direction * _column.Amounts[at];
            ref var variable = ref _variables[_basic[_column.Places[at]]];
            var room = entry > 0 ? variable.High - variable.Value : variable.Value - variable.Low;
            if (Math.Abs(entry) > LeastPivot && room < limit * Math.Abs(entry))
            {
                _candidates.Add(at, room / Math.Abs(entry));
                limit = Math.Min(limit, (room + Tolerance) / Math.Abs(entry));
            }
        }

        var best = -1;
        var largest = 0.0;
        for (var candidate = 0; candidate < _candidates.Count; candidate++)
        {
            var at = _candidates.Places[candidate];
            if (_candidates.Amounts[candidate] <= limit && Math.Abs(_column.Amounts[at]) > largest)
            {
                best = _column.Places[at];
                largest = Math.Abs(_column.Amounts[at]);
            }
        }

        return best;
    }

    /// <summary>How far a column's variable can move in the direction of a number's sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Room(int column, double direction)
    {
        ref var variable = ref _variables[_nonbasic[column]];
        return direction > 0 ? variable.High - variable.Value : variable.Value - variable.Low;
    }

    /// <summary>Sends the variables in <see cref="_moves"/> to their other ends.</summary>
    private void MoveNonbasics()
    {
        for (var at = 0; at < _moves.Count; at++)
        {
            ref var variable = ref _variables[_nonbasic[_moves.Places[at]]];
            variable.Value = _moves.Amounts[at] > 0 ? variable.High : variable.Low;
        }

        ShiftBasics();
    }

    /// <summary>Lets the basic variables follow the changes in <see cref="_moves"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShiftBasics()
    {
        var columns = _moves.Places.AsSpan(0, _moves.Count);
        var amounts = _moves.Amounts;
        for (var r = 0; r < _tableau.Count && columns.Length > 0; r++)
        {
            var entries = _tableau.Rows[r];
            var change = 0.0;
            for (var at = 0; at < columns.Length; at++)
            {
                change += entries[columns[at]] * amounts[at];
            }

            _variables[_basic[r]].Value += change;
        }
    }

    /// <summary>Moves the variable of the last column read, and the basic ones with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(int column, double distance)
    {
        _variables[_nonbasic[column]].Value += distance;
        for (var at = 0; at < _column.Count; at++)
        {
            _variables[_basic[_column.Places[at]]].Value += distance * _column.Amounts[at];
        }
    }

    /// <summary>Pivots on the last column read.</summary>
    private void Exchange(int row, int column)
    {
        _stop.ThrowIfCancellationRequested();
        _tableau.Pivot(row, column, _column, _rates);
        (_basic[row], _nonbasic[column]) = (_nonbasic[column], _basic[row]);
        _variables[_basic[row]].IsBasic = true;
        _variables[_basic[row]].Place = row;
        _variables[_nonbasic[column]].IsBasic = false;
        _variables[_nonbasic[column]].Place = column;
        _pivots++;
    }
}
