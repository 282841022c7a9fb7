using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Concave.Language.Binding;
using Concave.Language.Syntax;
using Concave.Tests.Support;

namespace Concave.Tests.LanguageServer;

public class GrammarTests
{
    [Fact]
    public void The_TextMate_grammar_knows_every_word_of_the_language()
    {
        var grammar = JsonNode.Parse(
            File.ReadAllText(Repository.Path("editors", "vscode", "concave.tmLanguage.json"))
        )!;
        var patterns = grammar["patterns"]!.AsArray().Select(pattern => (string)pattern!["match"]!).ToList();
        (string Word, string Line)[] uses =
        [
            .. Scanner.StatementKeywords.Select(word => (word, $"{word} name")),
            .. Scanner.Reserved.Concat(ExpressionBinder.Constants.Keys).Select(word => (word, word)),
            .. ExpressionBinder.Usage.Select(function => (function.Key, function.Value)),
            .. FieldBinder.Types.Keys.Select(word => (word, $"name: {word}")),
        ];

        Assert.All(uses, use =>
            Assert.Contains(patterns, pattern =>
                Regex.Match(use.Line, pattern).Groups.Values.Any(group => group.Value == use.Word)
            )
        );
    }
}
