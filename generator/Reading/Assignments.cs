using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

/// <summary>Finds where code changes or declares local variables.</summary>
internal static class Assignments
{
    /// <summary>Whether this use of a variable changes it, or a part of a struct that it holds.</summary>
    public static bool IsAssigned(ExpressionSyntax use, Sources sources) =>
        use.Parent switch
        {
            AssignmentExpressionSyntax assignment => assignment.Left == use
                && assignment.Parent is not InitializerExpressionSyntax,
            PrefixUnaryExpressionSyntax or PostfixUnaryExpressionSyntax => use.Parent.Kind()
                is SyntaxKind.PreIncrementExpression
                    or SyntaxKind.PreDecrementExpression
                    or SyntaxKind.PostIncrementExpression
                    or SyntaxKind.PostDecrementExpression,
            ArgumentSyntax { Parent: TupleExpressionSyntax tuple } => IsAssigned(tuple, sources),
            ArgumentSyntax argument => argument.RefKindKeyword.Kind() is SyntaxKind.RefKeyword or SyntaxKind.OutKeyword,
            MemberAccessExpressionSyntax access => access.Expression == use
                && IsAssigned(access, sources)
                && sources.Type(use).Type?.IsValueType == true,
            RefExpressionSyntax => true,
            _ => false,
        };

    /// <summary>The variables from outside some code that it changes.</summary>
    public static List<ISymbol> ChangedIn(SyntaxNode code, Sources sources) =>
        [
            .. code.DescendantNodes()
                .OfType<IdentifierNameSyntax>()
                .Where(name => IsAssigned(name, sources))
                .Select(sources.Symbol)
                .OfType<ISymbol>()
                .Where(symbol =>
                    symbol is ILocalSymbol or IParameterSymbol
                    && !symbol.Locations.Any(location =>
                        location.SourceTree == code.SyntaxTree && code.Span.Contains(location.SourceSpan)
                    )
                )
                .Distinct(Symbols.Comparer),
        ];

    /// <summary>The <c>out var</c> and pattern variables of some code, apart from those inside its lambdas.</summary>
    public static IEnumerable<SingleVariableDesignationSyntax> DeclaredIn(SyntaxNode code) =>
        code.DescendantNodes(node => node is not (AnonymousFunctionExpressionSyntax or QueryExpressionSyntax))
            .OfType<SingleVariableDesignationSyntax>();

    /// <summary>The variables that a statement declares in passing, and that later statements use.</summary>
    public static List<ISymbol> LeakedBy(StatementSyntax statement, Sources sources) =>
        [
            .. DeclaredIn(statement)
                .Select(sources.Declared)
                .OfType<ISymbol>()
                .Where(symbol =>
                    Uses(statement.Parent!, symbol, sources).Any(use => use.SpanStart >= statement.Span.End)
                ),
        ];

    public static IEnumerable<IdentifierNameSyntax> Uses(SyntaxNode code, ISymbol variable, Sources sources) =>
        code.DescendantNodesAndSelf()
            .OfType<IdentifierNameSyntax>()
            .Where(name => name.Identifier.ValueText == variable.Name && sources.Symbol(name).Is(variable));
}
