using Concave.Functions;
using Concave.Language.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.CodeFixes;

/// <summary>Puts a range attribute on a property, field or parameter, in place of a wider one.</summary>
internal static class RangeAnnotation
{
    public static Fix? Declare(SyntaxToken name, Interval range, SemanticModel semantics)
    {
        (SyntaxNode Node, SyntaxList<AttributeListSyntax> Lists)? declaration = name.Parent switch
        {
            PropertyDeclarationSyntax property => (property, property.AttributeLists),
            ParameterSyntax parameter => (parameter, parameter.AttributeLists),

            // On 'double a, b;' the attribute would constrain both.
            VariableDeclaratorSyntax
            {
                Parent.Parent: FieldDeclarationSyntax { Declaration.Variables.Count: 1 } field
            } => (field, field.AttributeLists),
            _ => null,
        };
        if (declaration is not var (node, lists))
        {
            return null;
        }

        // [Positive] stays, and goes on excluding zero.
        var low = range.Low == double.Epsilon && semantics.Find(lists, "Positive") is not null ? 0 : range.Low;
        var attribute =
            range == Interval.NonNegative
                ? semantics.Spell("NonNegative", node)
                : $"{semantics.Spell("Between", node)}({Literal(low)}, {Literal(range.High)})";
        var wider = semantics.Find(lists, "Between") ?? semantics.Find(lists, "NonNegative");
        return new(
            $"Declare '{name.ValueText}' as [{attribute}]",
            [wider?.ReplaceWith(attribute) ?? TextEdit.Insert(node.SpanStart, $"[{attribute}] ")]
        );
    }

    private static string Literal(double value) =>
        value switch
        {
            _ when Numbers.IsFinite(value) => Numbers.Exact(value),
            > 0 => "double.PositiveInfinity",
            _ => "double.NegativeInfinity",
        };
}
