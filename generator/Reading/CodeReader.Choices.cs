using Concave.Language.Diagnostics;
using Concave.Language.Model;
using Concave.Language.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

// Conditions, and the choices that they make.
internal sealed partial class CodeReader
{
    private Node ReadJunction(BinaryExpressionSyntax syntax, Scope scope)
    {
        var span = sources.Span(syntax);
        var left = Read(syntax.Left, scope);
        var right = Read(syntax.Right, scope);
        if (syntax.OperatorToken.Text is "||" or "|")
        {
            return _logic.Or(span, left, right);
        }

        // Data on the left guards what follows it, as it does in C#.
        return left.HasDecision
            ? new Junction(span, isAnd: true, [left, right])
            : new Conditional(span, left, right, new Literal(span, false));
    }

    private Node Choose(SyntaxNode at, Node condition, Func<Node> readThen, Func<Node> readElse)
    {
        var span = sources.Span(at);
        var then = readThen();
        var otherwise = readElse();
        if (condition.HasError || then.HasError || otherwise.HasError)
        {
            return new ErrorNode(span);
        }

        if (then.Type != DataType.Bool && (condition.HasDecision || then.HasDecision || otherwise.HasDecision))
        {
            then = Host.Number(then);
            otherwise = Host.Number(otherwise);
        }

        if (!condition.HasDecision)
        {
            return new Conditional(span, condition, then, otherwise);
        }

        return (then, otherwise) switch
        {
            (_, Literal { Value: false }) => Both(span, condition, then),
            (Literal { Value: false }, _) => Both(span, _logic.Not(condition), otherwise),
            _ when then.Type == DataType.Bool => _logic.Choose(span, condition, then, otherwise)
                ?? LeavesChoice(condition),
            _ => DecisionChoices.Translate(span, condition, then, otherwise, sources),
        };

        static Node Both(SourceSpan span, Node a, Node b) =>
            b is Literal { Value: true } ? a : new Junction(span, isAnd: true, [a, b]);
    }

    private Node ReadSwitch(SwitchExpressionSyntax syntax, Scope scope) =>
        SwitchOn(syntax.GoverningExpression, scope, value =>
        {
            return Arm(0);

            Node Arm(int k) =>
                k == syntax.Arms.Count
                    ? Throwing(
                        syntax,
                        sources.Type(syntax).Type,
                        [
                            "throw new global::System.Runtime.CompilerServices.SwitchExpressionException(",
                            Host.Arg(value),
                            ")",
                        ]
                    )
                    : Guarded(syntax, () =>
                        syntax.Arms[k] is { Pattern: DiscardPatternSyntax, WhenClause: null }
                            ? Read(syntax.Arms[k].Expression, scope)
                            : Choose(
                                syntax,
                                Matches(value, syntax.Arms[k].Pattern, syntax.Arms[k].WhenClause, scope),
                                () => Read(syntax.Arms[k].Expression, scope),
                                () => Arm(k + 1)
                            )
                    );
        });

    private Node SwitchOn(ExpressionSyntax subject, Scope scope, Func<Node, Node> read) =>
        Involves(subject, scope)
            ? sources.Error(
                Rule.NeedsData,
                sources.Span(subject),
                $"A switch must be on data, but {sources.Span(subject).Quoted} is a decision. "
                    + $"{DecisionChoices.PriceAdvice}"
            )
            : Named("subject", new(Read(subject, scope)), value => read(value.Node!));

    private Node Matches(Node value, CSharpSyntaxNode pattern, WhenClauseSyntax? when, Scope scope)
    {
        var test =
            pattern is DiscardPatternSyntax
                ? new Literal(sources.Span(pattern), true)
                : (Node)
                    new HostData(
                        sources.Span(pattern),
                        DataType.Bool,
                        new([value, " is ", .. CopyData(pattern, scope).Parts], Tightness.Loose) { IsPinned = true }
                    );
        return when is null
            ? test
            : new Junction(test.Span, isAnd: true, [test, RequireData(Read(when.Condition, scope), "A case")]);
    }

    private Node RequireData(Node node, string place) =>
        !node.HasDecision
            ? node
            : sources.Error(
                Rule.NeedsData,
                node.Span,
                $"{place} must be known before solving, but {node.Span.Quoted} depends on a decision."
            );

    /// <summary>
    /// Reads a filter, keeping its conjuncts and equalities visible so that they can become look-ups.
    /// </summary>
    private Node ReadFilter(ExpressionSyntax syntax, Scope scope)
    {
        var span = sources.Span(syntax);
        if (Involves(syntax, scope) || Assignments.DeclaredIn(syntax).Any())
        {
            return Reusable(new(Read(syntax, scope)), syntax).Node!;
        }

        return Bare(syntax) switch
        {
            BinaryExpressionSyntax { RawKind: (int)SyntaxKind.LogicalAndExpression } both
                when sources.Type(both.Left).Type.IsBool() => Guarded(syntax, () =>
                new Junction(span, isAnd: true, [ReadFilter(both.Left, scope), ReadFilter(both.Right, scope)])
            ),
            BinaryExpressionSyntax { RawKind: (int)SyntaxKind.EqualsExpression } equal => Equate(
                syntax,
                equal.Left,
                equal.Right,
                Equalities.OfOperator(equal, sources),
                scope
            ),
            InvocationExpressionSyntax
            {
                Expression: MemberAccessExpressionSyntax { Name.Identifier.Text: "Equals" } target,
                ArgumentList.Arguments: [var other]
            } => Equate(
                syntax,
                target.Expression,
                other.Expression,
                Equalities.OfEquals(target.Expression, other.Expression, sources),
                scope
            ),
            InvocationExpressionSyntax
            {
                Expression: IdentifierNameSyntax { Identifier.Text: "ReferenceEquals" } name,
                ArgumentList.Arguments: [var a, var b]
            } when sources.Symbol(name)?.ContainingType.SpecialType == SpecialType.System_Object => Equate(
                syntax,
                a.Expression,
                b.Expression,
                Equality.Reference,
                scope
            ),
            _ => Read(syntax, scope),
        };
    }

    private Node Equate(
        ExpressionSyntax whole,
        ExpressionSyntax left,
        ExpressionSyntax right,
        Equality equality,
        Scope scope
    )
    {
        var written = Read(whole, scope);
        return equality == Equality.Other || written is not HostData
            ? written
            : new Comparison(written.Span, Read(left, scope), "==", Read(right, scope))
            {
                Equality = equality,
                Code = written.Code,
            };
    }
}
