using Concave.Generator.Emit;
using Concave.Language.Diagnostics;
using Concave.Language.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

// The user's own methods, which are written out in place, with a name for each argument.
internal sealed partial class CodeReader
{
    private Node Inline(
        ExpressionSyntax at,
        ISymbol member,
        ExpressionSyntax? receiver,
        IReadOnlyList<Value> arguments,
        Scope scope
    )
    {
        var type = member.ValueType();
        var isAnyTypeAllowed =
            member is IMethodSymbol { MethodKind: MethodKind.LocalFunction } or IMethodSymbol { ReturnsVoid: true };
        if (!type.IsNumber() && !type.IsBool() && !isAnyTypeAllowed)
        {
            return type.IsNullableNumber() ? RefuseNullable(at) : Refuse(at);
        }

        if (Enter(at, member, receiver, scope) is not var (body, inner, parameters))
        {
            return new ErrorNode(sources.Span(at));
        }

        if (receiver is null)
        {
            return ReadIn(inner);
        }

        var target = RequireData(Read(receiver, scope), "The object whose method is called");
        return Named("target", new(target), named => ReadIn(inner with { This = named.Node }));

        Node ReadIn(Scope called) => Bind(parameters, arguments, called, entered => ReadBody(body, entered));
    }

    /// <summary>A helper's body and the scope to read it in, or null after reporting why it cannot be read.</summary>
    private (SyntaxNode Body, Scope Scope, IReadOnlyList<IParameterSymbol> Parameters)? Enter(
        ExpressionSyntax at,
        ISymbol member,
        ExpressionSyntax? receiver,
        Scope scope
    )
    {
        var definition = ((member as IMethodSymbol)?.ReducedFrom ?? member).OriginalDefinition;
        definition = (definition as IMethodSymbol)?.PartialImplementationPart ?? definition;
        if (scope.Callers.Contains(definition, Symbols.Comparer))
        {
            sources.Error(
                Rule.Circular,
                sources.Span(at),
                $"'{member.Name}' calls itself. For a running total, "
                    + "declare a variable and tie it to its neighbour with a constraint."
            );
            return null;
        }

        if (
            sources.Body(member) is not { } body
            || CanBeOverridden(member, receiver is null ? null : sources.Type(receiver).Type)
        )
        {
            sources.Untranslatable(
                at,
                "passes a decision to code that cannot be read: it is virtual, or in another assembly. "
                    + "If it is concave, call it from a method marked [Concave]."
            );
            return null;
        }

        var inner = member is IMethodSymbol { MethodKind: MethodKind.LocalFunction }
            ? scope
            : Scope.Root(definition) with
            {
                This = member.IsStatic ? null : scope.This,
            };
        return (
            body,
            inner with
            {
                Callers = scope.Callers.Add(definition),
            },
            definition.ExtensionReceiver() is { } extended
                ? [extended, .. definition.Parameters()]
                : definition.Parameters()
        );
    }

    private Node Bind(
        IReadOnlyList<IParameterSymbol> parameters,
        IReadOnlyList<Value> arguments,
        Scope scope,
        Func<Scope, Node> read,
        int next = 0
    ) =>
        next == parameters.Count
            ? read(scope)
            : Named(
                parameters[next].Name,
                arguments[next],
                value =>
                    Bind(
                        parameters,
                        arguments,
                        scope.With(parameters[next], value with { HasEffects = false }),
                        read,
                        next + 1
                    ),
                arguments[next].HasEffects
            );

    /// <summary>
    /// Reads code in which a value has a name, so that it is worked out once. It is dropped if nothing uses it, unless
    /// it has effects.
    /// </summary>
    private Node Named(string name, Value value, Func<Value, Node> read, bool hasEffects = false)
    {
        if (value.Node is not { } node || (!hasEffects && NeedsNoName(node)))
        {
            return value.Node is { HasError: true } error ? error : read(value);
        }

        var local = NewName(name);
        var alias = Host.Spelt(node, new([local]) { IsPinned = true }, isName: true);
        var body = node.HasError ? node : read(value with { Node = alias });
        if (body == alias)
        {
            return node;
        }

        var isUnused = body.HasError || (!hasEffects && !Mentions(body, alias, []));
        return isUnused
            ? body
            : Host.Spelt(body, new([Host.Indexes, ".With(", Host.Arg(node), ", ", local, " => ", Host.Arg(body), ")"]));

        // A condition or an extreme of decisions must stay in view, to be taken apart where it is used.
        static bool NeedsNoName(Node node) =>
            Host.IsSimple(node) || LinearForms.IsExtreme(node) || (node.HasDecision && node.Type == DataType.Bool);

        static bool Mentions(Node code, Node name, HashSet<Node> seen) =>
            code == name
            || (seen.Add(code) && (code.Code?.Nodes ?? code.Children).Any(part => Mentions(part, name, seen)));
    }
}
