using Concave.Functions;
using Concave.Native;
using Concave.Problems;

namespace Concave.Benchmarks.Peers;

/// <summary>A mixed-integer program for HiGHS as it ships, with its presolve and its own tolerances.</summary>
internal sealed class HighsMip
{
    private readonly List<(Interval Bounds, double Cost, bool IsInteger)> _columns = [];
    private readonly SparseRows _rows = new();
    private readonly List<Interval> _ranges = [];

    public int AddColumn(Interval bounds, double cost, bool isInteger)
    {
        _columns.Add((bounds, cost, isInteger));
        return _columns.Count - 1;
    }

    public void AddRow(IEnumerable<(int Column, double Coefficient)> entries, Interval range)
    {
        var ordered = entries.Where(entry => entry.Coefficient != 0).OrderBy(entry => entry.Column).ToList();
        _rows.Add([.. ordered.Select(entry => entry.Column)], [.. ordered.Select(entry => entry.Coefficient)]);
        _ranges.Add(range);
    }

    /// <summary>The best solution, if there is one, and the bound.</summary>
    public (double[]? Values, double Bound) Solve(double gap, double seconds)
    {
        const int Feasible = 2;
        var highs = HighsApi.Create();
        try
        {
            Check(HighsApi.SetBoolOptionValue(highs, "output_flag", 0));
            Check(HighsApi.SetIntOptionValue(highs, "threads", 1));
            Check(HighsApi.SetDoubleOptionValue(highs, "mip_rel_gap", gap));
            Check(HighsApi.SetDoubleOptionValue(highs, "time_limit", seconds));
            Load(highs);
            Check(HighsApi.Run(highs));
            Check(HighsApi.GetDoubleInfoValue(highs, "mip_dual_bound", out var bound));
            Check(HighsApi.GetIntInfoValue(highs, "primal_solution_status", out var status));
            return (status == Feasible ? ReadValues(highs) : null, bound);
        }
        finally
        {
            HighsApi.Destroy(highs);
        }
    }

    private static void Check(int status)
    {
        if (status == HighsApi.Error)
        {
            throw new InvalidOperationException("HiGHS refused the program.");
        }
    }

    private void Load(nint highs)
    {
        var last = _columns.Count - 1;
        double[] lows = [.. _columns.Select(column => column.Bounds.Low)];
        double[] highEnds = [.. _columns.Select(column => column.Bounds.High)];
        Check(HighsApi.AddVars(highs, _columns.Count, lows, highEnds));
        Check(HighsApi.ChangeColsCostByRange(highs, 0, last, [.. _columns.Select(column => column.Cost)]));
        Check(
            HighsApi.ChangeColsIntegralityByRange(
                highs,
                0,
                last,
                [.. _columns.Select(column => column.IsInteger ? 1 : 0)]
            )
        );
        var starts = new int[_rows.Count];
        for (var row = 1; row < starts.Length; row++)
        {
            starts[row] = starts[row - 1] + _rows.Variables(row - 1).Length;
        }

        var entries = Enumerable.Range(0, _rows.Count).SelectMany(_rows.Entries).ToList();
        Check(
            HighsApi.AddRows(
                highs,
                _rows.Count,
                [.. _ranges.Select(range => range.Low)],
                [.. _ranges.Select(range => range.High)],
                entries.Count,
                starts,
                [.. entries.Select(entry => entry.Variable)],
                [.. entries.Select(entry => entry.Coefficient)]
            )
        );
    }

    private double[] ReadValues(nint highs)
    {
        var values = new double[_columns.Count];
        Check(
            HighsApi.GetSolution(
                highs,
                values,
                new double[values.Length],
                new double[_rows.Count],
                new double[_rows.Count]
            )
        );
        return values;
    }
}
