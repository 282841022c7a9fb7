using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

/// <summary>
/// What is known of one body before it is read: what it changes, and which of its variables come to hold decisions.
/// </summary>
internal sealed class Routine
{
    /// <summary>The members of a collection of decisions that involve none.</summary>
    public static readonly IReadOnlyList<string> DataMembers =
    [
        "Count",
        "Length",
        "Keys",
        "ContainsKey",
        "GetLength",
        "TryGetValue",
        "Remove",
        "RemoveAt",
        "Clear",
    ];

    private readonly Sources _sources;
    private readonly Scope _scope;
    private HashSet<ISymbol>? _holders;

    public Routine(SyntaxNode body, Scope scope, Sources sources)
    {
        _sources = sources;
        _scope = scope;
        Body = body;
        Function = body.Parent is ArrowExpressionClauseSyntax arrow ? arrow.Parent! : body.Parent!;
        Effects = sources.Effects.In(body);
        IsStateful =
            Effects.Any(effect => effect.Kind == EffectKind.Contents && !sources.Effects.IsOwned(effect.Root))
            || Effects.Any(effect =>
                effect
                    is {
                        Kind: EffectKind.State,
                        Site: InvocationExpressionSyntax { Parent: ExpressionStatementSyntax }
                    }
            );
    }

    public SyntaxNode Body { get; }

    /// <summary>The method, accessor, lambda or local function whose body it is.</summary>
    public SyntaxNode Function { get; }

    /// <summary>What it returns; null where it does not compile.</summary>
    public ITypeSymbol? Type =>
        (
            Function is AnonymousFunctionExpressionSyntax ? _sources.Symbol(Function) : _sources.Declared(Function)
        )?.ValueType();

    public bool IsVoid => Type?.SpecialType == SpecialType.System_Void;

    public IReadOnlyList<Effect> Effects { get; }

    /// <summary>
    /// Whether it changes anything but its own variables and objects, so that any data may differ from place to place.
    /// </summary>
    public bool IsStateful { get; }

    private HashSet<ISymbol> Holders => _holders ?? FindHolders();

    public bool Holds(ISymbol variable) => Holders.Contains(variable);

    public bool IsChanged(ISymbol variable) => Effects.Any(effect => effect.Root.Is(variable) && effect.IsCertain);

    /// <summary>Whether some code of the body may involve a decision.</summary>
    public bool Touches(SyntaxNode code) =>
        code.DescendantNodesAndSelf()
            .Any(node =>
                Fetches(node)
                || (
                    _sources.Reached(node) is { } symbol
                    && (_sources.Decides(symbol) || (IsDecisive(symbol) && !IsDataMember(node)))
                )
            );

    /// <summary>Whether a node takes a decision out of a dictionary, into a variable that it declares.</summary>
    public bool Fetches(SyntaxNode node) =>
        FetchedBy(node) is not null
        && IsDecisive(
            _sources.Symbol(((MemberAccessExpressionSyntax)((InvocationExpressionSyntax)node).Expression).Expression)
        );

    /// <summary>
    /// Whether an expression would give the same at any later point of the loop that it heads, or else of its block.
    /// </summary>
    public bool IsSteady(ExpressionSyntax value)
    {
        var block = value
            .Ancestors()
            .First(node =>
                node is BlockSyntax or SwitchStatementSyntax or ForStatementSyntax or CommonForEachStatementSyntax
            );
        var mentioned = Mentioned(value, new(Symbols.Comparer));
        var hasObjects = mentioned.Any(symbol => Reading.Effects.IsMutable(symbol.ValueType()));
        return !Effects.Any(effect =>
            effect.Site.SpanStart >= value.SpanStart && block.Contains(effect.Site) && Disturbs(effect)
        );

        bool Disturbs(Effect effect) =>
            effect switch
            {
                { Kind: EffectKind.State } => IsStateful,
                _ when value.Contains(effect.Site) && effect.IsCertain => true,
                { Root: { } root } when mentioned.Contains(root) => true,
                { Kind: EffectKind.Variable } => false,
                _ when _sources.Effects.IsOwned(effect.Root) => hasObjects && !Holds(effect.Root!),
                _ => effect.IsCertain,
            };
    }

    /// <summary>Whether this use of a collection is for one of the members that involve no decision.</summary>
    public static bool IsDataMember(SyntaxNode use) =>
        use.Parent is MemberAccessExpressionSyntax access
        && access.Expression == use
        && DataMembers.Contains(access.Name.Identifier.ValueText)
        && (access.Name.Identifier.ValueText != "Count" || access.Parent is not InvocationExpressionSyntax);

    /// <summary>
    /// The variables that code uses, itself or through local functions and the queries and lambdas in its locals.
    /// </summary>
    private HashSet<ISymbol> Mentioned(SyntaxNode code, HashSet<ISymbol> found)
    {
        foreach (var symbol in code.DescendantNodesAndSelf().OfType<SimpleNameSyntax>().Select(_sources.Symbol))
        {
            if (
                symbol is ILocalSymbol or IParameterSymbol or IMethodSymbol { MethodKind: MethodKind.LocalFunction }
                && found.Add(symbol)
            )
            {
                var isDeferred = symbol.ValueType()?.TypeKind is TypeKind.Delegate or TypeKind.Interface;
                var inner = symbol is IMethodSymbol ? _sources.Body(symbol) : Reading.Effects.InitialiserOf(symbol);
                if (inner is not null && (symbol is IMethodSymbol || isDeferred))
                {
                    Mentioned(inner, found);
                }
            }
        }

        return found;
    }

    /// <summary>
    /// Follows decisions into variables until no more are reached. Missing one only leads to a refusal.
    /// </summary>
    private HashSet<ISymbol> FindHolders()
    {
        _holders = new(Symbols.Comparer);
        var flows = Body.DescendantNodesAndSelf().SelectMany(FlowsAt).ToList();
        for (var isGrowing = true; isGrowing; )
        {
            var reached = flows.FindAll(flow =>
                flow.Target is not null && !_holders.Contains(flow.Target) && flow.Sources.Any(Touches)
            );
            _holders.UnionWith(reached.Select(flow => flow.Target!));
            isGrowing = reached.Count > 0;
        }

        return _holders;
    }

    private IEnumerable<(ISymbol? Target, IEnumerable<SyntaxNode> Sources)> FlowsAt(SyntaxNode node) =>
        node switch
        {
            VariableDeclaratorSyntax { Initializer.Value: var value } => [(_sources.Declared(node), [value])],
            ForEachStatementSyntax loop => [(_sources.Declared(loop), [loop.Expression])],
            ForEachVariableStatementSyntax
            {
                Variable: DeclarationExpressionSyntax
                {
                    Designation: ParenthesizedVariableDesignationSyntax { Variables: [_, var value] }
                }
            } loop => [(_sources.Declared(value), [loop.Expression])],
            LocalFunctionStatementSyntax function =>
            [
                (
                    _sources.Declared(function),
                    [(SyntaxNode?)function.Body ?? function.ExpressionBody ?? (SyntaxNode)function.ParameterList]
                ),
            ],
            AssignmentExpressionSyntax assignment =>
            [
                (TargetOf(assignment.Left), Guards(node).Append(assignment.Right)),
            ],
            PrefixUnaryExpressionSyntax
            or PostfixUnaryExpressionSyntax
                when node.ChildNodes().First() is ExpressionSyntax operand
                    && Assignments.IsAssigned(operand, _sources) => [(TargetOf(operand), Guards(node))],
            InvocationExpressionSyntax call => FlowsInto(call),
            _ => [],
        };

    private IEnumerable<(ISymbol? Target, IEnumerable<SyntaxNode> Sources)> FlowsInto(InvocationExpressionSyntax call)
    {
        var arguments = call.ArgumentList.Arguments;
        foreach (
            var effect in _sources
                .Effects.In(call)
                .Where(effect => effect.Site == call && effect.Kind == EffectKind.Contents)
        )
        {
            yield return (effect.Root is ILocalSymbol ? effect.Root : null, [call]);
        }

        if (_sources.Symbol(call) is IMethodSymbol { MethodKind: MethodKind.LocalFunction } function)
        {
            foreach (
                var flow in function.Parameters.Zip(arguments, (parameter, argument) =>
                    ((ISymbol?)parameter, (IEnumerable<SyntaxNode>)[argument])
                )
            )
            {
                yield return flow;
            }
        }

        if (FetchedBy(call) is { } fetched)
        {
            yield return (fetched, [call]);
        }
    }

    /// <summary>The variable that a call of <c>TryGetValue</c> declares; null for any other call.</summary>
    private ISymbol? FetchedBy(SyntaxNode node) =>
        node
            is InvocationExpressionSyntax
            {
                Expression: MemberAccessExpressionSyntax { Name.Identifier.Text: "TryGetValue" },
                ArgumentList.Arguments: [_, var result]
            }
        && result.Expression is DeclarationExpressionSyntax declared
            ? _sources.Declared(declared.Designation)
            : null;

    private bool IsDecisive(ISymbol? variable) =>
        variable is not null && (Holders.Contains(variable) || _scope.Find(variable) is { HasDecision: true });

    private static IEnumerable<SyntaxNode> NamesIn(SyntaxNode code) =>
        code.DescendantNodesAndSelf().OfType<SimpleNameSyntax>();

    private ISymbol? TargetOf(ExpressionSyntax target) =>
        _sources.Symbol(target is ElementAccessExpressionSyntax element ? element.Expression : target)
            is (ILocalSymbol or IParameterSymbol)
                and var variable
            ? variable
            : null;

    /// <summary>
    /// The conditions that decide whether an assignment runs: those around it, and those of a <c>continue</c> before
    /// it.
    /// </summary>
    private IEnumerable<SyntaxNode> Guards(SyntaxNode assignment) =>
        assignment
            .Ancestors()
            .TakeWhile(Body.Contains)
            .SelectMany(outer =>
                outer switch
                {
                    IfStatementSyntax choice => NamesIn(choice.Condition),
                    BlockSyntax block => block
                        .Statements.OfType<IfStatementSyntax>()
                        .Where(choice =>
                            choice.Span.End <= assignment.SpanStart
                            && choice.DescendantNodes().Any(node => node.IsKind(SyntaxKind.ContinueStatement))
                        )
                        .SelectMany(choice => NamesIn(choice.Condition)),
                    _ => [],
                }
            );
}
