using Concave.Functions;
using Concave.Language.Diagnostics;
using Concave.Language.Model;
using Concave.Language.Text;
using Sprache;

namespace Concave.Language.Syntax;

/// <summary>Reads a file statement by statement, so that one bad statement does not hide the next.</summary>
internal static class ModelParser
{
    public static IReadOnlyList<StatementSyntax> Parse(SourceFile file, Findings findings)
    {
        if (file.Text.Length > Limits.Characters)
        {
            findings.Add(Rule.TooDeep, new(file, 0, 0), Limits.TooLong);
            return [];
        }

        var tokens = new Tokens(file);
        var grammar = new StatementGrammar(tokens);
        var scanner = tokens.Scanner;
        var statements = new List<StatementSyntax>();
        IInput input = new Input(file.Text);
        while (true)
        {
            var start = scanner.SkipTrivia(input.Position);
            if (start >= file.Text.Length)
            {
                return statements;
            }

            Token? keyword = null;
            Token? name = null;
            try
            {
                var first = tokens.Any(Scanner.StatementKeywords)(input);
                keyword = first.WasSuccessful ? first.Value : throw NotAStatement(tokens, file, start);
                var second = tokens.Expect(tokens.Name, $"a name after '{keyword.Text}'")(first.Remainder);
                name = second.Value;
                var rest = grammar.After(keyword.Text, name)(second.Remainder);
                RequireEnd(tokens, rest.Remainder, keyword.Text);
                statements.Add(rest.Value with { Span = new(file, start, rest.Remainder.Position) });
                input = rest.Remainder;
            }
            catch (SyntaxException error)
            {
                findings.Add(error.Rule, new(file, error.Start, error.End), error.Message);
                if (name is not null)
                {
                    statements.Add(new BrokenSyntax(keyword!.Text, name));
                }

                // The failure may lie past the start of the next statement, whose keyword was taken for a name.
                input = Tokens.MoveTo(input, scanner.NextStatement(name?.Span.End ?? scanner.TokenEnd(start)));
            }
        }
    }

    // What is left on a statement's last line belongs to it, unless it is another statement.
    private static void RequireEnd(Tokens tokens, IInput rest, string keyword)
    {
        var next = tokens.Scanner.SkipTrivia(rest.Position);
        if (
            next < rest.Source.Length
            && !tokens.Any(Scanner.StatementKeywords)(rest).WasSuccessful
            && !(tokens.Scanner.StartsLine(next) && tokens.Scanner.IsWord(next))
        )
        {
            throw keyword == "constraint" && tokens.Any("=")(rest).WasSuccessful
                ? new SyntaxException(Rule.Syntax, next, next + 1, "Equality is written '=='.")
                : tokens.Unexpected(
                    rest.Position,
                    keyword switch
                    {
                        "var" => "'integer', 'binary', a range or the end of the statement",
                        "model" or "table" or "param" => "the end of the statement",
                        _ => "an operator or the end of the statement",
                    }
                );
        }
    }

    private static SyntaxException NotAStatement(Tokens tokens, SourceFile file, int start)
    {
        var error = tokens.Unexpected(start, $"a statement ({string.Join(", ", Scanner.StatementKeywords)})");
        return new(
            error.Rule,
            error.Start,
            error.End,
            error.Message + Spelling.DidYouMean(file.Text[error.Start..error.End], Scanner.StatementKeywords)
        );
    }
}
