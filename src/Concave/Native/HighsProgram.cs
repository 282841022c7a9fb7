using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Concave.Functions;
using Concave.Numerics;

namespace Concave.Native;

/// <summary>
/// Keeps HiGHS's copy of a linear program in step, so that each solve starts hot. Its tolerances are absolute, so it
/// sees each column, row and the cost divided by a unit: a power of two, which is exact. Nothing that it says is
/// proof until it has been checked.
/// </summary>
internal sealed partial class HighsProgram : IDisposable
{
    // How far a solution may break a bound or row, in units.
    private const double Tolerance = 1e-9;

    // A bound this many units away is hidden until it matters, or a variable with no cost might be left sitting on it.
    private const double Huge = 1e10;

    private readonly nint _highs = HighsApi.Create();
    private readonly LinearData _data;
    private readonly CancellationToken _stop;
    private readonly List<double> _units;
    private readonly List<double> _rowUnits = [];
    private readonly SortedSet<int> _movedBounds = [];
    private readonly SortedSet<int> _movedRanges = [];
    private GCHandle _self;
    private int _passedColumns;
    private bool _costsChanged;
    private bool _hidesBounds = true;
    private bool _hasHiddenBounds;

    public HighsProgram(LinearData data, double costUnit, CancellationToken stop)
    {
        _data = data;
        _units = data.Units;
        _stop = stop;
        _self = GCHandle.Alloc(this);
        CostUnit = costUnit;
        Check(HighsApi.SetBoolOptionValue(_highs, "output_flag", 0));
        Check(HighsApi.SetIntOptionValue(_highs, "threads", 1));

        // Presolve leaves no proof behind, and that of the shipped MIP solver is known to lose feasible points.
        Check(HighsApi.SetStringOptionValue(_highs, "presolve", "off"));
        Set("primal_feasibility_tolerance", Tolerance);
        Set("dual_feasibility_tolerance", 10 * Tolerance);
        Set("small_matrix_value", 1e-12);
        Set("large_matrix_value", double.PositiveInfinity);
        Set("infinite_bound", double.PositiveInfinity);
        Set("infinite_cost", double.PositiveInfinity);
        Listen(HighsApi.SimplexInterrupt);
    }

    public double CostUnit
    {
        get;
        set
        {
            field = value;
            _costsChanged = true;
        }
    }

    /// <summary>
    /// The simplex iterations so far, and some for each solve: a measure of effort that repeats exactly.
    /// </summary>
    public long Work { get; private set; }

    public void CostChanged() => _costsChanged = true;

    public void BoundsChanged(int column) => _movedBounds.Add(column);

    public void RangeChanged(int row) => _movedRanges.Add(row);

    /// <summary>Solves, and reads the last point reached into <see cref="Values"/>.</summary>
    /// <exception cref="OperationCanceledException">The solve was told to stop.</exception>
    public LinearStatus Solve()
    {
        PassChanges();
        var status = RunSimplex();
        if (_hasHiddenBounds && (status == LinearStatus.Unbounded || PassesHiddenBound()))
        {
            ShowAllBounds();
            PassChanges();
            status = RunSimplex();
        }

        return status;
    }

    /// <summary>
    /// Solves without the last basis, which may have gone bad, by the dual or the primal simplex method.
    /// </summary>
    public LinearStatus SolveAfresh(bool primal)
    {
        const int Dual = 1;
        const int Primal = 4;
        Check(HighsApi.ClearSolver(_highs));
        Check(HighsApi.SetIntOptionValue(_highs, "simplex_strategy", primal ? Primal : Dual));
        var status = Solve();
        Check(HighsApi.SetIntOptionValue(_highs, "simplex_strategy", Dual));
        return status;
    }

    /// <summary>Removes rows, given as a flag for each, before the data does.</summary>
    public void RemoveRows(bool[] removed)
    {
        PassChanges();
        Check(HighsApi.DeleteRowsByMask(_highs, Array.ConvertAll(removed, gone => gone ? 1 : 0)));
        LinearData.Remove(_rowUnits, removed);
    }

    public void Dispose()
    {
        if (_self.IsAllocated)
        {
            HighsApi.Destroy(_highs);
            _self.Free();
        }
    }

    private static void Check(int status)
    {
        if (status == HighsApi.Error)
        {
            throw new ModelException(
                "The model's numbers are too large or too far apart for the linear solver; state it in other units."
            );
        }
    }

    private static (double[] Lows, double[] Highs) Ends(int[] places, Func<int, Interval> rangeAt)
    {
        var lows = new double[places.Length];
        var highs = new double[places.Length];
        for (var k = 0; k < places.Length; k++)
        {
            (lows[k], highs[k]) = rangeAt(places[k]);
        }

        return (lows, highs);
    }

    private static int[] Places(int from, int to) => [.. Enumerable.Range(from, to - from)];

    private void Set(string option, double value) => Check(HighsApi.SetDoubleOptionValue(_highs, option, value));

    private LinearStatus RunSimplex()
    {
        // On wild numbers the simplex method can go round for ever.
        var limit = 10_000 + (100L * (_data.ColumnCount + _data.Rows.Count));
        Check(HighsApi.SetIntOptionValue(_highs, "simplex_iteration_limit", (int)Math.Min(limit, int.MaxValue)));
        var status = Run();
        ReadSolution();
        return status;
    }

    private LinearStatus Run()
    {
        _stop.ThrowIfCancellationRequested();
        var failed = HighsApi.Run(_highs) == HighsApi.Error;
        _stop.ThrowIfCancellationRequested();
        Work += 10 + Math.Max(0, Info("simplex_iteration_count"));
        return HighsApi.GetModelStatus(_highs) switch
        {
            18 => throw new InsufficientMemoryException("The linear solver ran out of memory."),
            _ when failed => LinearStatus.Unsettled,
            7 => LinearStatus.Optimal,
            8 => LinearStatus.Infeasible,
            9 or 10 => LinearStatus.Unbounded,
            _ => LinearStatus.Unsettled,
        };
    }

    /// <summary>A figure about the last run, or zero where it has none.</summary>
    private int Info(string name) => HighsApi.GetIntInfoValue(_highs, name, out var value) == 0 ? value : 0;

    private bool PassesHiddenBound()
    {
        for (var j = 0; j < Values.Length; j++)
        {
            if (Math.Abs(Values[j]) > Huge * _units[j] && !_data.Bounds[j].Contains(Values[j]))
            {
                return true;
            }
        }

        return false;
    }

    private void ShowAllBounds()
    {
        _hidesBounds = false;
        _hasHiddenBounds = false;
        _movedBounds.UnionWith(Places(0, _passedColumns));
    }

    private void PassChanges()
    {
        PassNewColumns();
        PassNewRows();
        if (_costsChanged)
        {
            var costs = new double[_units.Count];
            for (var j = 0; j < costs.Length; j++)
            {
                costs[j] = _data.Costs[j] * _units[j] / CostUnit;
            }

            Check(HighsApi.ChangeColsCostByRange(_highs, 0, costs.Length - 1, costs));
            _costsChanged = false;
        }

        PassBounds([.. _movedBounds], ScaledBounds);
        PassRanges([.. _movedRanges], ScaledRange);
        _movedBounds.Clear();
        _movedRanges.Clear();
    }

    private void PassNewColumns()
    {
        if (_passedColumns < _units.Count)
        {
            var (lows, highs) = Ends(Places(_passedColumns, _units.Count), ScaledBounds);
            Check(HighsApi.AddVars(_highs, lows.Length, lows, highs));
            _passedColumns = _units.Count;
            _costsChanged = true;
        }
    }

    private void PassNewRows()
    {
        if (_rowUnits.Count == _data.Rows.Count)
        {
            return;
        }

        var rows = Places(_rowUnits.Count, _data.Rows.Count);
        var starts = new int[rows.Length];
        var columns = new int[rows.Sum(row => _data.Rows[row].Columns.Length)];
        var values = new double[columns.Length];
        var count = 0;
        for (var at = 0; at < rows.Length; at++)
        {
            var row = _data.Rows[rows[at]];
            var unit = UnitOf(row);
            _rowUnits.Add(unit);
            starts[at] = count;
            for (var k = 0; k < row.Columns.Length; k++, count++)
            {
                columns[count] = row.Columns[k];
                values[count] = row.Coefficients[k] * _units[row.Columns[k]] / unit;
            }
        }

        var (lows, highs) = Ends(rows, ScaledRange);
        Check(HighsApi.AddRows(_highs, rows.Length, lows, highs, count, starts, columns, values));
    }

    private void PassBounds(int[] columns, Func<int, Interval> scaled)
    {
        if (columns.Length > 0)
        {
            var (lows, highs) = Ends(columns, scaled);
            Check(HighsApi.ChangeColsBoundsBySet(_highs, columns.Length, columns, lows, highs));
        }
    }

    private void PassRanges(int[] rows, Func<int, Interval> scaled)
    {
        if (rows.Length > 0)
        {
            var (lows, highs) = Ends(rows, scaled);
            Check(HighsApi.ChangeRowsBoundsBySet(_highs, rows.Length, rows, lows, highs));
        }
    }

    /// <summary>The unit nearest to 1 that lies among the sizes of a row's entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double UnitOf(LinearRow row)
    {
        var least = double.PositiveInfinity;
        var greatest = 0.0;
        for (var k = 0; k < row.Columns.Length; k++)
        {
            var size = Math.Abs(row.Coefficients[k]) * _units[row.Columns[k]];
            least = size == 0 ? least : Math.Min(least, size);
            greatest = Math.Max(greatest, size);
        }

        return greatest == 0 ? 1 : Math.ScaleB(1, Math.ILogB(Math.Clamp(1, least, greatest)));
    }

    private Interval ScaledRange(int row) => 1 / _rowUnits[row] * _data.Ranges[row];

    private Interval ScaledBounds(int column)
    {
        var bounds = 1 / _units[column] * _data.Bounds[column];
        var shown = _hidesBounds ? WithoutHugeEnds(bounds) : bounds;
        _hasHiddenBounds |= shown != bounds;
        return shown;
    }

    private static Interval WithoutHugeEnds(Interval range) =>
        range.IsPoint
            ? range
            : new(
                range.Low < -Huge ? double.NegativeInfinity : range.Low,
                range.High > Huge ? double.PositiveInfinity : range.High
            );
}
