using Concave.Functions;
using Concave.Numerics;
using Concave.Problems;

namespace Concave.Simplifying.Steps;

/// <summary>
/// Writes the sum in place of a variable that an equation defines as a sum of amounts, as if it had been a <c>let</c>.
/// The equation stays, to hold the sum within the variable's bounds. A variable in a second equation, such as stock,
/// is left alone unless it only renames another: writing it out would undo a network.
/// </summary>
internal sealed class Totals
{
    // Each further place where a sum is written makes the problem larger.
    private const int MostUses = 6;

    private readonly Problem _problem;
    private readonly Mentions _mentions;
    private readonly List<(int Variable, LinearForm Sum, Interval Bounds)> _totals = [];
    private readonly HashSet<int> _parts = [];

    private Totals(Problem problem)
    {
        _problem = problem;
        _mentions = new(problem);
    }

    private Draft Draft => field ??= new(_problem);

    public static Simplified? WriteOut(Problem problem)
    {
        var step = new Totals(problem);
        for (var row = 0; row < problem.Rows.Count; row++)
        {
            if (problem.RowRanges[row] == Interval.Point(0) && problem.Rows.Variables(row).Length > 1)
            {
                step.Consider(row);
            }
        }

        var totals = step._totals;
        return totals.Count == 0
            ? null
            : step.Draft.Finish(
                new(totals.Count, "variable that an equation defines", "variables that equations define"),
                plan => totals.ForEach(total => plan[total.Variable] = total.Bounds.Clamp(total.Sum.At(plan)))
            );
    }

    private static void Replace(Dictionary<int, double> entries, int total, LinearForm sum)
    {
        entries.Remove(total, out var factor);
        foreach (var (part, weight) in sum.Variables.Zip(sum.Coefficients))
        {
            entries[part] = factor * weight;
        }
    }

    private void Consider(int row)
    {
        // A row that has been changed is read again in the next pass.
        if (_totals.Count > 0 && Draft.Rows.IsEdited(row))
        {
            return;
        }

        var variables = _problem.Rows.Variables(row).ToArray();
        var coefficients = _problem.Rows.Coefficients(row).ToArray();
        var loneSigns = Enumerable
            .Range(0, variables.Length)
            .GroupBy(k => coefficients[k] > 0)
            .Where(alike => alike.Count() == 1)
            .Select(alike => alike.First())
            .OrderBy(k => Math.Abs(coefficients[k]) != 1);
        foreach (var own in loneSigns)
        {
            var sum = new LinearForm(
                [.. variables.Where((_, k) => k != own)],
                [.. coefficients.Where((_, k) => k != own).Select(coefficient => -coefficient / coefficients[own])]
            );
            if (IsTotal(variables[own], sum, row) && FitsEverywhere(variables[own], sum, row))
            {
                Substitute(variables[own], sum, row);
                return;
            }
        }
    }

    private bool IsTotal(int variable, LinearForm sum, int definition)
    {
        var isFree = !_problem.IsInteger[variable] && _mentions.IsPlain(variable) && !_parts.Contains(variable);
        if (!isFree || _problem.Bounds[variable].IsEmpty || sum.Variables.Any(part => _problem.Bounds[part].Low < 0))
        {
            return false;
        }

        var rows = _mentions.Rows(variable).ToArray();
        return sum.Variables.Length == 1
            || (
                rows.Length + _mentions.Terms(variable).Length <= MostUses
                && !rows.Any(row => row != definition && _problem.RowRanges[row].IsPoint)
            );
    }

    /// <summary>
    /// Whether the sum can be written out with no number added to another that it would cancel or swamp.
    /// </summary>
    private bool FitsEverywhere(int total, LinearForm sum, int definition)
    {
        var rows = _mentions.Rows(total).ToArray().Where(row => row != definition);
        var terms = _mentions.Terms(total).ToArray();
        return !rows.Any(row => sum.Variables.Any(part => Draft.Rows.Holds(row, part)))
            && !terms.Any(term => sum.Variables.Any(part => Draft.Terms.Arguments.Holds(term, part)))
            && sum.Variables.Zip(sum.Coefficients).All(part => AddsCleanly(part.First, part.Second));

        bool AddsCleanly(int part, double weight)
        {
            var own = Draft.UnitCosts[part];
            var added = weight * Draft.UnitCosts[total];
            var lost = DoubleDouble.Sum(own, added).Tail;
            return !_mentions.IsPinned(part)
                && own * added >= 0
                && !Residue.Matters(lost, Math.Min(Math.Abs(own), Math.Abs(added)));
        }
    }

    private void Substitute(int total, LinearForm sum, int definition)
    {
        foreach (var row in _mentions.Rows(total))
        {
            Replace(Draft.Rows.Edit(row), total, sum);
        }

        foreach (var term in _mentions.Terms(total))
        {
            Replace(Draft.Terms.Arguments.Edit(term), total, sum);
        }

        foreach (var (part, weight) in sum.Variables.Zip(sum.Coefficients))
        {
            Draft.Rows.Edit(definition)[part] = weight;
            Draft.UnitCosts[part] += weight * Draft.UnitCosts[total];
        }

        Draft.RowRanges[definition] = _problem.Bounds[total];
        Draft.DropVariable(total);
        _parts.UnionWith(sum.Variables);
        _totals.Add((total, sum, _problem.Bounds[total]));
    }
}
