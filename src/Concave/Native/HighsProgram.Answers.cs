using Concave.Functions;
using Concave.Numerics;

namespace Concave.Native;

// Reads HiGHS's answers in the caller's numbers, and makes them more accurate by iterative refinement (Gleixner,
// Steffy and Wolter, 2016): what is still wrong is worked out in extended precision, magnified, and solved for again.
internal sealed unsafe partial class HighsProgram
{
    private const int Basic = 1;

    // The largest fault is magnified to about this many units, but never by more than the most.
    private const double MagnifiedFault = 1e-3;
    private const double MostMagnified = 1 << 30;

    private double[] _reducedCosts = [];
    private double[] _activities = [];
    private double[] _duals = [];

    /// <summary>The last point reached, optimal or not; the next solve overwrites it.</summary>
    public double[] Values { get; private set; } = [];

    /// <summary>The rows' prices at the last optimum.</summary>
    public void ReadPrices(DoubleDouble[] prices)
    {
        for (var i = 0; i < _rowUnits.Count; i++)
        {
            prices[i] = _duals[i] * CostUnit / _rowUnits[i];
        }
    }

    /// <summary>The rows' weights in the conflict that the last solve found. False if it has none to give.</summary>
    public bool ReadConflict(DoubleDouble[] prices)
    {
        var ray = new double[_rowUnits.Count];
        if (HighsApi.GetDualRay(_highs, out var exists, ray) == HighsApi.Error || exists == 0)
        {
            return false;
        }

        for (var i = 0; i < ray.Length; i++)
        {
            prices[i] = ray[i] / _rowUnits[i];
        }

        return true;
    }

    /// <summary>A flag for each column and then each row; none is set where there is no basis.</summary>
    public bool[] ReadBasis()
    {
        var statuses = new int[_units.Count + _rowUnits.Count];
        if (Info("basis_validity") != 0)
        {
            Check(HighsApi.GetBasis(_highs, statuses.AsSpan(0, _units.Count), statuses.AsSpan(_units.Count)));
        }

        return Array.ConvertAll(statuses, status => status == Basic);
    }

    /// <summary>
    /// Corrects prices so that the basic columns' reduced costs, which should be zero, come nearer to it. False if
    /// there is nothing to correct, or no basis to do it with.
    /// </summary>
    public bool RefinePrices(DualProof proof)
    {
        var basics = new int[_rowUnits.Count];
        if (basics.Length == 0 || Info("basis_validity") == 0 || HighsApi.GetBasicVariables(_highs, basics) != 0)
        {
            return false;
        }

        var faults = Array.ConvertAll(basics, j => j >= 0 ? proof.ReducedCost(j) * _units[j] : 0);
        var largest = faults.Max(Math.Abs);
        if (largest == 0 || !double.IsFinite(largest))
        {
            return false;
        }

        var magnified = Array.ConvertAll(faults, fault => fault / largest);
        var corrections = new double[basics.Length];
        if (HighsApi.GetBasisTransposeSolve(_highs, magnified, corrections, null, null) != 0)
        {
            return false;
        }

        for (var i = 0; i < corrections.Length; i++)
        {
            proof.Prices[i] += corrections[i] * largest / _rowUnits[i];
        }

        return true;
    }

    /// <summary>
    /// Solves for the step from the last point, magnified so that what the tolerance hid is seen, and with each row
    /// widened by its rounding there.
    /// </summary>
    /// <param name="ranges">The widened ranges.</param>
    public LinearStatus SolveCloseUp(out List<Interval> ranges)
    {
        PassChanges();
        var columns = Places(0, _units.Count);
        var rows = Places(0, _rowUnits.Count);
        var origin = Array.ConvertAll(columns, j => _data.Bounds[j].Clamp(double.IsFinite(Values[j]) ? Values[j] : 0));
        var widened = Array.ConvertAll(rows, i => _data.Widened(i, origin));
        var room = Array.ConvertAll(rows, i => 1 / _rowUnits[i] * Less(widened[i], _data.Read(i, origin).Activity));
        var fault = room.Select(range => Math.Abs(range.Clamp(0))).DefaultIfEmpty().Max();
        var zoom = Math.ScaleB(1, Math.ILogB(Math.Clamp(MagnifiedFault / fault, 1, MostMagnified)));
        PassBounds(columns, j => WithoutHugeEnds(zoom / _units[j] * Less(_data.Bounds[j], origin[j])));
        PassRanges(rows, i => WithoutHugeEnds(zoom * room[i]));
        _movedBounds.UnionWith(columns);
        _movedRanges.UnionWith(rows);
        var status = RunSimplex();
        foreach (var j in columns)
        {
            Values[j] = origin[j] + (Values[j] / zoom);
        }

        ranges = [.. widened];
        return status;
    }

    private static Interval Less(Interval range, DoubleDouble amount) =>
        new((range.Low - amount).Value, (range.High - amount).Value);

    private void ReadSolution()
    {
        if (Values.Length != _units.Count || _duals.Length < _rowUnits.Count)
        {
            Values = new double[_units.Count];
            _reducedCosts = new double[_units.Count];
            _activities = new double[2 * _rowUnits.Count];
            _duals = new double[2 * _rowUnits.Count];
        }

        // Without a solution of this run, HiGHS may hold one of a larger program, which would overflow the arrays.
        if (Info("primal_solution_status") == 0)
        {
            Array.Clear(Values);
            Array.Clear(_duals);
            return;
        }

        Check(HighsApi.GetSolution(_highs, Values, _reducedCosts, _activities, _duals));
        for (var j = 0; j < Values.Length; j++)
        {
            Values[j] *= _units[j];
        }
    }
}
