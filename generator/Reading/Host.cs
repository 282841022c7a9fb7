using Concave.Language.Model;
using Concave.Language.Text;
using Microsoft.CodeAnalysis;

namespace Concave.Generator.Reading;

/// <summary>Builds the nodes that are written as C#.</summary>
internal static class Host
{
    public static HostCode.Library Indexes { get; } = new("Indexes");

    public static HostCode.Library Expr { get; } = new("Expr");

    public static HostCode.Library Relation { get; } = new("Relation");

    public static HostCode.Library Enumerable { get; } = new("Enumerable");

    public static DataType TypeOf(ITypeSymbol? type) =>
        type?.SpecialType switch
        {
            SpecialType.System_Double => DataType.Number,
            SpecialType.System_Boolean => DataType.Bool,
            _ => new HostType(type?.FullName() ?? "object"),
        };

    public static HostCode.Argument Arg(Node node) => new(node);

    /// <summary>The code of some items, with commas between them.</summary>
    public static IEnumerable<object> Separated<T>(IEnumerable<T> items, Func<T, IEnumerable<object>> code) =>
        items.SelectMany((item, k) => code(item).Prepend(k > 0 ? ", " : ""));

    public static HostData Data(SourceSpan span, DataType type, params object[] parts) => new(span, type, new(parts));

    public static Node Cast(Node value, DataType type) =>
        value.Type == type || value.HasDecision || value.HasError
            ? value
            : new HostData(
                value.Span,
                type,
                new(
                    [$"({(type as HostType)?.Name ?? (type == DataType.Bool ? "bool" : "double")})", value],
                    Tightness.Unary
                )
            )
            {
                Meaning = (value as HostData)?.Meaning as Literal ?? value,
            };

    /// <summary>Data of any numeric type as a double.</summary>
    public static Node Number(Node value) =>
        value is HostData { Meaning: Literal literal }
            ? new Literal(value.Span, literal.Value)
            : Cast(value, DataType.Number);

    /// <summary>A node that means <paramref name="meaning"/> but is written otherwise.</summary>
    public static Node Spelt(Node meaning, HostCode code, bool isName = false) =>
        meaning switch
        {
            { HasDecision: false } => new HostData(meaning.Span, meaning.Type, code, isName ? meaning : null)
            {
                Meaning = meaning,
            },
            _ when meaning.Type == DataType.Bool => new Junction(meaning.Span, isAnd: true, [meaning]) { Code = code },
            _ => new Addition(meaning.Span, [(1, meaning)]) { Code = code },
        };

    /// <summary>
    /// Whether writing a value out again wherever it is used costs nothing, and declares nothing twice.
    /// </summary>
    public static bool IsSimple(Node value) =>
        value switch
        {
            LocalRead or Literal or ErrorNode or { Code.Parts: [HostCode.Name] } => true,
            Element element => element.Children.All(IsSimple),
            HostData data => data.Code!.Parts.All(part =>
                part is Node node
                    ? IsSimple(node)
                    : part is string text && text.All(c => char.IsLetterOrDigit(c) || c is '.' or '_')
            ),
            _ => false,
        };
}
