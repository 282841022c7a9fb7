using System.Globalization;
using Concave.Language.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

/// <summary>
/// Restates numeric data in the language's terms, so that its range follows from the range attributes. What is not
/// understood may be any number.
/// </summary>
internal sealed class Meanings(Sources sources, Scope scope)
{
    private const int MostDepth = 64;

    private int _depth;

    public Node Of(ExpressionSyntax syntax)
    {
        var meaning = ++_depth > MostDepth ? null : Find(syntax);
        _depth--;

        // Reads are told apart by their text, since a.Scale and b.Scale have the same declaration.
        return meaning is Literal
            ? meaning
            : new HostData(
                sources.Span(syntax),
                DataType.Number,
                new([syntax.Span.Length < 200 ? syntax.ToString() : $"@{syntax.Span}"])
            )
            {
                Meaning = meaning,
            };
    }

    private Node? Find(ExpressionSyntax syntax)
    {
        var span = sources.Span(syntax);
        if (!sources.Type(syntax).Type.IsNumber())
        {
            return null;
        }

        return syntax switch
        {
            _ when sources.Constant(syntax) is IConvertible constant => new Literal(
                span,
                constant.ToDouble(CultureInfo.InvariantCulture)
            ),
            ParenthesizedExpressionSyntax inner => Of(inner.Expression),
            CastExpressionSyntax cast => sources.Type(cast).Type.IsInteger()
                ? Truncated(Of(cast.Expression))
                : Of(cast.Expression),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "++" } step => Of(step.Operand),
            PostfixUnaryExpressionSyntax { OperatorToken.Text: "++" } step => Of(step.Operand),
            PrefixUnaryExpressionSyntax unary when unary.IsKind(SyntaxKind.UnaryMinusExpression) => new Addition(
                span,
                [(-1, Of(unary.Operand))]
            ),
            BinaryExpressionSyntax binary => binary.Kind() switch
            {
                SyntaxKind.AddExpression => new Addition(span, [(1, Of(binary.Left)), (1, Of(binary.Right))]),
                SyntaxKind.SubtractExpression => new Addition(span, [(1, Of(binary.Left)), (-1, Of(binary.Right))]),
                SyntaxKind.MultiplyExpression => new Product(span, Of(binary.Left), Of(binary.Right)),
                SyntaxKind.DivideExpression
                    when new Product(span, Of(binary.Left), Of(binary.Right), divides: true) is var quotient => sources
                    .Type(binary)
                    .Type.IsInteger()
                    ? Truncated(quotient)
                    : quotient,
                _ => null,
            },
            ConditionalExpressionSyntax choice => Either(Of(choice.WhenTrue), Of(choice.WhenFalse)),
            SwitchExpressionSyntax { Arms: [_, ..] arms } => arms.Where(arm =>
                    arm.Expression is not ThrowExpressionSyntax
                )
                .Select(arm => Of(arm.Expression))
                .DefaultIfEmpty()
                .Aggregate(Either!),
            ElementAccessExpressionSyntax access => OfElement(access.Expression),
            InvocationExpressionSyntax call when sources.Symbol(call) is IMethodSymbol method => OfCall(call, method),
            _ => OfMember(syntax, sources.Symbol(syntax)),
        };
    }

    private static Conditional Either(Node a, Node b) => new(a.Span, new Literal(a.Span, true), a, b);

    // Rounding toward zero keeps the sign.
    private static Conditional Truncated(Node value) => Either(value, new Literal(value.Span, 0.0));

    private Node? OfElement(ExpressionSyntax collection)
    {
        if (collection is ElementAccessExpressionSyntax inner)
        {
            return OfElement(inner.Expression);
        }

        var member = sources.Symbol(collection);
        return member is IPropertySymbol or IFieldSymbol
            ? new ParameterRead(sources.Span(collection), RangeAttributes.FieldOf(member, sources))
            : null;
    }

    private Node? OfMember(ExpressionSyntax syntax, ISymbol? symbol) =>
        symbol switch
        {
            _ when scope.Find(symbol) is { Node: { HasDecision: false } value } => value,
            IPropertySymbol { Name: "Count" or "Length", DeclaringSyntaxReferences.IsEmpty: true } => NonNegative(
                syntax
            ),
            IFieldSymbol { IsStatic: true, IsReadOnly: true } field when Initialiser(field) is { } value => Of(value),
            IPropertySymbol when RangeAttributes.Of(symbol) is null && OfBody(symbol) is { } body => body,
            IPropertySymbol
            or IFieldSymbol
            or IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } } =>
                new ParameterRead(sources.Span(syntax), RangeAttributes.FieldOf(symbol, sources)),
            _ => null,
        };

    private ExpressionSyntax? Initialiser(IFieldSymbol field) =>
        field.ContainingType.StaticConstructors.All(constructor => constructor.IsImplicitlyDeclared)
        && field.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax()
            is VariableDeclaratorSyntax { Initializer.Value: var value }
        && sources.Compilation.ContainsSyntaxTree(value.SyntaxTree)
            ? value
            : null;

    private Node? OfBody(ISymbol member) =>
        member is { IsVirtual: false, IsOverride: false }
        && !scope.Callers.Contains(member, Symbols.Comparer)
        && scope.Callers.Count < 6
        && sources.Body(member) is ExpressionSyntax body
            ? new Meanings(sources, Scope.Root(member) with { Callers = scope.Callers.Add(member) }).Of(body)
            : null;

    private Call NonNegative(ExpressionSyntax syntax) =>
        new(sources.Span(syntax), Function.Abs, Host.Data(sources.Span(syntax), DataType.Number, syntax.ToString()));

    private Node? OfCall(InvocationExpressionSyntax call, IMethodSymbol method)
    {
        var span = sources.Span(call);
        var arguments = call.ArgumentList.Arguments;
        if (method.IsMath())
        {
            return arguments.Any(argument => argument.NameColon is not null)
                ? null
                : MathFunctions.Apply(span, method.Name, [.. arguments.Select(argument => Of(argument.Expression))]);
        }

        var selected =
            method.IsLinq() && arguments is [.., { Expression: LambdaExpressionSyntax { ExpressionBody: { } body } }]
                ? body
                : null;
        return method.Name switch
        {
            "Count" when method.IsLinq() => NonNegative(call),
            "Sum" when selected is not null => new Aggregate(span, Fold.Sum, IndexSet.Empty, Of(selected)),
            "Min" or "Max" or "Average" when selected is not null => Of(selected),
            _ => OfBody(method),
        };
    }
}
