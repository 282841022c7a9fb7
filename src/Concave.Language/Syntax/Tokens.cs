using System.Globalization;
using Concave.Language.Diagnostics;
using Concave.Language.Text;
using Sprache;

namespace Concave.Language.Syntax;

/// <summary>The Sprache parsers for single tokens of one file. Each skips the white space before its token.</summary>
internal sealed class Tokens(SourceFile file)
{
    private static readonly Dictionary<string, string> Misspellings = new()
    {
        ["**"] = " A power is written with '^'.",
        ["&&"] = " Write 'and'.",
        ["||"] = " Write 'or'.",
        [";"] = " Statements need no semicolon.",
        ["/"] = " A comment starts with '#'.",
    };

    private (int From, int Start, int End) _next = (-1, 0, 0);

    public Scanner Scanner { get; } = new(file.Text);

    /// <summary>Any word, a keyword included.</summary>
    public Parser<Token> Word => Match((start, _) => Scanner.IsWord(start));

    /// <summary>A word that is not reserved, and does not begin the next statement.</summary>
    public Parser<Token> Name =>
        Match(
            (start, end) =>
                Scanner.IsWord(start)
                && !Scanner.Reserved.Contains(file.Text[start..end])
                && !(Scanner.StartsLine(start) && Scanner.StartsStatement(start))
        );

    public Parser<ExpressionSyntax> Number =>
        Match((start, _) => Scanner.IsNumber(start))
            .Select(
                ExpressionSyntax (token) =>
                    double.TryParse(token.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                    && !double.IsInfinity(value)
                        ? new NumberSyntax(token.Span, value)
                        : throw new SyntaxException(
                            Rule.Syntax,
                            token.Span.Start,
                            token.Span.End,
                            $"{token.Span.Quoted} is too large for a number."
                        )
            );

    public Parser<ExpressionSyntax> Text =>
        Match((start, _) => Scanner.Has(start, "\""))
            .Select(
                ExpressionSyntax (token) =>
                    token.Text.Count(c => c == '"') % 2 == 0
                        ? new TextSyntax(token.Span, token.Text[1..^1].Replace("\"\"", "\""))
                        : throw new SyntaxException(
                            Rule.Syntax,
                            token.Span.Start,
                            token.Span.End,
                            "This text has no closing quotation mark."
                        )
            );

    /// <summary>The empty span just after the last token.</summary>
    public Parser<SourceSpan> Here =>
        input => Result.Success(new SourceSpan(file, input.Position, input.Position), input);

    public static IInput MoveTo(IInput input, int offset)
    {
        while (input.Position < offset)
        {
            input = input.Advance();
        }

        return input;
    }

    public Parser<Token> Any(params string[] texts) =>
        Match((start, end) => Array.Exists(texts, text => text.Length == end - start && Scanner.Has(start, text)));

    public Parser<Token> Expect(string text, string context = "") => Expect(Any(text), $"'{text}'{context}");

    /// <summary>Commits to a parser. Sprache would backtrack, and report the failure far from its cause.</summary>
    public Parser<T> Expect<T>(Parser<T> parser, string expected) =>
        input => parser(input) is { WasSuccessful: true } result ? result : throw Unexpected(input.Position, expected);

    public SyntaxException Unexpected(int after, string expected)
    {
        var (start, end) = Next(after);
        if (start == end || (after > 0 && Scanner.StartsLine(start) && Scanner.StartsStatement(start)))
        {
            return new(Rule.Syntax, after, after, $"Expected {expected} before the end of the statement.");
        }

        var found = new SourceSpan(file, start, end);
        var hint = Misspellings.TryGetValue(found.Text, out var advice) ? advice : "";
        var shown = char.IsControl(found.Text[0]) ? $"the character U+{(int)found.Text[0]:X4}" : found.Quoted;
        return new(Rule.Syntax, start, end, $"Expected {expected}, but found {shown}.{hint}");
    }

    private (int Start, int End) Next(int from)
    {
        // Every alternative of the grammar asks about the same token in turn.
        if (_next.From != from)
        {
            var start = Scanner.SkipTrivia(from);
            _next = (from, start, Scanner.TokenEnd(start));
        }

        return (_next.Start, _next.End);
    }

    private Parser<Token> Match(Func<int, int, bool> accepts) =>
        input =>
        {
            var (start, end) = Next(input.Position);
            return start < end && accepts(start, end)
                ? Result.Success(new Token(file.Text[start..end], new(file, start, end)), MoveTo(input, end))
                : Result.Failure<Token>(input, "", []);
        };
}
