using System.Runtime.CompilerServices;
using Concave.Functions;
using Concave.Problems;

namespace Concave.Structures;

/// <summary>
/// What a problem's rows and terms are, read once for all the engines. It takes them as they stand: phrasing is for
/// the simplifier.
/// </summary>
internal sealed class Structure
{
    public Structure(Problem problem)
    {
        Problem = problem;
        Kinds = [.. Enumerable.Range(0, problem.Rows.Count).Select(KindOf)];
        Links =
        [
            .. Enumerable
                .Range(0, Kinds.Length)
                .Where(row => Kinds[row] == RowKind.Link)
                .Select(row => (row, problem.SwitchOf(row))),
        ];
        Bundles =
        [
            .. Enumerable.Range(0, problem.Terms.Count).Where(term => problem.Arguments.Variables(term).Length != 1),
        ];
    }

    public Problem Problem { get; }

    public RowKind[] Kinds { get; }

    public List<(int Row, int Switch)> Links { get; }

    /// <summary>The terms that are on several variables together.</summary>
    public int[] Bundles { get; }

    /// <summary>Whether each variable has a cost of its own, so that only rows tie them together.</summary>
    public bool IsSeparable => Bundles.Length + Problem.Flows.Count + Problem.Discounts.Count == 0;

    /// <summary>Whether all of a row's variables have the same coefficient.</summary>
    public bool IsPlainSum(int row) =>
        Problem.Rows.Coefficients(row) is [var first, .. var rest] && !rest.ContainsAnyExcept(first);

    /// <summary>
    /// The factor that makes a row's first coefficient positive, and so all those of a demand or limit.
    /// </summary>
    public int SignOf(int row) => Problem.Rows.Coefficients(row) is [< 0, ..] ? -1 : 1;

    /// <summary>For each variable, the term of a kind that is on it alone, if there is one.</summary>
    public int?[] OwnTerms(TermKind kind)
    {
        var terms = new int?[Problem.VariableCount];
        for (var term = 0; term < Problem.Terms.Count; term++)
        {
            if (Problem.Terms[term].Kind == kind && Problem.Arguments.Variables(term) is [var only])
            {
                terms[only] = term;
            }
        }

        return terms;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RowKind KindOf(int row)
    {
        var variables = Problem.Rows.Variables(row);
        var coefficients = Problem.Rows.Coefficients(row);
        var sign = SignOf(row);
        var isOneSigned = true;
        var areSameSize = true;
        var areAmounts = true;
        for (var k = 0; k < variables.Length; k++)
        {
            isOneSigned &= sign * coefficients[k] > 0;
            areSameSize &= Math.Abs(coefficients[k]) == Math.Abs(coefficients[0]);
            areAmounts &= Problem.Bounds[variables[k]].Low >= 0;
        }

        if (variables.IsEmpty || Problem.RowRanges[row].IsEmpty)
        {
            return RowKind.Other;
        }

        Interval range = sign * Problem.RowRanges[row];
        return (isOneSigned, areSameSize) switch
        {
            (true, _) when areAmounts => range.Low > 0 ? RowKind.Demand : RowKind.Limit,
            (false, _) when Problem.SwitchOf(row) >= 0 => RowKind.Link,
            (false, true) when range.IsFinite => RowKind.Balance,
            (false, true) when variables.Length == 2 => RowKind.Difference,
            _ => RowKind.Other,
        };
    }
}
