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
        "Decisions can be added, scaled, compared, summed over collections, and passed to Math, Costs and your own methods.";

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
        var node =
            code.Parts is [Node only] ? only
            : sources.Constant(syntax) is bool truth ? new Literal(span, truth)
            : new HostData(span, NeedsTarget(syntax) ? new HostType("") : Host.TypeOf(type.Type), code)
            {
                Meaning = meaning,
            };
        return type.ConvertedType is not { } target
            || !CanName(target)
            || (!NeedsTarget(syntax) && (isSequence || target.Is(type.Type)))
                ? node
            : target.SpecialType == SpecialType.System_Double ? Host.Number(node)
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

    private Node ReadBinary(BinaryExpressionSyntax syntax, Scope scope)
    {
        var span = sources.Span(syntax);
        if (
            syntax.Kind()
                is SyntaxKind.LogicalAndExpression
                    or SyntaxKind.LogicalOrExpression
                    or SyntaxKind.BitwiseAndExpression
                    or SyntaxKind.BitwiseOrExpression
            && sources.Type(syntax).Type.IsBool()
        )
        {
            return ReadJunction(syntax, scope);
        }

        if (
            syntax.OperatorToken.Text is "==" or "!=" or "^"
            && sources.Type(syntax.Left).ConvertedType.IsBool()
            && sources.Type(syntax.Right).ConvertedType.IsBool()
        )
        {
            var left = Read(syntax.Left, scope);
            return _logic.Same(span, left, Read(syntax.Right, scope), isSame: syntax.OperatorToken.Text == "==")
                ?? LeavesChoice(left);
        }

        if (sources.Type(syntax.Left).ConvertedType.IsNullableNumber())
        {
            return ReadNullable(syntax, scope);
        }

        if (!sources.Type(syntax.Left).ConvertedType.IsNumber() || !sources.Type(syntax.Right).ConvertedType.IsNumber())
        {
            return Refuse(syntax);
        }

        switch (syntax.OperatorToken.Text)
        {
            case "+" or "-":
                // A long sum is a deep tree in C#, but must be flat here.
                var addends = new List<(int Sign, ExpressionSyntax Syntax)>();
                ExpressionSyntax rest = syntax;
                for (
                    ;
                    rest is BinaryExpressionSyntax { OperatorToken.Text: "+" or "-" } sum
                        && (rest == syntax || (sources.Type(sum).Type.IsNumber() && Involves(sum, scope)));
                    rest = sum.Left
                )
                {
                    addends.Add((sum.OperatorToken.Text == "+" ? 1 : -1, sum.Right));
                }

                return new Addition(
                    span,
                    [
                        .. addends
                            .Append((Sign: 1, Syntax: rest))
                            .Reverse()
                            .Select(addend => (addend.Sign, Number(addend.Syntax, scope))),
                    ]
                );
            case "/" when sources.Type(syntax).Type.IsInteger():
                return sources.Untranslatable(
                    syntax,
                    "is a whole-number division, which rounds a decision. Divide by a double."
                );
            case "*" or "/":
                return Algebra.Multiply(
                    span,
                    Number(syntax.Left, scope),
                    Number(syntax.Right, scope),
                    syntax.OperatorToken.Text == "/"
                );
            case "<=" or ">=" or "==" or "!=" or "<" or ">":
                Comparisons.Add(syntax);
                return LinearForms.Compare(
                    span,
                    Number(syntax.Left, scope),
                    syntax.OperatorToken.Text,
                    Number(syntax.Right, scope)
                );
            default:
                return Refuse(syntax);
        }
    }

    /// <summary>
    /// A comparison with a limit that may be null. As in C#, it is then false, unless it is <c>!=</c>.
    /// </summary>
    private Node ReadNullable(BinaryExpressionSyntax syntax, Scope scope)
    {
        var span = sources.Span(syntax);
        var op = syntax.OperatorToken.Text;
        var isLimitLeft = Involves(syntax.Right, scope);
        var (limit, amount) = isLimitLeft ? (syntax.Left, syntax.Right) : (syntax.Right, syntax.Left);
        if (
            op is not ("<=" or ">=" or "==" or "!=" or "<" or ">")
            || Involves(limit, scope)
            || !sources.Type(amount).Type.IsNumber()
        )
        {
            return RefuseNullable(syntax);
        }

        var given = Reusable(new(Read(limit, scope)), limit).Node!;
        var number = Host.Number(
            Member(given, "Value", Host.TypeOf(((INamedTypeSymbol)sources.Type(limit).ConvertedType!).TypeArguments[0]))
        );
        var comparison = isLimitLeft
            ? LinearForms.Compare(span, number, op, Number(amount, scope))
            : LinearForms.Compare(span, Number(amount, scope), op, number);
        return new Conditional(
            span,
            Member(given, "HasValue", DataType.Bool),
            comparison,
            new Literal(span, op == "!=")
        );
    }

    private ErrorNode RefuseNullable(SyntaxNode syntax) =>
        sources.Untranslatable(
            syntax,
            "mixes a decision with a number that may be null. Give that a value first, with '?? 0' or '.Value'."
        );
}
