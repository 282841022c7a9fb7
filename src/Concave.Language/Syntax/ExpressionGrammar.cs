using Concave.Language.Diagnostics;
using Concave.Language.Model;
using Sprache;

namespace Concave.Language.Syntax;

/// <summary>
/// Expressions and indexes. From loose to tight: or, and, not, comparisons, + -, * /, unary minus, ^.
/// </summary>
internal sealed class ExpressionGrammar
{
    private const string AnExpression = "an expression";

    private readonly Tokens _tokens;
    private int _depth;

    public ExpressionGrammar(Tokens tokens)
    {
        _tokens = tokens;
        Parser<ExpressionSyntax>? expression = null,
            sum = null,
            signed = null,
            negation = null;
        Expression = tokens.Expect(Nested(() => expression!), AnExpression);
        Sum = tokens.Expect(Nested(() => sum!), AnExpression);
        Index = tokens
            .Expect(Loop(), "an index such as 'i in Items'")
            .DelimitedBy(tokens.Any(",", "for"))
            .Select(Listed);

        var atom = tokens.Number.Or(tokens.Text).Or(Parenthesised()).Or(Conditional()).Or(List()).Or(Named());
        var column = tokens.Any(".").Then(_ => tokens.Expect(tokens.Word, "a column name"));
        var member = atom.Then(row =>
            column
                .Many()
                .Select(columns =>
                    columns.Aggregate(row, (inner, name) => new MemberSyntax(inner.Span.To(name.Span), inner, name))
                )
        );
        var operand = tokens.Expect(Nested(() => signed!), AnExpression);
        signed = Prefix(tokens.Any("-", "+"), operand).Or(Chain(member, tokens.Any("^"), operand));
        sum = Chain(Chain(signed, "*", "/"), "+", "-");
        negation = Prefix(tokens.Any("not"), tokens.Expect(Nested(() => negation!), "a condition"))
            .Or(Chain(sum, "<=", ">=", "==", "!=", "<", ">"));
        expression = Chain(Chain(negation, "and"), "or");
    }

    public Parser<ExpressionSyntax> Expression { get; }

    /// <summary>An expression that stops before any comparison.</summary>
    public Parser<ExpressionSyntax> Sum { get; }

    public Parser<IReadOnlyList<LoopSyntax>> Index { get; }

    public static IReadOnlyList<T> Listed<T>(IEnumerable<T> items) => [.. items];

    public static Parser<T?> OrNull<T>(Parser<T> parser)
        where T : class => parser.Optional().Select(T? (option) => option.GetOrDefault());

    private static Parser<ExpressionSyntax> Prefix(Parser<Token> sign, Parser<ExpressionSyntax> operand) =>
        from op in sign
        from value in operand
        select (ExpressionSyntax)new UnarySyntax(op.Span.To(value.Span), op, value);

    private static Parser<ExpressionSyntax> Chain(
        Parser<ExpressionSyntax> first,
        Parser<Token> operators,
        Parser<ExpressionSyntax> next
    )
    {
        var links = (from op in operators from operand in next select (op, operand))
            .Many()
            .Select(Listed);
        return from head in first
            from rest in links
            select rest.Count == 0 ? head : new ChainSyntax(head.Span.To(rest[^1].operand.Span), head, rest);
    }

    private Parser<ExpressionSyntax> Chain(Parser<ExpressionSyntax> operand, params string[] operators) =>
        Chain(operand, _tokens.Any(operators), _tokens.Expect(operand, AnExpression));

    private Parser<ExpressionSyntax> Nested(Func<Parser<ExpressionSyntax>> parser) =>
        input =>
        {
            try
            {
                return ++_depth <= Limits.Nesting
                    ? parser()(input)
                    : throw new SyntaxException(Rule.TooDeep, input.Position, input.Position, Limits.TooDeep);
            }
            finally
            {
                _depth--;
            }
        };

    private Parser<LoopSyntax> Loop() =>
        from name in _tokens.Name
        from keyword in _tokens.Expect("in", $" after '{name.Text}'")
        from source in Sum
        from last in OrNull(_tokens.Any("..").Then(_ => Sum))
        from condition in OrNull(_tokens.Any("where").Then(_ => Expression))
        select new LoopSyntax(name, source, last, condition);

    public Parser<IReadOnlyList<LoopSyntax>> ForIndex() =>
        _tokens.Any("for").Then(_ => Index).Or(Parse.Return<IReadOnlyList<LoopSyntax>>([]));

    private Parser<ExpressionSyntax> Parenthesised() =>
        from open in _tokens.Any("(")
        from inner in Expression
        from close in _tokens.Expect(")")
        select inner with
        {
            Span = open.Span.To(close.Span),
        };

    // In "if c then 0 else x == 1" the comparison is of the whole conditional, since its first branch is a number.
    private Parser<ExpressionSyntax> Conditional() =>
        from keyword in _tokens.Any("if")
        from condition in Expression
        from separator in _tokens.Expect("then")
        from then in Expression
        from otherwise in _tokens.Expect("else").Then(_ => IsCondition(then) ? Expression : Sum)
        select (ExpressionSyntax)new IfSyntax(keyword.Span.To(otherwise.Span), condition, then, otherwise);

    private static bool IsCondition(ExpressionSyntax syntax) =>
        syntax switch
        {
            ChainSyntax chain => chain.Rest[0].Operator.Text is not ("+" or "-" or "*" or "/" or "^"),
            IfSyntax conditional => IsCondition(conditional.Then),
            _ => syntax is UnarySyntax { Operator.Text: "not" } or NameSyntax { Name.Text: "true" or "false" },
        };

    private Parser<ExpressionSyntax> List()
    {
        var entry =
            from quantity in Sum
            from colon in _tokens.Expect(":", " after the quantity")
            from value in Sum
            select (quantity, value);
        return from open in _tokens.Any("[")
            from entries in entry.DelimitedBy(_tokens.Any(","))
            from index in ForIndex()
            from close in _tokens.Expect("]")
            select (ExpressionSyntax)new ListSyntax(open.Span.To(close.Span), [.. entries], index);
    }

    private Parser<ExpressionSyntax> Named()
    {
        var arguments = Expression.DelimitedBy(_tokens.Any(",")).Select(Listed);
        var call =
            from open in _tokens.Any("(")
            from values in arguments
            from index in ForIndex()
            from close in _tokens.Expect(")")
            select (values, index, close);
        var subscripts =
            from open in _tokens.Any("[")
            from values in arguments
            from close in _tokens.Expect("]")
            select (values, close);
        return _tokens
            .Name.Or(_tokens.Any("true", "false"))
            .Then(name =>
                call.Select(
                        ExpressionSyntax (rest) =>
                            new CallSyntax(name.Span.To(rest.close.Span), name, rest.values, rest.index)
                    )
                    .Or(subscripts.Select(rest => new NameSyntax(name.Span.To(rest.close.Span), name, rest.values)))
                    .Or(Parse.Return(new NameSyntax(name.Span, name, [])))
            );
    }
}
