using Concave.Language.Text;

namespace Concave.Language.Syntax;

/// <summary>A name, keyword or operator, as written.</summary>
internal sealed record Token(string Text, SourceSpan Span);

internal abstract record ExpressionSyntax(SourceSpan Span);

internal sealed record NumberSyntax(SourceSpan Span, double Value) : ExpressionSyntax(Span);

internal sealed record TextSyntax(SourceSpan Span, string Value) : ExpressionSyntax(Span);

/// <summary><c>name</c> or <c>name[a, b]</c>.</summary>
internal sealed record NameSyntax(SourceSpan Span, Token Name, IReadOnlyList<ExpressionSyntax> Subscripts)
    : ExpressionSyntax(Span);

internal sealed record MemberSyntax(SourceSpan Span, ExpressionSyntax Row, Token Column) : ExpressionSyntax(Span);

/// <summary><c>f(a, b)</c>, or with an index, <c>f(a for i in A)</c>.</summary>
internal sealed record CallSyntax(
    SourceSpan Span,
    Token Function,
    IReadOnlyList<ExpressionSyntax> Arguments,
    IReadOnlyList<LoopSyntax> Index
) : ExpressionSyntax(Span);

/// <summary><c>[a: b, c: d]</c>, or with an index, <c>[a: b for i in A]</c>.</summary>
internal sealed record ListSyntax(
    SourceSpan Span,
    IReadOnlyList<(ExpressionSyntax Quantity, ExpressionSyntax Value)> Entries,
    IReadOnlyList<LoopSyntax> Index
) : ExpressionSyntax(Span);

internal sealed record UnarySyntax(SourceSpan Span, Token Operator, ExpressionSyntax Operand) : ExpressionSyntax(Span);

/// <summary>Operators of one precedence in a row. It is flat, so that a long sum is not a deep tree.</summary>
internal sealed record ChainSyntax(
    SourceSpan Span,
    ExpressionSyntax First,
    IReadOnlyList<(Token Operator, ExpressionSyntax Operand)> Rest
) : ExpressionSyntax(Span);

internal sealed record IfSyntax(
    SourceSpan Span,
    ExpressionSyntax Condition,
    ExpressionSyntax Then,
    ExpressionSyntax Else
) : ExpressionSyntax(Span);

/// <summary><c>i in Table</c> or <c>t in a..b</c>, with an optional <c>where</c>.</summary>
internal sealed record LoopSyntax(
    Token Name,
    ExpressionSyntax Source,
    ExpressionSyntax? Last,
    ExpressionSyntax? Condition
);
