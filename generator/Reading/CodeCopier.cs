using Concave.Generator.Emit;
using Concave.Language.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

/// <summary>
/// Copies C# so that it means the same in the generated class: types get their full names, parameters and locals are
/// replaced by what they stand for, and variables that it declares get names of their own.
/// </summary>
/// <param name="sources">The model's code.</param>
/// <param name="scope">What the code's free variables stand for.</param>
/// <param name="names">The local names in use in this declaration.</param>
/// <param name="replace">Gives the parts for syntax that is not to be copied, or null.</param>
internal sealed class CodeCopier(
    Sources sources,
    Scope scope,
    NameScope names,
    Func<SyntaxNode, IEnumerable<object>?> replace
)
{
    private readonly List<object> _parts = [];
    private readonly HashSet<ISymbol> _own = new(Symbols.Comparer);
    private bool _isPinned;

    public HostCode Copy(SyntaxNode syntax)
    {
        foreach (
            var declaration in syntax
                .DescendantNodesAndSelf()
                .Where(node => IdentifierOf(node) is { Text: not ("_" or "") })
        )
        {
            if (sources.Declared(declaration) is { } symbol && SlotOf(symbol) is null)
            {
                Declare(symbol);
            }
        }

        Add(syntax);
        var tightness = syntax
            is NameSyntax
                or MemberAccessExpressionSyntax
                or InvocationExpressionSyntax
                or ElementAccessExpressionSyntax
                or ParenthesizedExpressionSyntax
                or LiteralExpressionSyntax
            ? Tightness.Primary
            : Tightness.Loose;
        return new(_parts, tightness) { IsPinned = _isPinned };
    }

    /// <summary>Makes a variable the copy's own, with a new name.</summary>
    private void Declare(ISymbol symbol)
    {
        _own.Add(symbol);
        scope.Copied[symbol] = names.Claim(symbol.Name).TrimStart('@');
    }

    private Slot? SlotOf(ISymbol? symbol) =>
        scope.Find(symbol)?.Slot is { } slot && slot.Symbol.Is(symbol) ? slot : null;

    private static SyntaxToken? IdentifierOf(SyntaxNode node) =>
        node switch
        {
            ParameterSyntax parameter => parameter.Identifier,
            VariableDeclaratorSyntax variable => variable.Identifier,
            SingleVariableDesignationSyntax designation => designation.Identifier,
            ForEachStatementSyntax loop => loop.Identifier,
            CatchDeclarationSyntax handler => handler.Identifier,
            LocalFunctionStatementSyntax function => function.Identifier,
            FromClauseSyntax from => from.Identifier,
            LetClauseSyntax let => let.Identifier,
            JoinClauseSyntax join => join.Identifier,
            JoinIntoClauseSyntax into => into.Identifier,
            QueryContinuationSyntax into => into.Identifier,
            _ => null,
        };

    private static bool IsMemberName(SimpleNameSyntax name) =>
        name.Parent switch
        {
            MemberAccessExpressionSyntax access => access.Name == name,
            AssignmentExpressionSyntax { Parent: InitializerExpressionSyntax initialiser } assignment => assignment.Left
                == name
                && initialiser.Kind() is SyntaxKind.ObjectInitializerExpression or SyntaxKind.WithInitializerExpression,
            var parent => parent
                is MemberBindingExpressionSyntax
                    or NameColonSyntax
                    or NameEqualsSyntax
                    or ExpressionColonSyntax,
        };

    private void Add(SyntaxNode node)
    {
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
        if (replace(node) is { } replacement)
        {
            _parts.AddRange(replacement);
            return;
        }

        switch (node)
        {
            case InvocationExpressionSyntax { Expression: IdentifierNameSyntax { Identifier.Text: "nameof" } }
            or LiteralExpressionSyntax when sources.Constant(node) is string text:
                Text(CSharp.Literal(text));
                return;
            case ThisExpressionSyntax when scope.This is { } receiver:
                _parts.Add(receiver);
                return;
            case BaseExpressionSyntax when scope.This is not null:
            case FieldExpressionSyntax:
                Refuse(node, "cannot be reached from the model's class.");
                return;
            case IdentifierNameSyntax { IsVar: true }:
                break;
            case ExpressionColonSyntax:
                Text(node.ToString());
                return;
            case NameSyntax
            or MemberAccessExpressionSyntax
                when (node is not SimpleNameSyntax simple || !IsMemberName(simple))
                    && sources.Symbol(node) is ITypeSymbol type:
                AddType(node, type);
                return;
            case SimpleNameSyntax name when !AddName(name):
                return;
        }

        AddChildren(node);
    }

    private void AddChildren(SyntaxNode node)
    {
        // A member's name is inferred from a variable's, which is about to change.
        if (node is AnonymousObjectMemberDeclaratorSyntax { NameEquals: null, Expression: IdentifierNameSyntax member })
        {
            Text($"{member.Identifier.Text} = ");
        }
        else if (
            node
                is ArgumentSyntax
                {
                    NameColon: null,
                    Expression: IdentifierNameSyntax element,
                    Parent: TupleExpressionSyntax tuple
                }
            && sources.Type(tuple).Type is INamedTypeSymbol { IsTupleType: true } type
            && type.TupleElements[tuple.Arguments.IndexOf((ArgumentSyntax)node)].Name == element.Identifier.ValueText
            && (tuple.Parent as AssignmentExpressionSyntax)?.Left != tuple
            && tuple.Parent is not BinaryExpressionSyntax
        )
        {
            Text($"{element.Identifier.Text}: ");
        }

        var isFirst = true;
        foreach (var child in node.ChildNodesAndTokens())
        {
            var first = child.IsToken ? child.AsToken() : child.AsNode()!.GetFirstToken();
            Text(
                !isFirst
                && child.Span.Length > 0
                && (first.HasLeadingTrivia || first.GetPreviousToken().HasTrailingTrivia)
                    ? " "
                    : ""
            );
            isFirst &= child.Span.Length == 0;
            if (child.AsNode() is { } inner)
            {
                Add(inner);
            }
            else if (first == IdentifierOf(node) && sources.Declared(node) is { } symbol && _own.Contains(symbol))
            {
                _parts.Add(new HostCode.Name(scope.Copied[symbol]));
            }
            else if (first == IdentifierOf(node) && SlotOf(sources.Declared(node)) is { } slot)
            {
                _isPinned = true;
                _parts.Add(slot.Name);
            }
            else if (first.Text.Contains('\n'))
            {
                Refuse(node, "spans several lines. Move it into a method of its own.");
            }
            else
            {
                Text(first.Text);
            }
        }
    }

    private bool CanName(ITypeSymbol type) =>
        type switch
        {
            ITypeParameterSymbol { DeclaringMethod: { } method } => _own.Contains(method),
            ITypeParameterSymbol parameter => parameter.DeclaringType.Is(sources.Model),
            _ => sources.IsAccessible(type),
        };

    private void AddType(SyntaxNode node, ITypeSymbol type)
    {
        if (!type.Constituents().All(CanName))
        {
            Refuse(node, "is a type that the model's class cannot name.");
        }

        Text(type.FullName());
    }

    /// <summary>
    /// Adds what must stand before a name, or in its place. Returns whether the name itself is still to be copied.
    /// </summary>
    private bool AddName(SimpleNameSyntax name)
    {
        var symbol = sources.Symbol(name);
        if (symbol is null && name.Parent is not (NameColonSyntax or NameEqualsSyntax))
        {
            _parts.Add(sources.Broken(sources.Span(name)));
            return false;
        }

        if (
            symbol is IFieldSymbol or IPropertySymbol or IMethodSymbol { MethodKind: not MethodKind.LocalFunction }
            && !sources.IsAccessible(symbol)
        )
        {
            return symbol is IFieldSymbol { IsConst: true } && !IsMemberName(name)
                ? AddConstant(name)
                : Refuse(
                    name,
                    "is not accessible from the model's class, where this code must be written out. "
                        + "Make it internal, or mark the method [Concave]."
                );
        }

        if (
            symbol?.ContainingType is { } owner
            && (symbol is IMethodSymbol { ReducedFrom: not null } || owner.IsExtension)
            && !symbol.ContainingNamespace.IsGlobalNamespace
        )
        {
            sources.Namespaces.Add(symbol.ContainingNamespace.ToDisplayString());
        }

        switch (symbol)
        {
            case null or IDiscardSymbol or ILabelSymbol:
            case var _ when IsMemberName(name):
                return true;
            case ILocalSymbol
            or IParameterSymbol
            or IRangeVariableSymbol
            or IMethodSymbol { MethodKind: MethodKind.LocalFunction }:
                return AddLocal(name, symbol);
            case { IsStatic: true }:
                Text(symbol.ContainingType.Is(sources.Model) ? "" : symbol.ContainingType.FullName() + ".");
                return true;
            default:
                _parts.AddRange(scope.This is { } receiver ? [receiver, "."] : []);
                return true;
        }
    }

    private bool AddLocal(SimpleNameSyntax name, ISymbol symbol)
    {
        if (!_own.Contains(symbol) && scope.Find(symbol) is { } value)
        {
            _parts.Add(
                Assignments.IsAssigned(name, sources) && SlotOf(symbol) is null
                    ? sources.Untranslatable(
                        name,
                        "is changed inside an expression. Change it in a statement of its own."
                    )
                    : value.Node ?? sources.Untranslatable(name, "holds decisions, and cannot be used as data.")
            );
        }
        else if (scope.Copied.TryGetValue(symbol, out var copied))
        {
            _isPinned |= !_own.Contains(symbol);
            _parts.Add(new HostCode.Name(copied));
            if (name is GenericNameSyntax generic)
            {
                Add(generic.TypeArgumentList);
            }
        }
        else
        {
            return symbol is ILocalSymbol { IsConst: true }
                ? AddConstant(name)
                : symbol.Name == "_"
                    || (scope.This is null && sources.Model.PrimaryParameters().Contains(symbol, Symbols.Comparer))
                    || Refuse(
                        name,
                        "cannot be reached from where this code must be written out. "
                            + "Make it a member that the model can use."
                    );
        }

        return false;
    }

    private bool AddConstant(SimpleNameSyntax name)
    {
        var literal = sources.Constant(name) switch
        {
            double number => CSharp.Literal(number),
            decimal number => $"{number.ToString(System.Globalization.CultureInfo.InvariantCulture)}m",
            var other => SymbolDisplay.FormatPrimitive(other!, quoteStrings: true, useHexadecimalNumbers: false),
        };
        Text($"(({sources.Type(name).Type?.FullName()})({literal}))");
        return false;
    }

    private bool Refuse(SyntaxNode node, string why)
    {
        _parts.Add(sources.Untranslatable(node, why));
        return false;
    }

    private void Text(string text)
    {
        if (_parts is [.., string last])
        {
            _parts[^1] = last + text;
        }
        else if (text.Length > 0)
        {
            _parts.Add(text);
        }
    }
}
