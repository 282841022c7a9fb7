using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using Concave.Functions;
using Concave.Numerics;

namespace Concave.Native;

/// <summary>Follows a mixed-integer solve.</summary>
internal interface IMipObserver
{
    void OnSolution(double[] values);

    /// <summary>Takes a bound, which is as true as HiGHS's tolerances make it, and says whether to go on.</summary>
    bool OnBound(double bound);
}

internal sealed unsafe partial class HighsProgram
{
    // HiGHS prunes to within 1e-6, so its bound can be too high by a few times that, in units of cost.
    private const double MipMargin = 1e-5;

    // Its linear programs are solved to within this, which can raise its bound by about that share.
    private const double MipTolerance = 1e-7;

    // Its tolerances are near 1e-6 and absolute, so they blur numbers that are further than this from each other or
    // their units.
    private const double WidestEntry = 1e7;
    private const double LeastCost = 1e-5;
    private const double LargestLimit = 1e9;

    private IMipObserver? _observer;
    private double _cutoff;
    private bool _isDismissed;
    private Exception? _failure;

    /// <summary>
    /// Solves with the integer columns whole, looking only below <paramref name="cutoff"/>.
    /// Bounds given to the observer never exceed the cutoff.
    /// </summary>
    public void SolveMip(double cutoff, IMipObserver observer)
    {
        _observer = observer;
        _cutoff = cutoff;
        ShowAllBounds();
        PassChanges();
        int[] kinds = [.. _data.IsWhole.Select(isWhole => isWhole ? 1 : 0)];
        Check(HighsApi.ChangeColsIntegralityByRange(_highs, 0, kinds.Length - 1, kinds));
        Set("primal_feasibility_tolerance", MipTolerance);
        Set("dual_feasibility_tolerance", MipTolerance);
        Set("small_matrix_value", 1e-9);
        Set("mip_rel_gap", 0);
        Set("mip_abs_gap", 0);
        Set("objective_bound", (cutoff / CostUnit) + Margin(cutoff / CostUnit));

        Listen(HighsApi.MipInterrupt, HighsApi.MipImprovingSolution);

        // A cutoff comes from a good plan, and the searches for one take most of the time and cannot be interrupted.
        var status = RunMip(seeksPlans: !double.IsFinite(cutoff));
        if (status == LinearStatus.Unsettled && !double.IsFinite(cutoff) && !_isDismissed)
        {
            // Those searches can return a solution just outside the tolerance, for which HiGHS then fails the run.
            Check(HighsApi.ClearSolver(_highs));
            status = RunMip(seeksPlans: false);
        }

        if (_failure is not null)
        {
            ExceptionDispatchInfo.Throw(_failure);
        }

        if (status == LinearStatus.Optimal)
        {
            ReadSolution();
            observer.OnSolution(Values);
            Check(HighsApi.GetDoubleInfoValue(_highs, "mip_dual_bound", out var bound));
            observer.OnBound(Proven(kinds.Contains(1) ? bound : HighsApi.GetObjectiveValue(_highs)));
        }
        else if (status == LinearStatus.Infeasible && double.IsFinite(cutoff))
        {
            observer.OnBound(cutoff);
        }
    }

    /// <summary>Whether a row's entries are near enough in size for the MIP solver to respect them all.</summary>
    public bool IsWellScaled(LinearRow row, Interval range)
    {
        var sizes = row
            .Columns.Zip(row.Coefficients, (j, coefficient) => Math.Abs(coefficient) * _units[j])
            .Where(size => size > 0);
        return IsModest(1 / UnitOf(row) * range) && (!sizes.Any() || sizes.Max() < WidestEntry * sizes.Min());
    }

    /// <summary>
    /// Whether all the program's numbers are such that the MIP solver's tolerances leave its bound true.
    /// </summary>
    public bool IsWellScaled() =>
        _data.Rows.Zip(_data.Ranges, IsWellScaled).All(isWell => isWell)
        && _units.Index().All(column => IsWellScaled(column.Index, column.Item));

    private static bool IsModest(Interval range) =>
        !(double.IsFinite(range.Low) && Math.Abs(range.Low) > LargestLimit)
        && !(double.IsFinite(range.High) && Math.Abs(range.High) > LargestLimit);

    private bool IsWellScaled(int column, double unit)
    {
        var cost = Math.Abs(_data.Costs[column]) * unit / CostUnit;
        return IsModest(1 / unit * _data.Bounds[column]) && cost is 0 or (> LeastCost and < WidestEntry);
    }

    [UnmanagedCallersOnly]
    private static void OnCallback(int kind, nint message, nint data, int* interrupt, nint state)
    {
        var program = (HighsProgram)GCHandle.FromIntPtr(state).Target!;
        var goOn = false;
        try
        {
            goOn = program._failure is null && program.Observe(kind, data);
        }
        catch (Exception error)
        {
            // An exception cannot cross native code, so it waits until the solver has returned. Keeping it must
            // take no memory, which may be what ran out.
            program._failure = error;
        }

        if (kind != HighsApi.MipImprovingSolution)
        {
            program._isDismissed |= !goOn;
            *interrupt = goOn && !program._stop.IsCancellationRequested ? 0 : 1;
        }
    }

    private LinearStatus RunMip(bool seeksPlans)
    {
        foreach (var heuristic in (string[])["rins", "rens", "root_reduced_cost", "feasibility_jump"])
        {
            Check(HighsApi.SetBoolOptionValue(_highs, $"mip_heuristic_run_{heuristic}", seeksPlans ? 1 : 0));
        }

        return Run();
    }

    private bool Observe(int kind, nint data)
    {
        if (kind == HighsApi.MipImprovingSolution)
        {
            var values = (double*)HighsApi.GetCallbackDataOutItem(data, "mip_solution");
            _observer?.OnSolution([.. _units.Select((unit, j) => unit * values[j])]);
        }

        return kind != HighsApi.MipInterrupt
            || _observer is null
            || _observer.OnBound(Proven(*(double*)HighsApi.GetCallbackDataOutItem(data, "mip_dual_bound")));
    }

    private static double Margin(double cost) =>
        MipMargin + (double.IsFinite(cost) ? MipTolerance * Math.Abs(cost) : 0);

    /// <summary>That there is no plan at all is for a checked certificate to say.</summary>
    private double Proven(double bound)
    {
        var proven = Math.Min(_cutoff, (bound - Margin(bound)) * CostUnit);
        return proven < double.PositiveInfinity ? proven : double.NegativeInfinity;
    }

    private void Listen(params ReadOnlySpan<int> kinds)
    {
        Check(HighsApi.SetCallback(_highs, &OnCallback, GCHandle.ToIntPtr(_self)));
        foreach (var kind in kinds)
        {
            Check(HighsApi.StartCallback(_highs, kind));
        }
    }
}
