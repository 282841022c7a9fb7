using System.Security;
using Concave.Functions;
using Concave.Language.Text;
using Microsoft.CodeAnalysis.CSharp;

namespace Concave.Generator.Emit;

/// <summary>Spells users' names, numbers and text as C#, so that none of it can become code.</summary>
internal static class CSharp
{
    public static string Sanitise(string name)
    {
        var valid = string.Concat(name.Select(c => SyntaxFacts.IsIdentifierPartCharacter(c) ? c : '_'));
        return valid.Length > 0 && SyntaxFacts.IsIdentifierStartCharacter(valid[0]) ? valid : "_" + valid;
    }

    public static string Escape(string identifier) =>
        SyntaxFacts.GetKeywordKind(identifier) != SyntaxKind.None
        || identifier is "await" or "async" or "field" or "var" or "nameof"
            ? "@" + identifier
            : identifier;

    /// <summary><c>unit_cost</c> becomes <c>UnitCost</c>.</summary>
    public static string Pascal(string name) =>
        Sanitise(
            string.Concat(
                name.Split(['_', '-', ' '], StringSplitOptions.RemoveEmptyEntries)
                    .Select(word => char.ToUpperInvariant(word[0]) + word[1..])
            )
        );

    public static string Camel(string name)
    {
        var pascal = Pascal(name);
        return pascal == "_" ? "item" : char.ToLowerInvariant(pascal[0]) + pascal[1..];
    }

    public static string Literal(object value) =>
        value switch
        {
            double.PositiveInfinity => "double.PositiveInfinity",
            double.NegativeInfinity => "double.NegativeInfinity",
            double.Epsilon => "double.Epsilon",
            double number when double.IsNaN(number) => "double.NaN",
            double number => FiniteLiteral(number),
            bool truth => truth ? "true" : "false",
            _ => SymbolDisplay.FormatLiteral((string)value, quote: true),
        };

    /// <summary>Whether <see cref="Literal"/> spells a number as an <c>int</c>.</summary>
    public static bool IsInt(double number) => Numbers.IsWhole(number) && Math.Abs(number) <= 1e9;

    /// <summary>Source text as lines that are safe in a comment.</summary>
    public static IEnumerable<string> Lines(SourceSpan span) => Lines(span.Text);

    public static IEnumerable<string> Lines(string text) =>
        text.Split(['\r', '\n', '\u0085', '\u2028', '\u2029'], StringSplitOptions.RemoveEmptyEntries)
            .Select(line => string.Concat(line.Select(c => char.IsControl(c) || c >= '\uFFFE' ? ' ' : c)).TrimEnd());

    public static string Xml(string text) =>
        SecurityElement
            .Escape(string.Join(" ", Lines(text).Select(line => line.Trim())))
            .Replace("&apos;", "'")
            .Replace("&quot;", "\"");

    private static string FiniteLiteral(double number)
    {
        var text = Numbers.Exact(number);
        return IsInt(number) || text.Contains('.') || text.Contains('E') ? text : text + ".0";
    }
}
