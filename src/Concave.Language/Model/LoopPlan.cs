namespace Concave.Language.Model;

/// <summary>How to run one loop of an index, so that <c>where l.site == s</c> is a look-up and not a scan.</summary>
/// <param name="Local">The loop's item.</param>
/// <param name="Guards">Conditions that do not involve the item, tested before anything is looked up.</param>
/// <param name="Matches">The equalities that are looked up.</param>
/// <param name="Filters">What remains to be tested on each item.</param>
internal sealed record LoopPlan(
    Local Local,
    IReadOnlyList<Node> Guards,
    IReadOnlyList<Match> Matches,
    IReadOnlyList<Node> Filters
)
{
    /// <summary>Each condition moves out to the first loop that has all its indexes.</summary>
    public static IReadOnlyList<LoopPlan> For(IndexSet index)
    {
        var pending = index.Loops.SelectMany(loop => Conjuncts(loop.Condition)).ToList();
        var plans = new List<LoopPlan>();
        for (var level = 0; level < index.Locals.Count; level++)
        {
            var later = index.Locals.Skip(level + 1).ToList();
            var ready = pending.FindAll(condition => !later.Exists(local => Uses(condition, local)));
            pending.RemoveAll(ready.Contains);
            plans.Add(Plan(index.Locals[level], ready));
        }

        return plans;
    }

    private static LoopPlan Plan(Local local, List<Node> conditions)
    {
        var guards = conditions.FindAll(condition => !Uses(condition, local));
        var matches = new List<Match>();
        var filters = new List<Node>();
        foreach (var condition in conditions.Except(guards))
        {
            // Several keys make one tuple, which compares by value.
            var match = MatchOf(local, condition, isGuarded: matches.Count + filters.Count > 0);
            var isUsable =
                match is not null
                && (
                    matches.Count == 0
                    || (match.Equality <= Equality.Floating && matches[0].Equality <= Equality.Floating)
                );
            if (isUsable)
            {
                matches.Add(match!);
            }

            if (!isUsable || match!.Equality == Equality.Floating)
            {
                filters.Add(condition);
            }
        }

        return new(local, guards, matches, filters);
    }

    private static Match? MatchOf(Local local, Node condition, bool isGuarded)
    {
        var isFixed =
            local.Source is TableSource || (local.Source is HostSource source && HostSource.IsMovable(source.Items));
        if (!isFixed || condition is not Comparison { Operator: "==", Equality: not Equality.Other } comparison)
        {
            return null;
        }

        if (IsKey(comparison.Left) && !Uses(comparison.Right, local))
        {
            return new(comparison.Left, comparison.Right, comparison.Equality);
        }

        if (IsKey(comparison.Right) && !Uses(comparison.Left, local))
        {
            return new(comparison.Right, comparison.Left, comparison.Equality);
        }

        return null;

        // A key is read from every row, so after a condition that may be its guard, it must be something that cannot
        // fail.
        bool IsKey(Node node) =>
            node switch
            {
                ColumnRead read => IsKey(read.Row),
                HostData data => Uses(data, local)
                    && HostSource.IsMovable(data, local)
                    && (
                        !isGuarded
                        || data.Code!.Parts is [LocalRead, string member] && member.Skip(1).All(char.IsLetterOrDigit)
                    ),
                _ => node is LocalRead item && item.Local == local,
            };
    }

    private static bool Uses(Node node, Local local) =>
        node.Walk().Any(inner => inner is LocalRead read && read.Local == local);

    private static IEnumerable<Node> Conjuncts(Node? condition) =>
        condition switch
        {
            null => [],
            Junction { IsAnd: true } all => all.Children.SelectMany(Conjuncts),
            _ => [condition],
        };
}

/// <summary>A key, read from a loop's item alone, and the value that it must equal.</summary>
internal sealed record Match(Node Key, Node Value, Equality Equality);
