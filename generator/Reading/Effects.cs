using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

/// <summary>Finds what code changes, in itself and in the methods that it calls.</summary>
internal sealed class Effects(Sources sources)
{
    // Deeper than this, a helper is taken to change nothing; the check that Solve runs is the guard.
    private const int MostDepth = 32;

    // The methods of collections, builders and generators that only read, by how their names start.
    private static readonly string[] Readers =
    [
        "As",
        "BinarySearch",
        "Clone",
        "Compare",
        "Contains",
        "ConvertAll",
        "Equals",
        "Exists",
        "Find",
        "Get",
        "IndexOf",
        "Is",
        "LastIndexOf",
        "Overlaps",
        "Peek",
        "SetEquals",
        "Slice",
        "To",
        "TrueForAll",
        "TryGet",
        "TryPeek",
    ];

    private static readonly string[] Copiers =
    [
        "Clone",
        "ConvertAll",
        "FindAll",
        "GetRange",
        "Split",
        "ToArray",
        "ToDictionary",
        "ToHashSet",
        "ToList",
    ];

    private readonly Dictionary<SyntaxNode, List<Effect>> _known = [];
    private int _depth;

    public static bool IsFunction(SyntaxNode node) =>
        node is AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax;

    public static bool IsDeclaredIn(ISymbol symbol, SyntaxNode code) =>
        symbol.Locations is [var place, ..]
        && place.SourceTree == code.SyntaxTree
        && code.Span.Contains(place.SourceSpan);

    /// <summary>Whether an expression makes a new object, which nothing else can reach yet.</summary>
    public static bool IsNew(ExpressionSyntax? value) =>
        value switch
        {
            ParenthesizedExpressionSyntax inner => IsNew(inner.Expression),
            CastExpressionSyntax cast => IsNew(cast.Expression),
            InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access } => Copiers.Contains(
                access.Name.Identifier.ValueText
            ),
            _ => value
                is BaseObjectCreationExpressionSyntax
                    or ArrayCreationExpressionSyntax
                    or ImplicitArrayCreationExpressionSyntax
                    or CollectionExpressionSyntax
                    or InitializerExpressionSyntax
                    or StackAllocArrayCreationExpressionSyntax,
        };

    public static ExpressionSyntax? InitialiserOf(ISymbol symbol) =>
        (symbol.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() as VariableDeclaratorSyntax)
            ?.Initializer
            ?.Value;

    /// <summary>Whether a value of this type can be changed through another name for it.</summary>
    public static bool IsMutable(ITypeSymbol? type) =>
        type
            is {
                    SpecialType: SpecialType.None or SpecialType.System_Object,
                    TypeKind: not (TypeKind.Enum or TypeKind.Delegate)
                }
                or { IsReferenceType: true, TypeKind: TypeKind.Interface }
        && (type.IsReferenceType || type.IsRefLikeType || !type.IsReadOnly);

    /// <summary>
    /// The effects of some code, but for those that a lambda has on its own variables. A local function's count where
    /// it is used.
    /// </summary>
    public IReadOnlyList<Effect> In(SyntaxNode code)
    {
        if (!_known.TryGetValue(code, out var effects))
        {
            // The entry is there before it is filled, which ends a search through methods that call each other.
            effects = _known[code] = [];
            effects.AddRange([
                .. code.DescendantNodesAndSelf(node => node is not LocalFunctionStatementSyntax)
                    .SelectMany(At)
                    .Where(effect =>
                        !effect
                            .Site.Ancestors()
                            .TakeWhile(code.Contains)
                            .Any(outer => IsFunction(outer) && IsPrivate(effect, outer))
                    ),
            ]);
        }

        return effects;
    }

    /// <summary>Whether an effect cannot be seen from outside a function.</summary>
    public bool IsPrivate(Effect effect, SyntaxNode function) =>
        effect.Root is { } root
        && IsDeclaredIn(root, function)
        && root is not IParameterSymbol { RefKind: not RefKind.None }
        && (
            effect.Kind is EffectKind.Variable or EffectKind.Doubtful
            || IsOwned(root)
            || root is IParameterSymbol { Type: { IsValueType: true, IsRefLikeType: false } }
        );

    /// <summary>Whether a local is the only way to what it holds: it was made new, and never set again.</summary>
    public bool IsOwned(ISymbol? variable) =>
        variable is ILocalSymbol { RefKind: RefKind.None } local
        && InitialiserOf(local) is { } value
        && (IsNew(value) || local.Type is { IsValueType: true, IsRefLikeType: false })
        && !Assignments
            .Uses(value.Ancestors().OfType<StatementSyntax>().First().Parent!, local, sources)
            .Any(use => local.Type.IsReferenceType && Assignments.IsAssigned(use, sources));

    private IEnumerable<Effect> At(SyntaxNode node) =>
        node switch
        {
            AssignmentExpressionSyntax { Parent: InitializerExpressionSyntax initialiser }
                when initialiser.Kind()
                    is SyntaxKind.ObjectInitializerExpression
                        or SyntaxKind.WithInitializerExpression => [],
            AssignmentExpressionSyntax { OperatorToken.Text: "??=" } cached when RootOf(cached.Left) is null =>
            [
                new(node, EffectKind.State, null),
            ],
            AssignmentExpressionSyntax assignment => Writes(node, assignment.Left),
            PrefixUnaryExpressionSyntax step when step.OperatorToken.Text is "++" or "--" or "&" => Writes(
                node,
                step.Operand
            ),
            PostfixUnaryExpressionSyntax step when step.OperatorToken.Text is "++" or "--" => Writes(
                node,
                step.Operand
            ),
            ArgumentSyntax { RefKindKeyword.Text: "ref" or "out" } argument => Writes(
                argument.Parent!.Parent!,
                argument.Expression
            ),
            RefExpressionSyntax reference => Writes(node, reference.Expression),
            InvocationExpressionSyntax call when sources.Symbol(call) is IMethodSymbol method => OfCall(call, method),
            BaseObjectCreationExpressionSyntax { ArgumentList: { } list }
                when sources.Symbol(node) is IMethodSymbol constructor && sources.Body(constructor) is not null =>
                OfSource(node, constructor, null, list).Where(effect => effect.Kind != EffectKind.State),
            IdentifierNameSyntax name => OfName(name),
            _ => [],
        };

    private IEnumerable<Effect> Writes(SyntaxNode site, ExpressionSyntax target) =>
        target switch
        {
            DeclarationExpressionSyntax => [],
            ParenthesizedExpressionSyntax inner => Writes(site, inner.Expression),
            TupleExpressionSyntax tuple => tuple.Arguments.SelectMany(argument => Writes(site, argument.Expression)),
            _ when sources.Symbol(target) is IDiscardSymbol => [],
            IdentifierNameSyntax when RootOf(target) is { } variable and not ILocalSymbol { IsRef: true } =>
            [
                new(site, EffectKind.Variable, variable),
            ],
            _ => [new(site, EffectKind.Contents, RootOf(target))],
        };

    /// <summary>The local or parameter at the start of a chain such as <c>a.B[2].C</c>.</summary>
    private ISymbol? RootOf(ExpressionSyntax? expression) =>
        expression switch
        {
            IdentifierNameSyntax => sources.Symbol(expression) switch
            {
                IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } constructor }
                    when constructor.ContainingType.PrimaryParameters().Any() => null,
                (ILocalSymbol or IParameterSymbol or IRangeVariableSymbol) and var variable => variable,
                _ => null,
            },
            ParenthesizedExpressionSyntax inner => RootOf(inner.Expression),
            CastExpressionSyntax cast => RootOf(cast.Expression),
            PostfixUnaryExpressionSyntax forgiven => RootOf(forgiven.Operand),
            MemberAccessExpressionSyntax access => RootOf(access.Expression),
            ElementAccessExpressionSyntax access => RootOf(access.Expression),
            MemberBindingExpressionSyntax or ElementBindingExpressionSyntax => RootOf(
                expression
                    .Ancestors()
                    .OfType<ConditionalAccessExpressionSyntax>()
                    .First(access => access.WhenNotNull.Contains(expression))
                    .Expression
            ),
            _ => null,
        };

    /// <summary>
    /// A property may run code, a local function may be passed on, and a local may hold a lambda or a query.
    /// </summary>
    private IEnumerable<Effect> OfName(IdentifierNameSyntax name)
    {
        var access = name.Parent is MemberAccessExpressionSyntax whole && whole.Name == name ? whole : null;
        var site = (ExpressionSyntax?)access ?? name;
        return sources.Symbol(name) switch
        {
            IPropertySymbol property => OfSource(site, property, access?.Expression, null),
            IMethodSymbol method
                when (site.Parent as InvocationExpressionSyntax)?.Expression != site
                    && site.Parent is not MemberBindingExpressionSyntax => OfMethod(
                site,
                method,
                access?.Expression,
                null
            ),
            ILocalSymbol local when InitialiserOf(local) is { } value && !IsNew(value) && IsDeferred(local.Type) => In(
                    value
                )
                .Where(effect => effect.IsCertain && effect.Site.Ancestors().TakeWhile(value.Contains).Any(IsFunction))
                .Select(effect => effect with { Site = name }),
            _ => [],
        };

        static bool IsDeferred(ITypeSymbol type) =>
            type.TypeKind is TypeKind.Delegate or TypeKind.Interface || type.Name == "Lazy";
    }

    private IEnumerable<Effect> OfCall(InvocationExpressionSyntax call, IMethodSymbol method)
    {
        var receiver = call.Expression switch
        {
            MemberAccessExpressionSyntax access => access.Expression,
            MemberBindingExpressionSyntax binding => binding,
            _ => null,
        };
        return OfMethod(
            call,
            method,
            method.IsStatic && method.ReducedFrom is null ? null : receiver,
            call.ArgumentList
        );
    }

    private IEnumerable<Effect> OfMethod(
        SyntaxNode site,
        IMethodSymbol method,
        ExpressionSyntax? receiver,
        ArgumentListSyntax? list
    )
    {
        if (method.IsVariable() || method.IsLinq() || method.IsMath())
        {
            return [];
        }

        if (sources.Body(method) is not null)
        {
            return OfSource(site, method, receiver, list);
        }

        var handed = (list?.Arguments.Select(argument => argument.Expression) ?? []).Where(IsChangeable).ToList();
        IEnumerable<ExpressionSyntax> own = receiver is not null && IsChangeable(receiver) ? [receiver] : [];
        var space = method.ContainingNamespace?.ToDisplayString() ?? "";
        if (space.Split('.')[0] != "System" || method.MethodKind == MethodKind.DelegateInvoke)
        {
            // Of other libraries nothing is known, and the model's own data is taken to be left alone.
            return own.Concat(handed)
                .Select(RootOf)
                .Where(IsOwned)
                .Select(root => new Effect(site, EffectKind.Doubtful, root));
        }

        var changesArguments =
            method.ContainingType.Name is "Array" or "MemoryExtensions" or "Random" || method.Name == "CopyTo";
        var changed = (Changes(method, space) ? own : []).Concat(method.ReturnsVoid && changesArguments ? handed : []);
        return changed.Select(target => new Effect(site, EffectKind.Contents, RootOf(target)));
    }

    private bool IsChangeable(ExpressionSyntax value) =>
        value is MemberBindingExpressionSyntax || (!IsNew(value) && IsMutable(sources.Type(value).Type));

    /// <summary>Whether a method of .NET changes the object that it is called on.</summary>
    private static bool Changes(IMethodSymbol method, string space)
    {
        var isStateful =
            (
                space.StartsWith("System.Collections", StringComparison.Ordinal)
                && !space.EndsWith("Immutable", StringComparison.Ordinal)
            )
            || method.ContainingType.Name is "Random" or "StringBuilder" or "Enumerator"
            || method.ContainingType.Name.EndsWith("Reader", StringComparison.Ordinal);
        var isReader = Array.Exists(Readers, start => method.Name.StartsWith(start, StringComparison.Ordinal));
        return (isStateful && !isReader)
            || (method.ReturnsVoid && method.ContainingType.Name is "Array" or "Span" or "MemoryExtensions");
    }

    /// <summary>The effects of a member's own code, as its caller sees them.</summary>
    private List<Effect> OfSource(SyntaxNode site, ISymbol member, ExpressionSyntax? receiver, ArgumentListSyntax? list)
    {
        if (_depth >= MostDepth || sources.Body(member) is not { Parent: { } parent } body)
        {
            return [];
        }

        var function = parent is ArrowExpressionClauseSyntax ? parent.Parent! : parent;
        _depth++;
        var visible = In(body)
            .Where(effect => !IsPrivate(effect, function) && effect.Kind != EffectKind.Doubtful)
            .ToList();
        _depth--;
        return [.. visible.SelectMany(AsSeen).Distinct()];

        IEnumerable<Effect> AsSeen(Effect effect)
        {
            switch (effect.Root)
            {
                case { } captured when !IsDeclaredIn(captured, function) && !captured.Is(member.ExtensionReceiver()):
                    return [effect with { Site = site }];

                // The caller's own 'ref' or 'out' has said so already.
                case IParameterSymbol when effect.Kind == EffectKind.Variable:
                    return [];
                case IParameterSymbol parameter when ArgumentFor(parameter) is { } argument:
                    return IsChangeable(argument) ? [new(site, EffectKind.Contents, RootOf(argument))] : [];
                default:
                    // It changes a field, or what a local of unknown origin holds. That may be anything that it was
                    // given.
                    var given = effect.Root is null
                        ? [receiver]
                        : (list?.Arguments.Select(given => given.Expression) ?? []).Append(receiver);
                    return given
                        .Where(value => value is not null && IsChangeable(value))
                        .Select(RootOf)
                        .Where(IsOwned)
                        .Select(root => new Effect(site, EffectKind.Contents, root))
                        .DefaultIfEmpty(new(site, EffectKind.State, null));
            }
        }

        ExpressionSyntax? ArgumentFor(IParameterSymbol parameter)
        {
            var place = parameter.Ordinal - (member is IMethodSymbol { ReducedFrom: not null } ? 1 : 0);
            var named = list?.Arguments.FirstOrDefault(argument =>
                argument.NameColon?.Name.Identifier.ValueText == parameter.Name
            );
            return place < 0 || parameter.Is(member.ExtensionReceiver())
                ? receiver
                : (named ?? list?.Arguments.ElementAtOrDefault(place))?.Expression;
        }
    }
}
