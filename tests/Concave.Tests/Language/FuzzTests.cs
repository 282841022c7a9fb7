using System.Text.RegularExpressions;
using Concave.Tests.Support;

namespace Concave.Tests.Language;

/// <summary>Whatever the text, the checker answers with findings that lie within it.</summary>
public class FuzzTests
{
    private const int Rounds = 400;

    private static readonly string[] Oddities =
    [
        "\0",
        "\"",
        "#",
        "\r",
        "\n",
        "\uD83D",
        "\uFEFF",
        "é",
        "1e308",
        "1e-320",
        "0",
        "-1",
        "infinity",
        "..",
        ".",
        "(",
        ")",
        "[",
        "]",
        "^",
        "/",
        ":",
        "<->",
        "if",
        "then",
        "else",
        "not",
        "and",
        "or",
        "true",
        "zero or",
        "default",
        "key",
        "int",
        "text",
        "min",
        "max",
        "abs",
        "exp",
        "points",
        "allunits",
        "next",
        "gain",
        "let",
    ];

    private static readonly string[] Leaves =
    [
        "x",
        "x",
        "y[t]",
        "y[prev(t)]",
        "t.a",
        "t.b",
        "p",
        "0",
        "1",
        "2",
        "0.5",
        "-1",
        "1e308",
        "1e-320",
        "infinity",
    ];

    private static readonly string[] Forms =
    [
        "(@ + @)",
        "(@ - @)",
        "(@ * @)",
        "(@ / @)",
        "(@)^(@)",
        "-@",
        "sqrt(@)",
        "log(@)",
        "exp(@)",
        "abs(@)",
        "min(@, @)",
        "max(@, @)",
        "setup(@, @)",
        "tiers(@, [0: @, @: 1])",
        "points(@, [0: @, @: 1])",
        "allunits(@, [0: @, @: 1])",
        "(if @ > 0 then @ else @)",
        "sum(@ for u in T)",
    ];

    [Theory]
    [MemberData(nameof(Repository.Examples), MemberType = typeof(Repository))]
    public void A_damaged_example_is_answered(string name)
    {
        var tokens = Regex
            .Matches(
                Regex.Replace(File.ReadAllText(Repository.ExampleModel(name)), "#.*", ""),
                @"\w+\s*|[<>=]+\s*|\S\s*"
            )
            .Select(token => token.Value)
            .ToArray();
        var random = new Random(tokens.Length);
        AssertAnswered(() =>
        {
            var damaged = tokens.ToList();
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var at = random.Next(damaged.Count - 1);
                damaged.RemoveRange(at, random.Next(2));
                damaged.InsertRange(
                    at,
                    random
                        .GetItems(random.Next(2) == 0 ? tokens : Oddities, random.Next(2))
                        .Select(token => token + " ")
                );
            }

            return string.Concat(damaged);
        });
    }

    [Theory]
    [InlineData("cost c[t in T] = @")]
    [InlineData("gain g[t in T] = @ + @")]
    [InlineData("constraint k[t in T]: @ <= @")]
    [InlineData("var z[t in T] in [@, @] cost c[t in T] = sqrt(z[t])")]
    public void A_random_expression_is_answered(string statement)
    {
        var random = new Random(statement.Length);
        AssertAnswered(() =>
            $"table T(key name, a >= 0, b) param p in [0, 1] var x in [0, 9] var y[t in T] >= 0\n{Fill(statement, 3)}"
        );

        string Fill(string form, int depth) =>
            Regex.Replace(form, "@", _ =>
                depth == 0 || random.Next(3) == 0
                    ? Leaves[random.Next(Leaves.Length)]
                    : Fill(Forms[random.Next(Forms.Length)], depth - 1)
            );
    }

    private static void AssertAnswered(Func<string> next)
    {
        var refused = 0;
        for (var round = 0; round < Rounds; round++)
        {
            var text = next();
            var crash = Record.Exception(() =>
            {
                var source = TextModel.Check(text);
                refused += source.HasErrors ? 1 : 0;
                Assert.All(source.Findings, finding =>
                    Assert.True(
                        finding.Span.Start <= finding.Span.End && finding.Span.End <= text.Length,
                        finding.ToString()
                    )
                );
            });
            Assert.True(crash is null, $"{text}\n{crash}");
        }

        // Both outcomes occur, so the texts do get past the parser.
        Assert.InRange(refused, 1, Rounds - 1);
    }
}
