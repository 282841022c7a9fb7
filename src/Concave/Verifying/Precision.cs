using Concave.Functions;
using Concave.Problems;

namespace Concave.Verifying;

/// <summary>Explains a search that double precision could not finish, by the numbers that are to blame.</summary>
internal static class Precision
{
    /// <param name="problem">The problem as the user stated it.</param>
    /// <param name="point">A solution that could be neither accepted nor ruled out, if there is one.</param>
    /// <param name="hasPlan">Whether a plan was found, so that a wider gap would end the search.</param>
    public static string Explain(Problem problem, double[]? point, bool hasPlan)
    {
        var row = point is null ? -1 : RowCheck.FirstBroken(problem, point);
        var cause = row >= 0 ? InRow(problem, row, point!) : InModel(problem);
        var advice = hasPlan ? "Ask for a wider gap, or bring" : "Bring";
        return $"Double precision cannot decide this: {cause}. "
            + $"{advice} those numbers closer together, "
            + "with tighter bounds, a smaller penalty or big M, or other units.";
    }

    private static string InRow(Problem problem, int row, double[] point)
    {
        var excess = problem.Read(row, point).Excess(problem.RowRanges[row]);
        var largest = problem.Rows.Magnitude(row, point);
        return $"constraint {problem.RowNames[row]} adds up numbers as large as {Numbers.Show(largest)}, "
            + $"and is left out by {Numbers.Show(excess)}";
    }

    private static string InModel(Problem problem)
    {
        var numbers = NumbersOf(problem).Where(number => number.Size > 0 && double.IsFinite(number.Size));
        if (!numbers.Any())
        {
            return "the gap asked for is below its rounding";
        }

        var least = numbers.MinBy(number => number.Size);
        var largest = numbers.MaxBy(number => number.Size);
        return $"the model's numbers run from {least.Describe(problem)} to {largest.Describe(problem)}";
    }

    private static IEnumerable<Number> NumbersOf(Problem problem)
    {
        for (var j = 0; j < problem.VariableCount; j++)
        {
            yield return new(Math.Abs(problem.UnitCosts[j]), Place.Cost, j);
            yield return new(Math.Abs(problem.Bounds[j].Low), Place.Bound, j);
            yield return new(Math.Abs(problem.Bounds[j].High), Place.Bound, j);
        }

        for (var row = 0; row < problem.Rows.Count; row++)
        {
            var (low, high) = problem.RowRanges[row];
            foreach (var value in (double[])[low, high, .. problem.Rows.Coefficients(row)])
            {
                yield return new(Math.Abs(value), Place.Row, row);
            }
        }

        for (var term = 0; term < problem.Terms.Count; term++)
        {
            yield return new(problem.Terms[term].SizeAt(1), Place.Term, term);
        }

        foreach (var (at, flow) in problem.Flows.Index())
        {
            foreach (var demand in flow.Demands)
            {
                yield return new(demand.Volume, Place.Flow, at);
            }
        }
    }

    private enum Place
    {
        Cost,
        Bound,
        Row,
        Term,
        Flow,
    }

    private readonly record struct Number(double Size, Place Place, int Index)
    {
        public string Describe(Problem problem) =>
            Numbers.Show(Size)
            + Place switch
            {
                Place.Cost => $" (the cost of {problem.VariableNames[Index]})",
                Place.Bound => $" (a bound of {problem.VariableNames[Index]})",
                Place.Row => $" (in constraint {problem.RowNames[Index]})",
                Place.Term => $" (the first unit of {problem.TermName(Index)})",
                _ => $" (a demand of {problem.Flows[Index].Name})",
            };
    }
}
