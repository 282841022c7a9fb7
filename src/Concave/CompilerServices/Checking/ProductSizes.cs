using Concave.Problems;

namespace Concave.CompilerServices.Checking;

/// <summary>The magnitudes of a linear expression's products at a point, added up by the kind of variable.</summary>
internal readonly record struct ProductSizes(double Continuous, double Whole)
{
    public double Total => Continuous + Whole;

    public static ProductSizes Of(Problem problem, SparseRows rows, int row, double[] x) =>
        Of(problem, rows.Variables(row), rows.Coefficients(row), x);

    public static ProductSizes Of(
        Problem problem,
        ReadOnlySpan<int> variables,
        ReadOnlySpan<double> coefficients,
        double[] x
    )
    {
        var continuous = 0.0;
        var whole = 0.0;
        for (var k = 0; k < variables.Length; k++)
        {
            var size = Math.Abs(coefficients[k] * x[variables[k]]);
            if (problem.IsInteger[variables[k]])
            {
                whole += size;
            }
            else
            {
                continuous += size;
            }
        }

        return new(continuous, whole);
    }
}
