using Concave.Functions;
using Concave.Functions.Atoms;
using Concave.Functions.Curves;
using Concave.Problems;

namespace Concave.Simplifying.Steps;

/// <summary>
/// Reads a binary that only stands in links, <c>amounts ≤ M × binary</c>, as what it is: a capacity of M, and a set-up
/// charge on the amounts. It is 1 in a restored plan just where an amount is positive, which costs no more than any
/// other choice. With one amount, a row <c>amount ≥ m × binary</c> is a minimum size.
/// </summary>
internal sealed class Switches
{
    private readonly Problem _problem;
    private readonly Mentions _mentions;

    private Switches(Problem problem)
    {
        _problem = problem;
        _mentions = new(problem);
    }

    private Draft Draft => field ??= new(_problem);

    /// <summary>
    /// Takes the binaries with one link. A link for each lane is a stronger linear program than one set-up would be.
    /// </summary>
    public static Simplified? ReadSingle(Problem problem) => new Switches(problem).Read(mostLinks: 1);

    public static Simplified? ReadAll(Problem problem) => new Switches(problem).Read(int.MaxValue);

    private Simplified? Read(int mostLinks)
    {
        var switches = new List<(int Variable, int[] Amounts)>();
        var linked = Enumerable
            .Range(0, _problem.IsInteger.Contains(true) ? _problem.Rows.Count : 0)
            .GroupBy(_problem.SwitchOf)
            .Where(links => links.Key >= 0 && links.Count() <= mostLinks);
        var withMinimum = new HashSet<int>();
        foreach (var links in linked)
        {
            var variable = links.Key;
            if (!IsFree(variable))
            {
                continue;
            }

            int[] amounts = [.. links.SelectMany(VariablesOf).Where(amount => amount != variable).Distinct().Order()];
            int[] others = [.. _mentions.Rows(variable).ToArray().Except(links)];
            if (others is [var row] && MinimumIn(row, variable, amounts) is { } hole && withMinimum.Add(hole.Variable))
            {
                Draft.Holes.Add(hole);
                Draft.Rows.Drop(row);
            }
            else if (others.Length > 0)
            {
                continue;
            }

            Replace(variable, [.. links], amounts);
            switches.Add((variable, amounts));
        }

        return switches.Count == 0
            ? null
            : Draft.Finish(
                new(switches.Count, "binary that is a set-up charge", "binaries that are set-up charges"),
                FillIn(switches)
            );
    }

    private static Action<double[]> FillIn(List<(int Variable, int[] Amounts)> switches) =>
        plan =>
        {
            foreach (var (variable, amounts) in switches)
            {
                plan[variable] = Array.Exists(amounts, amount => plan[amount] > 0) ? 1 : 0;
            }
        };

    private int[] VariablesOf(int row) => [.. _problem.Rows.Variables(row)];

    private double Coefficient(int row, int variable) =>
        _problem.Rows.Coefficients(row)[_problem.Rows.Variables(row).BinarySearch(variable)];

    private bool IsFree(int variable) =>
        _problem.UnitCosts[variable] >= 0 && _mentions.IsPlain(variable) && _mentions.Terms(variable).IsEmpty;

    private Hole? MinimumIn(int row, int variable, int[] amounts)
    {
        var side = _problem.SideOf(row);
        if (amounts is not [var amount] || !VariablesOf(row).SequenceEqual(new[] { amount, variable }.Order()))
        {
            return null;
        }

        var least = side * Coefficient(row, variable);
        var bounds = _problem.Bounds[amount];
        var isMinimum =
            side * Coefficient(row, amount) == -1
            && bounds.Low == 0
            && least > 0
            && least <= bounds.High
            && (!_problem.IsInteger[amount] || double.IsInteger(least))
            && !_problem.IsBinary(amount)
            && _mentions.IsPlain(amount);
        return isMinimum ? new(amount, 0, least) : null;
    }

    private void Replace(int variable, int[] links, int[] amounts)
    {
        foreach (var row in links)
        {
            Draft.RowRanges[row] -= Interval.Point(Coefficient(row, variable));
        }

        Draft.DropVariable(variable);
        var charge = _problem.UnitCosts[variable];
        if (amounts is [var only] && _problem.IsBinary(only) && Draft.UnitCosts[only] >= 0 && !_mentions.IsPinned(only))
        {
            Draft.UnitCosts[only] += charge;
        }
        else if (charge > 0)
        {
            var setup = charge * Curve.Argument.Then(new Step());
            Draft.Terms.AddCost(_problem.VariableNames[variable], setup, ArgumentFor(amounts, links));
        }
    }

    /// <summary>
    /// Any positive weights give the same set-up, so it takes those of a cost that is already on these amounts, with
    /// which it is then merged. Failing that, a single link's weights let the capacity limit the argument.
    /// </summary>
    private Dictionary<int, double> ArgumentFor(int[] amounts, int[] links)
    {
        foreach (var term in _mentions.Terms(amounts[0]))
        {
            var weights = _problem.Arguments.Coefficients(term).ToArray();
            var isOnSame = _problem.Arguments.Variables(term).SequenceEqual(amounts);
            if (isOnSame && _problem.Terms[term].Kind == TermKind.Cost && weights.All(weight => weight > 0))
            {
                return amounts.Zip(weights).ToDictionary();
            }
        }

        return amounts.ToDictionary(
            amount => amount,
            amount => links is [var row] && amounts.Length > 1 ? Math.Abs(Coefficient(row, amount)) : 1
        );
    }
}
