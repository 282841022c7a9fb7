using Concave.Generator.Emit;
using Concave.Language.Diagnostics;
using Concave.Language.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

// Code without decisions, which is copied.
internal sealed partial class CodeReader
{
    /// <summary>
    /// Data, converted as it is in its place. A sequence stays as it is, since it is only looped over.
    /// </summary>
    private Node ReadData(ExpressionSyntax syntax, Scope scope, bool isSequence = false)
    {
        var span = sources.Span(syntax);
        var type = sources.Type(syntax);
        if (syntax.ContainsDiagnostics || type.ConvertedType is IErrorTypeSymbol)
        {
            return sources.Broken(span);
        }

        if (syntax is ThrowExpressionSyntax)
        {
            return Throwing(syntax, scope);
        }

        var code = CopyData(syntax, scope);
        var meaning = type.Type.IsNumber() ? new Meanings(sources, scope).Of(syntax) : null;
        var node = code.Parts switch
        {
            [Node only] => only,
            _ when sources.Constant(syntax) is bool truth => new Literal(span, truth),
            _ => new HostData(span, NeedsTarget(syntax) ? new HostType("") : Host.TypeOf(type.Type), code)
            {
                Meaning = meaning,
            },
        };
        var target = type.ConvertedType;
        var staysAsItIs = !NeedsTarget(syntax) && (isSequence || target.Is(type.Type));
        if (target is null || !CanName(target) || staysAsItIs)
        {
            return node;
        }

        return target.SpecialType == SpecialType.System_Double
            ? Host.Number(node)
            : Host.Cast(node, Host.TypeOf(target));
    }

    private bool CanName(ITypeSymbol type) =>
        type.Constituents()
            .All(part =>
                !part.IsAnonymousType
                && (
                    part is ITypeParameterSymbol parameter
                        ? parameter.DeclaringType.Is(sources.Model)
                        : sources.IsAccessible(part)
                )
            );

    private bool NeedsTarget(ExpressionSyntax syntax) =>
        Bare(syntax)
            is ImplicitObjectCreationExpressionSyntax
                or AnonymousFunctionExpressionSyntax
                or LiteralExpressionSyntax { RawKind: (int)SyntaxKind.DefaultLiteralExpression }
        || sources.Type(syntax).Type is null;

    private HostCode CopyData(SyntaxNode syntax, Scope scope)
    {
        var code = Copy(syntax, scope, node => Replacement(node, syntax, scope));
        return code with { IsPinned = code.IsPinned || _isStateful };
    }

    private IEnumerable<object>? Replacement(SyntaxNode node, SyntaxNode root, Scope scope) =>
        node switch
        {
            InvocationExpressionSyntax { Expression: SimpleNameSyntax } call
                when sources.Symbol(call) is IMethodSymbol { MethodKind: MethodKind.LocalFunction } function
                    && !root.Span.Contains(function.Locations[0].SourceSpan) => function.ReturnsVoid
                ? [Host.Indexes, ".Scoped(() => ", Host.Arg(ReadInvocation(call, scope)), ")"]
                :
                [
                    RequireData(
                        Host.Cast(ReadInvocation(call, scope), Host.TypeOf(function.ReturnType)),
                        "A value in data"
                    ),
                ],
            DeclarationExpressionSyntax
            {
                Parent.Parent.Parent: InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access }
            } fetched
                when CollectionAt(access.Expression, scope) is not null
                    && sources.Declared(fetched.Designation) is { } variable => scope.Find(variable)?.Slot
                is { HoldsDecisions: true } slot
                ? ["var ", slot.Name]
                : [sources.Untranslatable(fetched, "would hold a decision. Use GetValueOrDefault.")],
            MemberAccessExpressionSyntax access when Held(access, scope) is { Node: { } member } => [member],
            _ => null,
        };

    private HostData Throwing(SyntaxNode syntax, Scope scope)
    {
        var type =
            syntax is ExpressionSyntax
                ? sources.Type(syntax).ConvertedType
                : sources.Semantics(syntax).GetEnclosingSymbol(syntax.SpanStart)?.ValueType();
        var code = CopyData(syntax, scope);
        object[] body = syntax is ExpressionSyntax ? [.. code.Parts] : ["{ ", .. code.Parts, " }"];
        return Throwing(syntax, type, body);
    }

    // It has no value, so 1 leaves the sign and the domain of the other branch as they are.
    private HostData Throwing(SyntaxNode at, ITypeSymbol? type, object[] body) =>
        new(
            sources.Span(at),
            Host.TypeOf(type),
            new([Host.Indexes, $".Scoped<{type?.FullName()}>(() => ", .. body, ")"]) { IsPinned = true }
        )
        {
            Meaning = new Addition(sources.Span(at), [(1, new Literal(sources.Span(at), 1.0))]),
        };
}
