using Concave.Generator.Emit;
using Concave.Language.Diagnostics;
using Concave.Language.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

/// <summary>
/// Reads the C# of one declaration into bound expressions. Code without decisions is copied, to be evaluated as
/// written. Helpers that involve decisions are written out in place. This part reads expressions.
/// </summary>
internal sealed partial class CodeReader(Sources sources)
{
    private const string Supported =
        "Decisions can be added, scaled, compared, summed over collections, and passed to Math, "
        + "Costs and your own methods.";

    private readonly NameScope _names = new([]);
    private readonly Logic _logic = new();

    // Set while reading code that changes the model's data, which then means nothing outside its place.
    private bool _isStateful;
    private int _depth;
    private int _steps;

    /// <summary>The comparisons between decisions that were read.</summary>
    public HashSet<SyntaxNode> Comparisons { get; } = [];

    public Local NewLocal(string name, SyntaxNode at, Source source) =>
        new(_names.Claim(name is "_" or "" ? "item" : name).TrimStart('@'), sources.Span(at), source);

    public Node Read(ExpressionSyntax syntax, Scope scope) => Guarded(syntax, () => !Involves(syntax, scope)
                ? ReadData(syntax, scope)
                : syntax switch
                {
                    _ when ReadStored(syntax, scope) is { } stored => stored,
                    ParenthesizedExpressionSyntax inner => Read(inner.Expression, scope),
                    CastExpressionSyntax cast => ReadConversion(cast, cast.Expression, sources.Type(cast).Type, scope),
                    PrefixUnaryExpressionSyntax { RawKind: (int)SyntaxKind.UnaryPlusExpression } plus => Read(
                        plus.Operand,
                        scope
                    ),
                    PrefixUnaryExpressionSyntax { RawKind: (int)SyntaxKind.UnaryMinusExpression } minus => new Addition(
                        sources.Span(syntax),
                        [(-1, Number(minus.Operand, scope))]
                    ),
                    PrefixUnaryExpressionSyntax { RawKind: (int)SyntaxKind.LogicalNotExpression } not => _logic.Not(
                        Read(not.Operand, scope)
                    ),
                    BinaryExpressionSyntax binary => ReadBinary(binary, scope),
                    ConditionalExpressionSyntax choice => Choose(
                        choice,
                        Read(choice.Condition, scope),
                        () => Read(choice.WhenTrue, scope),
                        () => Read(choice.WhenFalse, scope)
                    ),
                    SwitchExpressionSyntax choice => ReadSwitch(choice, scope),
                    InvocationExpressionSyntax call => ReadInvocation(call, scope),
                    _ => ReadValue(syntax, scope).Node ?? Refuse(syntax),
                });

    /// <summary>A copy of code that keeps its decisions as they are, to be run on a plan.</summary>
    public HostCode Copy(SyntaxNode syntax, Scope scope, Func<SyntaxNode, IEnumerable<object>?> replace) =>
        new CodeCopier(sources, scope, _names, replace).Copy(syntax);

    private HostCode.Name NewName(string name) => new(_names.Claim(name is "_" or "" ? "value" : name).TrimStart('@'));

    private static ExpressionSyntax Bare(ExpressionSyntax syntax) =>
        syntax switch
        {
            ParenthesizedExpressionSyntax inner => Bare(inner.Expression),
            PostfixUnaryExpressionSyntax { RawKind: (int)SyntaxKind.SuppressNullableWarningExpression } inner => Bare(
                inner.Operand
            ),
            _ => syntax,
        };

    private Node Guarded(SyntaxNode syntax, Func<Node> read)
    {
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();

        // Each level here is several of the language's, so it is allowed fewer.
        var node = ++_depth > Limits.Height || ++_steps > Limits.Size ? null : read();
        _depth--;
        return node is { Height: <= Limits.Height, Size: <= Limits.Size }
            ? node
            : sources.Error(Rule.TooDeep, sources.Span(syntax), Limits.TooHigh);
    }

    private ErrorNode Refuse(SyntaxNode syntax) =>
        syntax.ContainsDiagnostics
        || syntax
            .DescendantNodesAndSelf()
            .OfType<SimpleNameSyntax>()
            .Any(name => name.Parent is not (NameColonSyntax or NameEqualsSyntax) && sources.Symbol(name) is null)
            ? sources.Broken(sources.Span(syntax))
            : sources.Untranslatable(syntax, $"cannot be translated. {Supported}");

    private Node Number(ExpressionSyntax syntax, Scope scope) => Host.Number(Read(syntax, scope));

    private bool Involves(SyntaxNode syntax, Scope scope) =>
        syntax
            .DescendantNodesAndSelf()
            .Any(name =>
                sources.Reached(name) switch
                {
                    null => false,
                    IMethodSymbol { MethodKind: MethodKind.LocalFunction } function => sources.Decides(function)
                        || UsesDecisionsOf(function, scope),
                    var symbol => scope.Find(symbol) is { } value
                        ? MemberOf((ExpressionSyntax)name, value).HasDecision
                        : sources.Decides(symbol),
                }
            );

    private bool UsesDecisionsOf(IMethodSymbol function, Scope scope) =>
        !scope.Callers.Contains(function, Symbols.Comparer)
        && sources.Body(function) is { } body
        && Involves(body, scope with { Callers = scope.Callers.Add(function) });

    // Of a tuple that holds both data and decisions, only the member that is used counts.
    private static Value MemberOf(ExpressionSyntax use, Value value) =>
        value.Members is { } members
        && use.Parent is MemberAccessExpressionSyntax access
        && access.Expression == use
        && members.TryGetValue(access.Name.Identifier.ValueText, out var member)
        && (value.Slot is null || Routine.IsDataMember(use))
            ? MemberOf(access, member)
            : value;

    /// <summary>What a variable, or a member of a tuple in a variable, stands for.</summary>
    private Value? Held(ExpressionSyntax syntax, Scope scope) =>
        Bare(syntax) switch
        {
            IdentifierNameSyntax name => scope.Find(sources.Symbol(name)),
            MemberAccessExpressionSyntax access
                when Held(access.Expression, scope)?.Members is { } members
                    && members.TryGetValue(access.Name.Identifier.ValueText, out var member) => member,
            _ => null,
        };

    /// <summary>Reads what may be a number, data, a query, a lambda or a tuple.</summary>
    private Value ReadValue(ExpressionSyntax syntax, Scope scope)
    {
        var bare = Bare(syntax);
        var type = sources.Type(syntax).ConvertedType;
        var isQuery = type.ItemType() is not null;
        if (!Involves(syntax, scope))
        {
            return new(ReadData(syntax, scope)) { Source = isQuery ? (syntax, scope) : null };
        }

        return bare switch
        {
            _ when Held(bare, scope) is { } held => held,
            _ when ReadStored(bare, scope) is { } stored => new(stored),
            _ when isQuery || type?.TypeKind == TypeKind.Delegate => new(null) { Source = (bare, scope) },
            TupleExpressionSyntax tuple when type is INamedTypeSymbol { IsTupleType: true } named => Bundle(
                tuple.Arguments.SelectMany(
                    (argument, k) =>
                        new[] { $"Item{k + 1}", named.TupleElements[k].Name }
                            .Distinct()
                            .Select(name => (name, argument.Expression))
                ),
                scope
            ),
            AnonymousObjectCreationExpressionSyntax anonymous => Bundle(
                anonymous.Initializers.Select(member => (sources.Declared(member)?.Name ?? "", member.Expression)),
                scope
            ),
            IdentifierNameSyntax
            or MemberAccessExpressionSyntax
                when sources.Symbol(bare) is IPropertySymbol property
                    && (sources.Decides(property) || property.ExtensionReceiver() is not null) => new(
                ReadProperty(bare, property, scope)
            ),
            ElementAccessExpressionSyntax element
                when sources.Symbol(element) is IPropertySymbol indexer && sources.Body(indexer) is not null => new(
                ArgumentsOf(element.ArgumentList, indexer, scope) is { } arguments
                    ? Invoke(element, indexer, element.Expression, arguments, scope)
                    : Refuse(element)
            ),
            ParenthesizedExpressionSyntax
            or CastExpressionSyntax
            or PrefixUnaryExpressionSyntax
            {
                RawKind: not (int)SyntaxKind.BitwiseNotExpression and not (int)SyntaxKind.IndexExpression
            }
            and not {
                RawKind: (int)SyntaxKind.PreIncrementExpression
                    or (int)SyntaxKind.PreDecrementExpression
                    or (int)SyntaxKind.AddressOfExpression
                    or (int)SyntaxKind.PointerIndirectionExpression
            }
            or BinaryExpressionSyntax
            or ConditionalExpressionSyntax
            or SwitchExpressionSyntax
            or InvocationExpressionSyntax => new(Read(bare, scope)),
            _ => new(Refuse(syntax)),
        };
    }

    private Value Bundle(IEnumerable<(string Name, ExpressionSyntax Value)> members, Scope scope) =>
        new(null)
        {
            Members = members
                .GroupBy(member => member.Name)
                .ToDictionary(
                    same => same.Key,
                    same => Reusable(ReadValue(same.First().Value, scope), same.First().Value)
                ),
        };

    /// <summary>A value that can be written out more than once.</summary>
    private static Value Reusable(Value value, SyntaxNode syntax) =>
        value.Node is { } node && Assignments.DeclaredIn(syntax).Any()
            ? value with
            {
                Node = Host.Spelt(node, new([Host.Indexes, ".Scoped(() => ", Host.Arg(node), ")"])),
            }
            : value;
}
