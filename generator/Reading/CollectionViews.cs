using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

/// <summary>Finds members that hold one and the same collection, as a property and its backing field do.</summary>
internal sealed class CollectionViews(Sources sources)
{
    // The framework's methods that give all the items of their first argument, and no others.
    private static readonly HashSet<string> Copies =
    [
        "AsEnumerable",
        "AsReadOnly",
        "Distinct",
        "Order",
        "OrderBy",
        "OrderByDescending",
        "OrderDescending",
        "ThenBy",
        "ThenByDescending",
        "ToArray",
        "ToFrozenDictionary",
        "ToFrozenSet",
        "ToHashSet",
        "ToImmutableArray",
        "ToImmutableDictionary",
        "ToImmutableHashSet",
        "ToImmutableList",
        "ToList",
    ];

    /// <summary>The members less those that only stand behind another.</summary>
    public List<ISymbol> Outermost(List<ISymbol> members)
    {
        if (members.Count < 2)
        {
            return members;
        }

        var behind = new HashSet<ISymbol?>(members.Select(Behind), Symbols.Comparer);
        var outermost = members.FindAll(member => !behind.Contains(member.OriginalDefinition));
        return outermost.Count > 0 ? outermost : members;
    }

    /// <summary>The member whose items this one always has, if there is one.</summary>
    private ISymbol? Behind(ISymbol member)
    {
        if (sources.Body(member) is { } body)
        {
            var results = body is ExpressionSyntax only ? [only] : Returned(body);
            return Common(results);
        }

        var declaration = member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax();
        if (declaration is null || !sources.Compilation.ContainsSyntaxTree(declaration.SyntaxTree))
        {
            return null;
        }

        var initial = declaration.ChildNodes().OfType<EqualsValueClauseSyntax>().Select(clause => clause.Value);
        var source = Common(initial.Concat(AssignedInConstructors(member)));

        // What can be set is a copy only to begin with, which is all that a constructor's parameter is for.
        var isFixed = member is IPropertySymbol { SetMethod: null } or IFieldSymbol { IsReadOnly: true };
        return isFixed || source is IParameterSymbol ? source : null;
    }

    private static IEnumerable<ExpressionSyntax?> Returned(SyntaxNode body) =>
        body.DescendantNodes(node => node is not (AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax))
            .OfType<ReturnStatementSyntax>()
            .Select(statement => statement.Expression);

    private IEnumerable<ExpressionSyntax> AssignedInConstructors(ISymbol member) =>
        from constructor in member.ContainingType.InstanceConstructors
        let body = sources.Body(constructor)
        from assignment in body?.DescendantNodesAndSelf().OfType<AssignmentExpressionSyntax>() ?? []
        where member.OriginalDefinition.Is(sources.Symbol(assignment.Left))
        select assignment.Right;

    private ISymbol? Common(IEnumerable<ExpressionSyntax?> values) =>
        values.Select(Viewed).Distinct(Symbols.Comparer).ToList() is [var only] ? only : null;

    private ISymbol? Viewed(ExpressionSyntax? value) =>
        value switch
        {
            IdentifierNameSyntax or MemberAccessExpressionSyntax { Expression: ThisExpressionSyntax } => sources
                .Symbol(value)
                ?.OriginalDefinition,
            ParenthesizedExpressionSyntax inner => Viewed(inner.Expression),
            CastExpressionSyntax cast => Viewed(cast.Expression),
            PostfixUnaryExpressionSyntax forgiven => Viewed(forgiven.Operand),
            ConditionalAccessExpressionSyntax { WhenNotNull: InvocationExpressionSyntax call } access
                when call.Expression is MemberBindingExpressionSyntax && IsCopy(call) => Viewed(access.Expression),
            BinaryExpressionSyntax
            {
                RawKind: (int)SyntaxKind.CoalesceExpression,
                Right: ThrowExpressionSyntax or CollectionExpressionSyntax { Elements: [] },
            } guarded => Viewed(guarded.Left),
            AssignmentExpressionSyntax { RawKind: (int)SyntaxKind.CoalesceAssignmentExpression } lazy => Viewed(
                lazy.Left
            ),
            CollectionExpressionSyntax { Elements: [SpreadElementSyntax all] } => Viewed(all.Expression),
            BaseObjectCreationExpressionSyntax { ArgumentList.Arguments: [var all], Initializer: null }
                when IsOfFramework(sources.Symbol(value)) => Viewed(all.Expression),
            InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access } call when IsCopy(call) =>
                sources.Symbol(access.Expression) is ITypeSymbol
                    ? Viewed(call.ArgumentList.Arguments.FirstOrDefault()?.Expression)
                    : Viewed(access.Expression),
            _ => null,
        };

    private bool IsCopy(InvocationExpressionSyntax call) =>
        sources.Symbol(call) is { } method && IsOfFramework(method) && Copies.Contains(method.Name);

    private static bool IsOfFramework(ISymbol? member) =>
        member?.ContainingNamespace.ToDisplayString().Split('.')[0] == "System";
}
