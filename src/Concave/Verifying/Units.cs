using Concave.Functions;
using Concave.Problems;

namespace Concave.Verifying;

/// <summary>
/// The size against which each variable's noise is judged, and the cost's, so that a model behaves alike in grams and
/// in tonnes. Units are powers of two, and 1 for everyday sizes. No bound's validity rests on them.
/// </summary>
internal sealed class Units
{
    // A typical value is between 1 and this many units, which leaves room for a solver's tolerance below and rounding
    // above.
    private const double Headroom = 1 << 14;

    // The same for the cost of one unit of a variable.
    private const double CostHeadroom = 16;

    // The everyday cost is at most this many times what the cheapest twentieth of the costs reach.
    private const double MostAboveCheap = 1e4;

    // How many rows away a variable with no size of its own may borrow one.
    private const int Passes = 4;

    private readonly double[] _typical;
    private readonly Problem _problem;

    /// <param name="problem">What the sizes are read from.</param>
    /// <param name="ranges">Narrower ranges than the variables' bounds, if some are known.</param>
    public Units(Problem problem, Interval[]? ranges = null)
    {
        ranges ??= problem.Bounds;
        _problem = problem;
        _typical = new double[problem.VariableCount];
        var columns = problem.Rows.Transpose(problem.VariableCount);
        var rowSizes = Array.ConvertAll(problem.RowRanges, Size);
        var sizes = new List<double>();
        for (var pass = 0; pass < Passes && _typical.Contains(0); pass++)
        {
            for (var j = 0; j < _typical.Length; j++)
            {
                if (_typical[j] == 0)
                {
                    sizes.Clear();
                    for (var k = 0; k < columns.Variables(j).Length; k++)
                    {
                        sizes.Add(rowSizes[columns.Variables(j)[k]] / Math.Abs(columns.Coefficients(j)[k]));
                    }

                    // A bound is often a mere "large number", so it counts only when the rows have had their say.
                    var byRows = Median(sizes);
                    var byBounds = Size(ranges[j]);
                    _typical[j] =
                        byBounds > 0 && (byRows == 0 ? byBounds <= Headroom || pass == Passes - 2 : byBounds < byRows)
                            ? byBounds
                            : byRows;
                }
            }

            for (var i = 0; i < rowSizes.Length; i++)
            {
                rowSizes[i] = rowSizes[i] > 0 ? rowSizes[i] : SizeOfRow(i, withWhole: pass >= Passes - 2);
            }
        }

        _typical.AsSpan().Replace(0, 1);
        Variables = [.. _typical.Select((size, j) => problem.IsInteger[j] ? 1 : UnitFor(size))];
        sizes = [.. problem.UnitCosts.Select((cost, j) => Math.Abs(cost) * Variables[j])];
        sizes.AddRange(
            problem.Terms.Select((term, k) => term.SizeAt(2 * TypicalArgument(k)) * Argument(k) / TypicalArgument(k))
        );
        Cost = UnitFor(EverydayCost(sizes), CostHeadroom);
    }

    private Units(Problem problem, double[] none)
    {
        _problem = problem;
        _typical = none;
        Variables = none;
        Cost = 1;
    }

    public double[] Variables { get; }

    public double Cost { get; }

    /// <summary>For an engine whose plans have no noise, so that none is cleaned away.</summary>
    public static Units Exact(Problem problem) => new(problem, new double[problem.VariableCount]);

    public double Typical(int variable) => _typical[variable];

    public double Argument(int term) => UnitFor(TypicalArgument(term));

    public double TypicalArgument(int term) => _problem.Arguments.Magnitude(term, _typical);

    private static double UnitFor(double size, double headroom = Headroom) =>
        size == 0 ? 1 : Math.ScaleB(1, Math.ILogB(size < 1 ? size : Math.Max(1, size / headroom)));

    private static double Size(Interval range) =>
        Math.Max(
            double.IsFinite(range.Low) ? Math.Abs(range.Low) : 0,
            double.IsFinite(range.High) ? Math.Abs(range.High) : 0
        );

    /// <summary>The median, unless most costs are penalties: the real ones must not vanish beside the unit.</summary>
    private static double EverydayCost(List<double> sizes)
    {
        var median = Median(sizes);
        return median == 0 ? 0 : Math.Min(median, MostAboveCheap * sizes[sizes.Count / 20]);
    }

    /// <summary>Sorts the sizes, and drops those that say nothing.</summary>
    private static double Median(List<double> sizes)
    {
        sizes.RemoveAll(size => size == 0 || !double.IsFinite(size));
        sizes.Sort();
        return sizes.Count == 0 ? 0 : sizes[(sizes.Count - 1) / 2];
    }

    /// <summary>
    /// The largest typical product in a row. A whole variable's is often a big M, and so is a last resort.
    /// </summary>
    private double SizeOfRow(int row, bool withWhole)
    {
        var size = 0.0;
        for (var k = 0; k < _problem.Rows.Variables(row).Length; k++)
        {
            var j = _problem.Rows.Variables(row)[k];
            var product = Math.Abs(_problem.Rows.Coefficients(row)[k]) * _typical[j];
            size = withWhole || !_problem.IsInteger[j] || product <= Headroom ? Math.Max(size, product) : size;
        }

        return size;
    }
}
