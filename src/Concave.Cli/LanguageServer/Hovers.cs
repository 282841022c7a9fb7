using Concave.Language.Binding;
using Concave.Language.Model;

namespace Concave.Cli.LanguageServer;

/// <summary>A name's declaration or a function's usage, and what is known of the term under the cursor.</summary>
internal static class Hovers
{
    public static Hover? At(Cursor cursor)
    {
        if (cursor.Token is not { } token)
        {
            return null;
        }

        var target = cursor.Target();
        var heading = cursor.IsOnFunction ? ExpressionBinder.Usage.GetValueOrDefault(token.Text) : target?.Span.Text;
        var model = cursor.Document.Checked.Model;
        var term = TermUnderCursor();
        string?[] parts =
        [
            heading is null ? null : Markdown.Block(heading),
            term is null ? null : new Explanation(model).Of(term),
        ];
        return heading is null && term is null
            ? null
            : new(
                new(string.Join("\n\n", parts.OfType<string>())),
                Document.RangeOf(heading is null ? term!.Span : token.Span)
            );

        Node? TermUnderCursor()
        {
            var declared = model.Declarations.FirstOrDefault(declaration => declaration.NameSpan == token.Span);
            if (declared is Definition { Body: var body })
            {
                return IsWrittenTerm(body) ? body : null;
            }

            var terms = model
                .Declarations.SelectMany(declaration => declaration.Expressions)
                .SelectMany(expression => expression.Walk())
                .Where(IsWrittenTerm);
            if (target is null)
            {
                return terms.Where(Holds).MinBy(node => node.Span.End - node.Span.Start);
            }

            return terms.FirstOrDefault(node =>
                node is Element element && element.Declaration.NameSpan == target.NameSpan && Holds(node)
            );
        }

        bool Holds(Node node) => node.Span.Start <= token.Span.Start && token.Span.End <= node.Span.End;
    }

    // The binder reads 'a^x' as 'exp(log(a) * x)', and that logarithm has the place of 'a'.
    private static bool IsWrittenTerm(Node node) =>
        node.Type == DataType.Number
        && !node.HasError
        && node is not Literal
        && !(node is Call { Function: Function.Log } log && log.Span == log.Operand.Span);
}
