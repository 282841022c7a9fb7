using Concave.Problems;

namespace Concave.Engines.General.Plans;

/// <summary>All the sums that tie a problem's variables together: its rows, and then its terms' arguments.</summary>
internal sealed class Links
{
    public Links(Problem problem)
    {
        RowCount = problem.Rows.Count;
        Sums.Expect(RowCount + problem.Terms.Count, problem.Rows.NonZeros + problem.Arguments.NonZeros);
        for (var row = 0; row < RowCount; row++)
        {
            Sums.Add(problem.Rows.Variables(row), problem.Rows.Coefficients(row));
        }

        for (var k = 0; k < problem.Terms.Count; k++)
        {
            Sums.Add(problem.Arguments.Variables(k), problem.Arguments.Coefficients(k));
        }

        ByVariable = Sums.Transpose(problem.VariableCount);
    }

    public int RowCount { get; }

    public SparseRows Sums { get; } = new();

    public SparseRows ByVariable { get; }

    /// <summary>The sums that hold a variable.</summary>
    public ReadOnlySpan<int> Of(int variable) => ByVariable.Variables(variable);

    public bool IsRow(int sum) => sum < RowCount;

    public int TermOf(int sum) => sum - RowCount;
}
