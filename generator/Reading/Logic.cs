using Concave.Language.Model;
using Concave.Language.Text;

namespace Concave.Generator.Reading;

/// <summary>
/// Logic on decisions. That of yes-or-no variables is linear: "a or b" says that a + b is at least 1.
/// </summary>
internal sealed class Logic
{
    private static readonly Dictionary<string, string> Opposites = new()
    {
        ["<="] = ">",
        [">"] = "<=",
        [">="] = "<",
        ["<"] = ">=",
        ["=="] = "!=",
        ["!="] = "==",
    };

    // The comparisons that say "at least one of these", each with a way to say "none of them".
    private readonly Dictionary<Node, Func<Node>> _clauses = [];

    /// <summary>A number that is 1 where a condition holds and 0 elsewhere; null if no linear one is.</summary>
    public static Node? Indicator(Node condition)
    {
        var span = condition.Span;
        var zero = new Literal(span, 0.0);
        var one = new Literal(span, 1.0);
        return condition switch
        {
            { HasError: true } => condition,
            { HasDecision: false } => new Conditional(span, condition, one, zero),
            Comparison test when DecisionChoices.IsYesOrNo(test) => test.Right is Literal { Value: 1.0 }
                ? test.Left
                : new Addition(span, [(1, one), (-1, test.Left)]),
            Conditional choice => Choice(choice, Indicator),
            Junction { IsAnd: true, Code: null, Children: [var decision, { HasDecision: false } data] }
                when Indicator(decision) is { } inner => new Conditional(span, data, inner, zero),
            _ => null,
        };
    }

    public Node Not(Node condition) =>
        condition switch
        {
            _ when _clauses.TryGetValue(condition, out var none) => none(),
            Comparison { Right: Literal { Value: double value } } yesOrNo when DecisionChoices.IsYesOrNo(yesOrNo) =>
                new Comparison(condition.Span, yesOrNo.Left, "==", new Literal(condition.Span, 1 - value)),
            Comparison { HasDecision: true, Code: null } test => LinearForms.Compare(
                condition.Span,
                test.Left,
                Opposites[test.Operator],
                test.Right
            ),
            Junction { HasDecision: true, Code: null, IsAnd: true } all => all
                .Children.Select(Not)
                .Aggregate((a, b) => Or(condition.Span, a, b)),
            Junction { HasDecision: true, Code: null } any => new Junction(
                condition.Span,
                isAnd: true,
                [.. any.Children.Select(Not)]
            ),
            Conditional { HasDecision: true } choice => new Conditional(
                condition.Span,
                choice.Condition,
                Not(choice.Then),
                Not(choice.Else)
            ),
            Aggregate { HasDecision: true, Fold: Fold.All } all
                when Any(condition.Span, all.Index, Not(all.Body)) is { } any => any,
            Literal { Value: bool truth } => new Literal(condition.Span, !truth),
            _ => new Negation(condition.Span, condition),
        };

    /// <summary>Either of two conditions. Where that is not linear, it is left for the analysis to refuse.</summary>
    public Node Or(SourceSpan span, Node left, Node right)
    {
        // Data excuses what stands beside it.
        if (!left.HasDecision || !right.HasDecision)
        {
            var (data, rest) = left.HasDecision ? (right, left) : (left, right);
            return new Conditional(span, data, new Literal(span, true), rest);
        }

        if (Count(left) is { } a && Count(right) is { } b)
        {
            return Clause(span, new Addition(span, [(1, a), (1, b)]), () =>
                new Junction(span, isAnd: true, [Not(left), Not(right)])
            );
        }

        return Spread(span, right, part => Or(span, left, part))
            ?? Spread(span, left, part => Or(span, part, right))
            ?? new Junction(span, isAnd: false, [left, right]);
    }

    /// <summary>Whether a condition holds for some item; null if that is not linear.</summary>
    public Node? Any(SourceSpan span, IndexSet index, Node condition) =>
        Count(condition) is { } count
            ? Clause(span, new Aggregate(span, Fold.Sum, index, count), () =>
                new Aggregate(span, Fold.All, index, Not(condition))
            )
            : null;

    /// <summary>Whether two conditions agree, or differ; null if that is not linear.</summary>
    public Node? Same(SourceSpan span, Node left, Node right, bool isSame)
    {
        if (!left.HasDecision || !right.HasDecision)
        {
            var (data, decision) = left.HasDecision ? (right, left) : (left, right);
            var (ifTrue, ifFalse) = isSame ? (decision, Not(decision)) : (Not(decision), decision);
            if (data is Literal { Value: bool truth })
            {
                return truth ? ifTrue : ifFalse;
            }

            return new Conditional(span, data, ifTrue, ifFalse);
        }

        return Choose(span, left, isSame ? right : Not(right), isSame ? Not(right) : right);
    }

    /// <summary>One of two conditions, as a yes-or-no decision picks; null if that is not linear.</summary>
    public Node? Choose(SourceSpan span, Node condition, Node then, Node otherwise)
    {
        var both = new Junction(span, isAnd: true, [Or(span, Not(condition), then), Or(span, condition, otherwise)]);
        return both.Walk().Any(node => node is { HasDecision: true } and (Junction { IsAnd: false } or Negation))
            ? null
            : both;
    }

    private static Conditional? Choice(Conditional choice, Func<Node, Node?> number) =>
        number(choice.Then) is { } then && number(choice.Else) is { } otherwise
            ? new(choice.Span, choice.Condition, then, otherwise)
            : null;

    /// <summary>
    /// "a or (b and c)" is "(a or b) and (a or c)". Null if the node is neither a conjunction nor a choice by data.
    /// </summary>
    private static Node? Spread(SourceSpan span, Node node, Func<Node, Node> each) =>
        node switch
        {
            Junction { IsAnd: true, Code: null } all => new Junction(span, isAnd: true, [.. all.Children.Select(each)]),
            Aggregate { Fold: Fold.All } all => new Aggregate(span, Fold.All, all.Index, each(all.Body)),
            Conditional choice => new Conditional(span, choice.Condition, each(choice.Then), each(choice.Else)),
            _ => null,
        };

    /// <summary>
    /// A whole number that is 0 where a condition fails, and more elsewhere; null if no linear one is.
    /// </summary>
    private Node? Count(Node condition) =>
        condition switch
        {
            Comparison clause when _clauses.ContainsKey(clause) => clause.Left,
            Conditional { HasDecision: true } choice => Choice(choice, Count),
            _ => Indicator(condition),
        };

    private Comparison Clause(SourceSpan span, Node count, Func<Node> none)
    {
        var clause = new Comparison(span, count, ">=", new Literal(span, 1.0));
        _clauses[clause] = none;
        return clause;
    }
}
