using Concave.Generator.Reading;
using Concave.Language.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Analyzers;

/// <summary>Finds the declarations in a file that no model reads.</summary>
internal static class MisplacedDeclarations
{
    public static IEnumerable<Diagnostic> In(SemanticModel file, CancellationToken cancellation)
    {
        var annotated = file
            .SyntaxTree.GetRoot(cancellation)
            .DescendantNodes()
            .OfType<AttributeListSyntax>()
            .Select(list => Target(list.Parent!, file, cancellation))
            .OfType<ISymbol>()
            .Where(member => member is IMethodSymbol or IPropertySymbol)
            .Distinct(SymbolEqualityComparer.Default);
        foreach (var member in annotated.Where(Placement.IsDeclaration))
        {
            if (Placement.Fault(member) is { } fault)
            {
                yield return Diagnostic.Create(Descriptors.Of(Rule.Misplaced), member.Locations[0], fault);
            }
        }
    }

    private static ISymbol? Target(SyntaxNode node, SemanticModel file, CancellationToken cancellation) =>
        node switch
        {
            LambdaExpressionSyntax => file.GetSymbolInfo(node, cancellation).Symbol,
            ParameterSyntax { Parent.Parent: RecordDeclarationSyntax record } parameter => file.GetDeclaredSymbol(
                    record,
                    cancellation
                )
                ?.GetMembers(parameter.Identifier.ValueText)
                .FirstOrDefault(),
            _ => file.GetDeclaredSymbol(node, cancellation),
        };
}
