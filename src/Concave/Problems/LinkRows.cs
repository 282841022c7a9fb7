using Concave.Functions;

namespace Concave.Problems;

/// <summary>
/// Rows of the form <c>amounts ≤ M × binary</c>. The binary is a switch: the amounts are zero unless it is on.
/// </summary>
internal static class LinkRows
{
    public static bool IsBinary(this Problem problem, int variable) =>
        problem.IsInteger[variable] && problem.Bounds[variable] == new Interval(0, 1);

    /// <summary>The factor that makes a row read <c>… ≤ 0</c>, or zero if none does.</summary>
    public static int SideOf(this Problem problem, int row) =>
        problem.RowRanges[row] switch
        {
            { Low: double.NegativeInfinity, High: 0 } => 1,
            { Low: 0, High: double.PositiveInfinity } => -1,
            _ => 0,
        };

    /// <summary>The binary whose link a row is, or -1.</summary>
    public static int SwitchOf(this Problem problem, int row)
    {
        var side = problem.SideOf(row);
        var variables = problem.Rows.Variables(row);
        var coefficients = problem.Rows.Coefficients(row);
        var found = -1;
        for (var k = 0; side != 0 && k < variables.Length; k++)
        {
            var isAmount = side * coefficients[k] > 0;
            if (isAmount ? problem.Bounds[variables[k]].Low < 0 : found >= 0 || !problem.IsBinary(variables[k]))
            {
                return -1;
            }

            found = isAmount ? found : variables[k];
        }

        return variables.Length > 1 ? found : -1;
    }
}
