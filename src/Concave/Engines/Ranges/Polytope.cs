using System.Runtime.InteropServices;
using Concave.Functions;
using Concave.Linear;
using Concave.Numerics;
using Concave.Problems;
using Concave.Verifying;

namespace Concave.Engines.Ranges;

/// <summary>
/// A problem's linear part, laid out so that every term's argument is one column: the variables come first, and each
/// argument that is a sum adds a column and the row that defines it. A box is a range for each column.
/// </summary>
internal sealed class Polytope
{
    private const int LargeEntries = 20_000;

    private readonly LinearRow[] _linearRows;

    public Polytope(Problem problem, Units units)
    {
        Problem = problem;
        Units = units;
        TermColumns = new int[problem.Terms.Count];
        List<Interval> box = [.. problem.Bounds],
            ranges = [.. problem.RowRanges];
        List<double> columnUnits = [.. units.Variables];
        var sums = Enumerable
            .Range(0, TermColumns.Length)
            .Where(k => problem.Arguments.Variables(k).Length != 1)
            .ToList();
        var sumsByHash = sums.Index().ToLookup(sum => Hash(problem.Arguments.Variables(sum.Item)));
        for (var i = 0; i < problem.Rows.Count; i++)
        {
            // A row that limits an argument, such as a capacity, is put on its column, where it narrows the term's
            // range.
            var (at, factor) = sumsByHash[Hash(problem.Rows.Variables(i))]
                .Select(sum => (sum.Index, Factor: Multiple(i, sum.Item)))
                .FirstOrDefault(sum => sum.Factor != 0);
            Rows.Add(
                factor == 0 ? problem.Rows.Variables(i) : [problem.VariableCount + at],
                factor == 0 ? problem.Rows.Coefficients(i) : [factor]
            );
        }

        for (var k = 0; k < TermColumns.Length; k++)
        {
            var variables = problem.Arguments.Variables(k);
            var coefficients = problem.Arguments.Coefficients(k);
            TermColumns[k] = variables is [var only] ? only : box.Count;
            if (variables.Length != 1)
            {
                Rows.Add([.. variables, box.Count], [.. coefficients, -1]);
                ranges.Add(Interval.Point(0));
                box.Add(Outward.Activity(variables, coefficients, problem.Bounds));
                columnUnits.Add(units.Argument(k));
            }
        }

        Declared = [.. box];
        RowRanges = [.. ranges];
        ColumnUnits = [.. columnUnits];
        Columns = Rows.Transpose(box.Count);
        _linearRows =
        [
            .. Enumerable
                .Range(0, Rows.Count)
                .Select(i => new LinearRow([.. Rows.Variables(i)], [.. Rows.Coefficients(i)])),
        ];
    }

    public Problem Problem { get; }

    public Units Units { get; }

    /// <summary>Whether it serves only to seek plans, so that no hard case is worth settling.</summary>
    public bool IsScratch { get; init; }

    public int[] TermColumns { get; }

    /// <summary>The box that the variables' own bounds give.</summary>
    public Interval[] Declared { get; }

    public double[] ColumnUnits { get; }

    public SparseRows Rows { get; } = new();

    public SparseRows Columns { get; }

    public Interval[] RowRanges { get; }

    public int Count => Declared.Length;

    /// <summary>Whether a few dozen of its LPs take a time that a user would notice.</summary>
    public bool IsLarge => Rows.NonZeros > LargeEntries;

    /// <summary>Whether some variable must be whole, or keep out of a hole.</summary>
    public bool HasDiscreteParts => Problem.Holes.Count > 0 || Problem.IsInteger.AsSpan().Contains(true);

    public bool IsInteger(int column) => column < Problem.VariableCount && Problem.IsInteger[column];

    public double UnitCost(int column) => column < Problem.VariableCount ? Problem.UnitCosts[column] : 0;

    /// <summary>The rows over a box, with the unit costs or with no objective.</summary>
    public LinearProgram Load(Interval[] box, bool withCosts, CancellationToken stop)
    {
        var program = new LinearProgram(withCosts ? Units.Cost : 1, stop) { MaySolveExactly = !IsScratch };
        for (var j = 0; j < Count; j++)
        {
            program.AddColumn(box[j], withCosts ? UnitCost(j) : 0, ColumnUnits[j], IsInteger(j));
        }

        if (Count == 0)
        {
            // HiGHS does not look at the rows of a program with no columns.
            program.AddColumn(Interval.Point(0), 0, 1);
        }

        for (var i = 0; i < Rows.Count; i++)
        {
            program.AddRow(_linearRows[i], RowRanges[i]);
        }

        return program;
    }

    /// <summary>
    /// How far a column can go in a program that has no objective, or null if the program is infeasible.
    /// </summary>
    public Interval? Extent(LinearProgram program, int column)
    {
        // The objective is one unit of cost for each unit of the column, or it would drown in the solver's tolerance.
        var rate = program.CostUnit / ColumnUnits[column];
        var ends = new double[2];
        foreach (var sign in (int[])[1, -1])
        {
            program.SetCost(column, sign * rate);
            var status = program.Solve();
            program.SetCost(column, 0);
            if (status == LinearStatus.Infeasible)
            {
                return null;
            }

            ends[sign > 0 ? 0 : 1] =
                sign * (status == LinearStatus.Optimal ? program.Bound / rate : double.NegativeInfinity);
        }

        return Interval.Between(ends[0], ends[1]);
    }

    private static int Hash(ReadOnlySpan<int> variables)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(variables));
        return hash.ToHashCode();
    }

    /// <summary>The factor that turns an argument into a row, or zero if none does.</summary>
    private double Multiple(int row, int term)
    {
        var coefficients = Problem.Rows.Coefficients(row);
        var weights = Problem.Arguments.Coefficients(term);
        var factor =
            weights.Length > 0 && Problem.Rows.Variables(row).SequenceEqual(Problem.Arguments.Variables(term))
                ? coefficients[0] / weights[0]
                : 0;
        for (var at = 0; at < weights.Length && factor != 0; at++)
        {
            factor =
                Math.Abs((factor * weights[at]) - coefficients[at]) <= Numbers.Rounding * Math.Abs(coefficients[at])
                    ? factor
                    : 0;
        }

        return factor;
    }
}
