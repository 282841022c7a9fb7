using Concave.Functions;
using Concave.Linear.Dense;
using Concave.Native;
using Concave.Numerics;

namespace Concave.Linear;

/// <summary>
/// A linear program to minimise, whose bounds and whose verdict of infeasible are proven. A solver proposes an answer,
/// and a <see cref="DualProof"/> checks it. The <see cref="DenseSimplex"/> proposes while the program is small and its
/// answers pass, and HiGHS from then on. An answer of HiGHS that fails is refined, solved again in other ways, and at
/// last handed to the <see cref="ExactSimplex"/>.
/// </summary>
internal sealed class LinearProgram : IDisposable
{
    // A bound is good enough within this share of the solution's cost.
    private const double Tight = 1e-7;

    // Costs that hid under the solver's tolerance are magnified by this, at most so many times.
    private const double Finer = 1 << 10;
    private const int MostFiner = 2;

    private const int MostRefinements = 3;

    // Exact solves share a budget of about a second, which each ordinary solve adds to. Tiny programs always have one.
    private const long ExactBudget = 3_000_000;
    private const long ExactIncome = 200;
    private const int TinyEntries = 300;

    // An exact solve is not begun with less budget than this for each entry of the matrix.
    private const int ExactWorkPerEntry = 30;

    private readonly LinearData _data = new();
    private readonly DualProof _proof;
    private readonly CancellationToken _stop;
    private DenseSimplex? _dense;
    private HighsProgram? _highs;
    private long _denseWork;
    private long _exactBudget = ExactBudget;

    /// <param name="costUnit">The size of an everyday cost: a power of two.</param>
    /// <param name="stop">Ends a solve with an <see cref="OperationCanceledException"/>.</param>
    public LinearProgram(double costUnit, CancellationToken stop)
    {
        // A small program may never call HiGHS, but a broken deployment should not wait for a large one to show.
        HighsLibrary.Require();
        CostUnit = costUnit;
        _stop = stop;
        _proof = new(_data);
    }

    public double CostUnit { get; }

    /// <summary>Whether the slow last resort is open. Without it, more answers stay loose or unsettled.</summary>
    public bool MaySolveExactly { get; init; } = true;

    /// <summary>The last optimal solution; the next solve overwrites it.</summary>
    public double[] Values { get; private set; } = [];

    public IReadOnlyList<Interval> Bounds => _data.Bounds;

    /// <summary>The cost of <see cref="Values"/>.</summary>
    public double Cost { get; private set; }

    /// <summary>
    /// No point of the program costs less. It may be far below <see cref="Cost"/>, if all else failed.
    /// </summary>
    public double Bound { get; private set; }

    /// <summary>Whether the last solution is exact but for its rounding to doubles.</summary>
    public bool IsExact { get; private set; }

    /// <inheritdoc cref="HighsProgram.Work"/>
    public long Work => _denseWork + (_highs?.Work ?? 0);

    /// <summary>
    /// <see cref="Work"/>, weighed by the program's size, so that programs and heuristics can be compared.
    /// </summary>
    public long Effort => Work * (_data.ColumnCount + _data.Rows.Count);

    /// <summary>Once HiGHS has been called on, it takes every solve.</summary>
    private HighsProgram Highs
    {
        get
        {
            _dense = null;
            return _highs ??= new(_data, CostUnit, _stop);
        }
    }

    private bool IsLoose => !(Cost - Bound <= Tight * (Math.Abs(Cost) + (1e-2 * CostUnit)));

    private int Entries => _data.ColumnCount + _data.Rows.Sum(row => row.Columns.Length);

    public int AddColumn(Interval bounds, double cost, double unit, bool integer = false)
    {
        _data.Bounds.Add(bounds);
        _data.Known.Add(Interval.All);
        _data.Costs.Add(cost);
        _data.IsWhole.Add(integer);
        _data.Units.Add(unit);
        return _data.ColumnCount - 1;
    }

    public int AddRow(ReadOnlySpan<int> columns, ReadOnlySpan<double> coefficients, Interval range) =>
        AddRow(new(columns.ToArray(), coefficients.ToArray()), range);

    /// <summary>Adds a row whose arrays never change.</summary>
    public int AddRow(LinearRow row, Interval range)
    {
        _data.Rows.Add(row);
        _data.Ranges.Add(range);
        return _data.Rows.Count - 1;
    }

    public void SetCost(int column, double cost)
    {
        _data.Costs[column] = cost;
        _highs?.CostChanged();
    }

    public void SetBounds(int column, Interval bounds)
    {
        if (_data.Bounds[column] != bounds)
        {
            _data.Bounds[column] = bounds;
            _highs?.BoundsChanged(column);
        }
    }

    /// <summary>
    /// Limits what is proven to the points with a column in some range, which spares refining its prices.
    /// </summary>
    public void SetKnownRange(int column, Interval range) => _data.Known[column] = range;

    public void SetRowRange(int row, Interval range)
    {
        _data.Ranges[row] = range;
        _highs?.RangeChanged(row);
    }

    /// <summary>A row's price in the proof of <see cref="Bound"/>.</summary>
    public double Dual(int row) => _proof.Prices[row].Value;

    /// <summary>A column's reduced cost in the proof of <see cref="Bound"/>.</summary>
    public double ReducedCost(int column) => _proof.ReducedCost(column);

    /// <summary>
    /// After a solve, removes the unwanted rows whose removal leaves the basis whole, and marks which those were.
    /// </summary>
    public bool[] RemoveSlackRows(Func<int, bool> unwanted)
    {
        var isBasic = _highs?.ReadBasis();
        var removed = new bool[_data.Rows.Count];
        for (var row = 0; row < removed.Length; row++)
        {
            var isSlack = isBasic?[_data.ColumnCount + row] ?? _dense!.IsBasic(row);
            removed[row] = isSlack && unwanted(row);
        }

        _dense?.RemoveRows(removed);
        _highs?.RemoveRows(removed);
        LinearData.Remove(_data.Rows, removed);
        LinearData.Remove(_data.Ranges, removed);
        return removed;
    }

    /// <summary>Looks for a good solution, and proves nothing. False if none was found.</summary>
    public bool Guess()
    {
        if (SolveDensely(withProof: false) is { } quick)
        {
            return quick == LinearStatus.Optimal;
        }

        var status = Highs.Solve();
        status = status == LinearStatus.Unsettled ? Highs.SolveAfresh(primal: false) : status;
        if (status == LinearStatus.Optimal)
        {
            Take(Highs.Values, isExact: false);
        }

        return status == LinearStatus.Optimal;
    }

    /// <summary>Solves with proof: <see cref="Bound"/> holds if it is optimal, and infeasible is true.</summary>
    public LinearStatus Solve()
    {
        _exactBudget += ExactIncome;
        if (SolveDensely(withProof: true) is { } quick)
        {
            return quick;
        }

        var status = Prove(Highs.Solve(), _data.Ranges);
        status = status == LinearStatus.Unsettled ? SolveCloseUp() : status;
        status = status == LinearStatus.Unsettled ? Prove(Highs.SolveAfresh(primal: false), _data.Ranges) : status;
        status = status == LinearStatus.Unsettled ? Prove(Highs.SolveAfresh(primal: true), _data.Ranges) : status;
        if (status == LinearStatus.Optimal && IsLoose)
        {
            MagnifyCosts();
        }

        var isInDoubt = status switch
        {
            LinearStatus.Optimal => IsLoose,
            LinearStatus.Infeasible => false,
            LinearStatus.Unbounded => Entries <= TinyEntries,
            _ => true,
        };
        return isInDoubt && SolveExactly() is { } exact ? exact : status;
    }

    /// <summary>
    /// Solves once more and far more accurately, for when the last solution's small faults turn out to matter.
    /// </summary>
    public LinearStatus Sharpen()
    {
        if (_highs is null)
        {
            // Both ways start from where HiGHS stands.
            Highs.Solve();
        }

        if (Entries <= TinyEntries && SolveExactly() is { } tiny)
        {
            return tiny;
        }

        var status = SolveCloseUp();
        var isSettled = status == LinearStatus.Infeasible || (status == LinearStatus.Optimal && !IsLoose);
        return isSettled ? status : SolveExactly() ?? Solve();
    }

    /// <summary>Whether the last solution, put within its bounds, breaks no row by more than rounding.</summary>
    public bool IsSolutionSound()
    {
        double[] point = [.. _data.Bounds.Select((bounds, j) => bounds.Clamp(Values[j]))];
        return _data
            .Ranges.Index()
            .All(row =>
            {
                var reading = _data.Read(row.Index, point);
                return reading.Excess(row.Item) <= reading.Rounding(row.Item);
            });
    }

    /// <inheritdoc cref="HighsProgram.IsWellScaled()"/>
    public bool IsWellScaled() => Highs.IsWellScaled();

    /// <inheritdoc cref="HighsProgram.IsWellScaled(LinearRow, Interval)"/>
    public bool IsWellScaled(LinearRow row, Interval range) => Highs.IsWellScaled(row, range);

    /// <inheritdoc cref="HighsProgram.SolveMip"/>
    public void SolveMip(double cutoff, IMipObserver observer) => Highs.SolveMip(cutoff, observer);

    public void Dispose() => _highs?.Dispose();

    /// <summary>Optimal or infeasible; null if the program must go to HiGHS.</summary>
    private LinearStatus? SolveDensely(bool withProof)
    {
        if (_highs is not null || !DenseSimplex.Suits(_data))
        {
            return null;
        }

        var dense = _dense ??= new(_data, CostUnit, _stop);
        if (!dense.IsSuitable)
        {
            return null;
        }

        var status = Check(dense, dense.Solve(), withProof) ?? Check(dense, dense.SolveAfresh(), withProof);
        _denseWork = dense.Work;
        return status;
    }

    /// <summary>The dense solver's status, or null if it does not pass.</summary>
    private LinearStatus? Check(DenseSimplex dense, LinearStatus claim, bool withProof)
    {
        if (claim is not (LinearStatus.Optimal or LinearStatus.Infeasible))
        {
            return null;
        }

        if (claim == LinearStatus.Optimal)
        {
            Take(dense.Values, isExact: false);
        }

        if (!withProof)
        {
            return claim == LinearStatus.Infeasible || double.IsFinite(Cost) ? claim : null;
        }

        _proof.Reset();
        if (claim == LinearStatus.Infeasible)
        {
            dense.ReadConflict(_proof.Prices);
            return _proof.Refutes() ? claim : null;
        }

        dense.ReadPrices(_proof.Prices);
        Bound = _proof.Bound(_data.Ranges);
        return double.IsFinite(Cost) && !IsLoose ? claim : null;
    }

    private LinearStatus SolveCloseUp()
    {
        // It hides far bounds, so its word that there is no limit means nothing.
        var status = Prove(Highs.SolveCloseUp(out var ranges), ranges);
        return status == LinearStatus.Unbounded ? LinearStatus.Unsettled : status;
    }

    /// <summary>What is left of HiGHS's status once it has been checked.</summary>
    private LinearStatus Prove(LinearStatus claim, List<Interval> ranges)
    {
        switch (claim)
        {
            case LinearStatus.Optimal:
                Take(Highs.Values, isExact: false);
                ProveBound(ranges);
                return double.IsFinite(Cost) ? claim : LinearStatus.Unsettled;
            case LinearStatus.Infeasible:
                return ProveConflict() ? claim : LinearStatus.Unsettled;
            default:
                return claim;
        }
    }

    private void ProveBound(List<Interval> ranges)
    {
        _proof.Reset();
        Highs.ReadPrices(_proof.Prices);
        Bound = _proof.Bound(ranges);
        for (var step = 0; step < MostRefinements && IsLoose && Highs.RefinePrices(_proof); step++)
        {
            Bound = _proof.Bound(ranges);
        }
    }

    private bool ProveConflict()
    {
        _proof.Reset();
        return (Highs.ReadConflict(_proof.Prices) && _proof.Refutes())
            || _data.Bounds.Concat(_data.Ranges).Any(range => range.IsEmpty);
    }

    /// <summary>
    /// Beside a penalty, real costs can be too small for the solver to see. It keeps a scale that works.
    /// </summary>
    private void MagnifyCosts()
    {
        var before = Highs.CostUnit;
        while (IsLoose && Highs.CostUnit > CostUnit / Math.Pow(Finer, MostFiner))
        {
            Highs.CostUnit /= Finer;
            if (Highs.Solve() != LinearStatus.Optimal)
            {
                break;
            }

            Prove(LinearStatus.Optimal, _data.Ranges);
        }

        Highs.CostUnit = IsLoose ? before : Highs.CostUnit;
    }

    /// <summary>The exact status, or null, with the last answer untouched, if the budget does not reach.</summary>
    private LinearStatus? SolveExactly()
    {
        var entries = Entries;
        var budget = entries <= TinyEntries ? ExactBudget : _exactBudget;
        if (!MaySolveExactly || budget < (long)ExactWorkPerEntry * entries)
        {
            return null;
        }

        var isBasic = Highs.ReadBasis();
        double[] start = [.. _data.Bounds.Select((bounds, j) => StartOf(bounds, isBasic[j] ? 0 : Highs.Values[j]))];
        var simplex = new ExactSimplex(_data, start, budget, _stop);
        simplex.Adopt(isBasic);
        var status = simplex.Solve();
        _exactBudget = Math.Max(0, _exactBudget - simplex.Work);
        if (status == LinearStatus.Optimal)
        {
            Take(simplex.Values(), isExact: true);
            _proof.Reset();
            for (var i = 0; i < _data.Rows.Count; i++)
            {
                _proof.Prices[i] = simplex.Price(i);
            }

            Bound = _proof.Bound(simplex.Ranges);
        }

        return status == LinearStatus.Unsettled ? null : status;
    }

    /// <summary>
    /// Where the solver left a column, unless that is an end far beyond the other, where digits are lost.
    /// </summary>
    private static double StartOf(Interval bounds, double value)
    {
        const double Far = 1e6;
        var nearest = bounds.Clamp(0);
        return Math.Abs(value) <= Far * (1 + Math.Abs(nearest)) ? bounds.Clamp(value) : nearest;
    }

    private void Take(double[] values, bool isExact)
    {
        Values = Values.Length == values.Length ? Values : new double[values.Length];
        values.CopyTo(Values, 0);
        Cost = _data.CostOf(values);
        IsExact = isExact;
    }
}
