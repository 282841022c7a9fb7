using Concave.Functions;
using Concave.Problems;

namespace Concave.Simplifying.Steps;

/// <summary>
/// Turns rows that each add a little to the one before, such as <c>sum(add[u] for u in 1..t) ≥ need[t]</c>, into
/// balances. Each row's sum becomes a variable with the row's limits as its bounds, so no number is worked out anew.
/// </summary>
internal static class RunningTotals
{
    // A few rows that happen to be nested, such as a budget and a part of it, are better left as they are.
    private const int ShortestChain = 6;

    public static Simplified? ToBalances(Problem problem)
    {
        int[] rows = [.. Enumerable.Range(0, problem.Rows.Count).Where(row => IsEligible(problem, row))];

        // Totals from the start share their first variable, and totals to the end their last.
        var chains = Chains(problem, rows, row => problem.Rows.Variables(row)[0]);
        int[] rest = [.. rows.Except(chains.SelectMany(chain => chain))];
        chains.AddRange(Chains(problem, rest, row => problem.Rows.Variables(row)[^1]));
        if (chains.Count == 0)
        {
            return null;
        }

        var draft = new Draft(problem);
        chains.ForEach(chain => Rewrite(problem, draft, chain));
        return draft.Finish(new(chains.Sum(chain => chain.Count), "running total", "running totals"));
    }

    /// <summary>A MIP solver makes more of a row of whole variables as it stands.</summary>
    private static bool IsEligible(Problem problem, int row)
    {
        foreach (var variable in problem.Rows.Variables(row))
        {
            if (problem.IsInteger[variable])
            {
                return false;
            }
        }

        return !problem.Rows.Variables(row).IsEmpty
            && !problem.RowRanges[row].IsEmpty
            && !problem.RowResidues.ContainsKey(row);
    }

    private static List<List<int>> Chains(Problem problem, int[] rows, Func<int, int> shared)
    {
        // More chains than this through one variable are no running totals, and trying them all would be slow.
        const int MostSideBySide = 8;
        var found = new List<List<int>>();
        foreach (var group in rows.GroupBy(shared).Where(group => group.Count() >= ShortestChain))
        {
            var chains = new List<List<int>>();
            foreach (var row in group.OrderBy(row => problem.Rows.Variables(row).Length))
            {
                var extended = chains
                    .TakeLast(MostSideBySide)
                    .LastOrDefault(chain => Extends(problem.Rows, row, chain[^1]));
                extended?.Add(row);
                chains.AddRange(
                    extended is null
                        ?
                        [
                            [row],
                        ]
                        : []
                );
            }

            found.AddRange(chains.Where(chain => chain.Count >= ShortestChain));
        }

        return found;
    }

    /// <summary>Whether a row has every entry of a shorter one.</summary>
    private static bool Extends(SparseRows rows, int row, int shorter)
    {
        var variables = rows.Variables(row);
        var wanted = rows.Variables(shorter);
        var matched = 0;
        for (var k = 0; k < variables.Length && matched < wanted.Length; k++)
        {
            var isSame =
                variables[k] == wanted[matched] && rows.Coefficients(row)[k] == rows.Coefficients(shorter)[matched];
            matched += isSame ? 1 : 0;
        }

        return matched == wanted.Length && variables.Length > wanted.Length;
    }

    private static void Rewrite(Problem problem, Draft draft, List<int> chain)
    {
        var previousTotal = -1;
        foreach (var (place, row) in chain.Index())
        {
            var entries = draft.Rows.Edit(row);
            if (place > 0)
            {
                foreach (var variable in problem.Rows.Variables(chain[place - 1]))
                {
                    entries.Remove(variable);
                }

                entries.TrimExcess();
                entries[previousTotal] = 1;
            }

            previousTotal = draft.AddVariable($"the sum in {problem.RowNames[row]}", problem.RowRanges[row]);
            entries[previousTotal] = -1;
            draft.RowRanges[row] = Interval.Point(0);
        }
    }
}
