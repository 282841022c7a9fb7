using Concave.Functions.Curves;
using Concave.Problems;

namespace Concave.Approximating;

/// <summary>
/// Gives each nonlinear part back the line that the ledger keeps apart from it. A relative error is about the function
/// that the user wrote: <c>10 * x - x^2</c> has one, while <c>-x^2</c> has none.
/// </summary>
internal static class PartLines
{
    /// <summary>
    /// For each ledger part, its entry's multiple of its argument, and the entry's constant where nothing else is left.
    /// </summary>
    public static Line[] Of(Problem problem)
    {
        var ledger = problem.Ledger;
        var lines = new Line[ledger.Parts.Count];
        foreach (var entry in Enumerable.Range(0, lines.Length).GroupBy(part => ledger.Parts[part].Entry))
        {
            var left = ledger
                .Linear.Variables(entry.Key)
                .ToArray()
                .Zip(ledger.Linear.Coefficients(entry.Key).ToArray())
                .ToDictionary();
            foreach (var part in entry)
            {
                var gradient = TakeMultiple(left, problem.Arguments, ledger.Parts[part].Term);
                lines[part] = new(gradient, left.Count == 0 && entry.Count() == 1 ? ledger.Constants[entry.Key] : 0);
            }
        }

        return lines;
    }

    private static double TakeMultiple(Dictionary<int, double> linear, SparseRows arguments, int term)
    {
        var variables = arguments.Variables(term).ToArray();
        var shared = new LinearForm(
            variables,
            Array.ConvertAll(variables, variable => linear.GetValueOrDefault(variable))
        );
        if (shared.RatioTo(new(variables, arguments.Coefficients(term).ToArray())) is not { } ratio)
        {
            return 0;
        }

        Array.ForEach(variables, variable => linear.Remove(variable));
        return ratio;
    }
}
