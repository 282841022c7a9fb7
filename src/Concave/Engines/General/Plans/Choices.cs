using Concave.Problems;

namespace Concave.Engines.General.Plans;

/// <summary>
/// The rows that ask for an amount and leave a choice of who gives it, such as a customer's demand. One variable of
/// such a row can hardly fall unless another rises, so they are moved in pairs. A variable belongs to at most one.
/// </summary>
internal sealed class Choices
{
    public const int None = -1;

    private readonly SparseRows _rows;
    private readonly int[][] _options;

    public Choices(Problem problem)
    {
        _rows = problem.Rows;
        RowOf = new int[problem.VariableCount];
        Weights = new double[problem.VariableCount];
        Array.Fill(RowOf, None);
        _options = new int[problem.Rows.Count][];
        var strayEquations = 0;
        for (var row = 0; row < problem.Rows.Count; row++)
        {
            var isChoice = IsChoice(problem, row);
            _options[row] = isChoice ? Claim(problem, row) : [];
            Count += isChoice ? 1 : 0;
            strayEquations += !isChoice && problem.RowRanges[row] is { IsPoint: true } ? 1 : 0;
        }

        AreAllEquations = strayEquations == 0;
    }

    public int Count { get; }

    /// <summary>Whether no equation is left over, which moves in pairs would be sure to break.</summary>
    public bool AreAllEquations { get; }

    /// <summary>For each variable, its choice, or <see cref="None"/>.</summary>
    public int[] RowOf { get; }

    /// <summary>For each variable, the size of its coefficient in its choice.</summary>
    public double[] Weights { get; }

    /// <summary>A choice's variables, from the least unit cost for each amount given to the greatest.</summary>
    public int[] Options(int row) => _options[row];

    /// <summary>The sign of all of a choice's coefficients.</summary>
    public int Sign(int row) => Math.Sign(_rows.Coefficients(row)[0]);

    private bool IsChoice(Problem problem, int row)
    {
        var variables = problem.Rows.Variables(row);
        var coefficients = problem.Rows.Coefficients(row);
        if (variables.Length < 2)
        {
            return false;
        }

        var sign = Math.Sign(coefficients[0]);
        for (var at = 0; at < variables.Length; at++)
        {
            if (Math.Sign(coefficients[at]) != sign || RowOf[variables[at]] != None)
            {
                return false;
            }
        }

        var range = sign * problem.RowRanges[row];
        return range.Low > 0 || range.IsPoint;
    }

    private int[] Claim(Problem problem, int row)
    {
        var options = problem.Rows.Variables(row).ToArray();
        var rates = new double[options.Length];
        for (var at = 0; at < options.Length; at++)
        {
            var j = options[at];
            RowOf[j] = row;
            Weights[j] = Math.Abs(problem.Rows.Coefficients(row)[at]);
            rates[at] = problem.UnitCosts[j] / Weights[j];
        }

        Array.Sort(rates, options);
        return options;
    }
}
