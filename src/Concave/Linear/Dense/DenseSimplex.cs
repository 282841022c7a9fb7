using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Concave.Functions;
using Concave.Numerics;

namespace Concave.Linear.Dense;

/// <summary>
/// The simplex method on a <see cref="DenseTableau"/>, for small programs that change a little between many solves.
/// There HiGHS spends most of its time in setting up. The variables are the columns and then the rows' activities, each
/// divided by a unit. Nothing that it says is proof until it has been checked.
/// </summary>
internal sealed partial class DenseSimplex
{
    // How far a value may break a bound, and a reduced cost have the wrong sign, in units.
    private const double Tolerance = 1e-9;

    // The tolerances mean nothing beside a bound or cost of more units than this.
    private const double Huge = 1e9;

    // A tableau with more entries than this outgrows the processor's cache, and sparse factors are faster.
    private const long MostEntries = 250_000;

    // A solve alternates between pivoting and correcting for rounding at most so many times.
    private const int MostRounds = 8;

    private readonly LinearData _data;
    private readonly double _costUnit;
    private readonly CancellationToken _stop;
    private readonly int _width;
    private readonly DenseTableau _tableau;
    private readonly double[] _costs;

    // For each column of the tableau, its variable and that one's reduced cost.
    private readonly int[] _nonbasic;
    private readonly double[] _rates;

    // For each row of the tableau, its variable.
    private int[] _basic = [];
    private Variable[] _variables;
    private int _rowCount;
    private long _pivots;
    private long _pivotLimit;

    public DenseSimplex(LinearData data, double costUnit, CancellationToken stop)
    {
        _data = data;
        _costUnit = costUnit;
        _stop = stop;
        _width = data.ColumnCount;
        _tableau = new(_width);
        _costs = new double[_width];
        _nonbasic = new int[_width];
        _rates = _tableau.NewRow();
        _variables = new Variable[_width];
        Values = new double[_width];
        for (var j = 0; j < _width; j++)
        {
            _nonbasic[j] = j;
            _variables[j].Unit = data.Units[j];
            _variables[j].Place = j;
        }
    }

    /// <summary>The last optimal solution; the next solve overwrites it.</summary>
    public double[] Values { get; }

    /// <summary>The pivots so far, and some for each solve: a measure of effort that repeats exactly.</summary>
    public long Work { get; private set; }

    /// <summary>Whether the program, as it has grown, is still best solved in this way.</summary>
    public bool IsSuitable => Suits(_data) && _data.ColumnCount == _width;

    public static bool Suits(LinearData data) => (long)data.ColumnCount * (data.Rows.Count + 100) <= MostEntries;

    /// <summary>Solves from the last basis.</summary>
    /// <exception cref="OperationCanceledException">The solve was told to stop.</exception>
    public LinearStatus Solve()
    {
        _stop.ThrowIfCancellationRequested();
        var before = _pivots;
        _pivotLimit = _pivots + 1000 + (5 * (_width + _data.Rows.Count));
        TakeNewRows();
        var status = TakeCosts() && TakeBounds() ? Optimise() : LinearStatus.Unsettled;
        Work += 10 + _pivots - before;
        return status;
    }

    /// <summary>Solves once more, on a tableau that is cleared of the rounding of past pivots.</summary>
    public LinearStatus SolveAfresh()
    {
        Rebuild();
        return Solve();
    }

    /// <summary>The rows' prices at the last optimum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadPrices(DoubleDouble[] prices)
    {
        for (var q = 0; q < _width; q++)
        {
            var id = _nonbasic[q];
            if (id >= _width && Math.Abs(_rates[q]) > Dust)
            {
                prices[id - _width] = _rates[q] * _costUnit / _variables[id].Unit;
            }
        }
    }

    /// <summary>The rows' weights in the conflict that the last solve found.</summary>
    public void ReadConflict(DoubleDouble[] prices)
    {
        var stuck = _basic[_conflictRow];
        var sign = _variables[stuck].Value < _variables[stuck].Low ? 1 : -1;
        if (stuck >= _width)
        {
            prices[stuck - _width] = sign / _variables[stuck].Unit;
        }

        var entries = _tableau.Rows[_conflictRow];
        for (var q = 0; q < _width; q++)
        {
            var id = _nonbasic[q];
            if (id >= _width && Math.Abs(entries[q]) > Dust)
            {
                prices[id - _width] = -sign * entries[q] / _variables[id].Unit;
            }
        }
    }

    public bool IsBasic(int row) => row < _rowCount && _variables[_width + row].IsBasic;

    /// <summary>Removes basic rows, given as a flag for each.</summary>
    public void RemoveRows(bool[] removed)
    {
        for (var r = _tableau.Count - 1; r >= 0; r--)
        {
            if (_basic[r] >= _width && removed[_basic[r] - _width])
            {
                _tableau.Remove(r);
                _basic[r] = _basic[_tableau.Count];
                _variables[_basic[r]].Place = r;
            }
        }

        var kept = _width;
        for (var i = 0; i < _rowCount; i++)
        {
            if (!removed[i])
            {
                var variable = _variables[kept] = _variables[_width + i];
                var owners = variable.IsBasic ? _basic : _nonbasic;
                owners[variable.Place] = kept++;
            }
        }

        _rowCount = kept - _width;
    }

    private LinearStatus Optimise()
    {
        for (var round = 0; round < MostRounds; round++)
        {
            var drift = RefreshValues();
            if (!double.IsFinite(drift))
            {
                break;
            }

            if (round > 0 && drift > MostDrift)
            {
                Rebuild();
                continue;
            }

            var isFeasible = ChooseLeaving() < 0;
            if (isFeasible && ChooseEntering() < 0)
            {
                ReadValues();
                return LinearStatus.Optimal;
            }

            var status = isFeasible ? RunPrimal() : RunDual();
            RefreshRates();
            if (status != LinearStatus.Optimal)
            {
                return status;
            }
        }

        return LinearStatus.Unsettled;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadValues()
    {
        for (var j = 0; j < _width; j++)
        {
            Values[j] = _variables[j].Value * _variables[j].Unit;
        }
    }

    private void TakeNewRows()
    {
        if (_basic.Length < _data.Rows.Count)
        {
            Array.Resize(ref _basic, 2 * _data.Rows.Count);
            Array.Resize(ref _variables, _width + _basic.Length);
        }

        for (; _rowCount < _data.Rows.Count; _rowCount++)
        {
            _variables[_width + _rowCount] = new() { Unit = UnitOf(_data.Rows[_rowCount]) };
            AddToTableau(_rowCount);
        }
    }

    /// <summary>The power of two next below a row's largest entry.</summary>
    private double UnitOf(LinearRow row)
    {
        var largest = 0.0;
        for (var k = 0; k < row.Columns.Length; k++)
        {
            largest = Math.Max(largest, Math.Abs(row.Coefficients[k]) * _variables[row.Columns[k]].Unit);
        }

        return largest == 0 ? 1 : Math.ScaleB(1, Math.ILogB(largest));
    }

    /// <summary>Makes a row's activity basic, in terms of the variables that are not.</summary>
    private void AddToTableau(int row)
    {
        ref var activity = ref _variables[_width + row];
        var (columns, coefficients) = _data.Rows[row];
        var entries = _tableau.NewRow();
        for (var k = 0; k < columns.Length; k++)
        {
            ref var variable = ref _variables[columns[k]];
            var entry = coefficients[k] * variable.Unit / activity.Unit;
            if (variable.IsBasic)
            {
                DenseTableau.AddMultiple(entries, entry, _tableau.Rows[variable.Place]);
            }
            else
            {
                entries[variable.Place] += entry;
            }
        }

        activity.IsBasic = true;
        activity.Place = _tableau.Count;
        _basic[_tableau.Count] = _width + row;
        _tableau.Add(entries);
    }

    /// <summary>False if a cost is too large to work with.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TakeCosts()
    {
        var costs = CollectionsMarshal.AsSpan(_data.Costs);
        if (costs.SequenceEqual(_costs))
        {
            return true;
        }

        for (var j = 0; j < costs.Length; j++)
        {
            if (!(Math.Abs(costs[j]) * _variables[j].Unit <= Huge * _costUnit))
            {
                return false;
            }
        }

        costs.CopyTo(_costs);
        RefreshRates();
        return true;
    }

    /// <summary>False if a range is empty, or too large to work with.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TakeBounds()
    {
        var bounds = CollectionsMarshal.AsSpan(_data.Bounds);
        var ranges = CollectionsMarshal.AsSpan(_data.Ranges);
        for (var id = 0; id < _width + _rowCount; id++)
        {
            ref var variable = ref _variables[id];
            var range = id < _width ? bounds[id] : ranges[id - _width];
            var isSame = range.Low == variable.Low * variable.Unit && range.High == variable.High * variable.Unit;
            if (!isSame && !SetRange(ref variable, range))
            {
                return false;
            }
        }

        return true;
    }

    private bool SetRange(ref Variable variable, Interval range)
    {
        var low = range.Low / variable.Unit;
        var high = range.High / variable.Unit;
        if (!(low <= high) || IsHuge(low) || IsHuge(high))
        {
            return false;
        }

        variable.Low = low;
        variable.High = high;
        if (!variable.IsBasic)
        {
            variable.Value = variable.EndFor(_rates[variable.Place]);
        }

        return true;
    }

    private static bool IsHuge(double end) => double.IsFinite(end) && Math.Abs(end) > Huge;

    /// <summary>A column, or a row's activity, in its unit.</summary>
    private struct Variable
    {
        public double Unit;
        public double Low;
        public double High;
        public double Value;
        public bool IsBasic;

        /// <summary>Its row in the tableau if it is basic, and else its column.</summary>
        public int Place;

        /// <summary>The finite end that a reduced cost favours, or else the nearest, or else where it is.</summary>
        public readonly double EndFor(double rate)
        {
            if (double.IsInfinity(Low) || double.IsInfinity(High))
            {
                var end = double.IsFinite(Low) ? Low : High;
                return double.IsFinite(end) ? end : Value;
            }

            var prefersLow = Math.Abs(rate) > Tolerance ? rate > 0 : Value - Low <= High - Value;
            return prefersLow ? Low : High;
        }
    }
}
