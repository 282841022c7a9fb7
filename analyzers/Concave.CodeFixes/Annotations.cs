using Concave.Language.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.CodeFixes;

/// <summary>Finds and spells the library's attributes, which are named here without namespace or suffix.</summary>
internal static class Annotations
{
    private const string Suffix = "Attribute";

    public static AttributeSyntax? Find(
        this SemanticModel semantics,
        SyntaxList<AttributeListSyntax> lists,
        string name
    ) =>
        lists
            .SelectMany(list => list.Attributes)
            .FirstOrDefault(attribute =>
                semantics.GetTypeInfo(attribute).Type?.ToDisplayString() == $"Concave.{name}{Suffix}"
            );

    /// <summary>The shortest name that means the attribute at a place.</summary>
    public static string Spell(this SemanticModel semantics, string name, SyntaxNode place) =>
        semantics
            .Compilation.GetTypeByMetadataName($"Concave.{name}{Suffix}")!
            .ToMinimalDisplayString(semantics, place.SpanStart)[..^Suffix.Length];

    public static TextEdit ReplaceWith(this SyntaxNode node, string text) => new(node.SpanStart, node.Span.End, text);
}
