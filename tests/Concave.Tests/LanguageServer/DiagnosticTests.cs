using Concave.Tests.Support;

namespace Concave.Tests.LanguageServer;

public class DiagnosticTests
{
    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public async Task A_convex_power_is_marked_until_it_is_corrected(string newLine)
    {
        var start =
            $"param mark default \"a\" # 🚚{newLine}var x in [0, "
            + $"10]{newLine}cost total = (if mark == \"🚚é\" then 1 else 2) + ";
        using var editor = await Editor.OpenAsync(start + "x");

        var error = Assert.Single(await editor.TypeAsync(start + "x^1.5"));

        Assert.Equal("x^1.5", editor.Text[editor.Covered(error)]);
        Assert.Equal(("CCV101", 1), (error.GetProperty("code").GetString(), error.GetProperty("severity").GetInt32()));
        Assert.Empty(await editor.TypeAsync(start + "x^0.5"));
    }

    [Fact]
    public async Task Closing_a_document_clears_its_diagnostics_and_forgets_it()
    {
        using var editor = await Editor.OpenAsync("var x cost total = y + $x");

        Assert.Empty((await editor.CloseAsync()).GetProperty("diagnostics").EnumerateArray());
        Assert.Null(await editor.AskAsync("hover"));
    }

    [Theory]
    [InlineData(
        "param scale\nvar x in [0, 10]\ncost total = sc$ale * sqrt(x)",
        "param scale >= 0\nvar x in [0, 10]\ncost total = scale * sqrt(x)"
    )]
    [InlineData("var x <= 9\r\ncost total = sqrt(x$)", "var x <= 9 >= 0\r\ncost total = sqrt(x)")]
    public async Task A_quick_fix_clears_its_diagnostic(string before, string after)
    {
        using var editor = await Editor.OpenAsync(before);

        var action = Assert.Single((await editor.AskAsync("codeAction"))!.Value.EnumerateArray());
        var text = editor.Text;
        foreach (
            var edit in action
                .GetProperty("edit")
                .GetProperty("changes")
                .GetProperty(Editor.Uri)
                .EnumerateArray()
                .Reverse()
        )
        {
            text =
                text[..editor.Covered(edit).Start]
                + edit.GetProperty("newText").GetString()
                + text[editor.Covered(edit).End..];
        }

        Assert.Equal("quickfix", action.GetProperty("kind").GetString());
        Assert.Empty((await editor.AskAsync("codeAction", 0))!.Value.EnumerateArray());
        Assert.Equal(after, text);
        Assert.Empty(await editor.TypeAsync(text));
    }

    [Theory]
    [MemberData(nameof(Repository.Examples), MemberType = typeof(Repository))]
    public async Task Every_request_is_answered_at_every_keystroke_of_an_example(string name)
    {
        var model = await File.ReadAllTextAsync(Repository.ExampleModel(name));
        using var editor = await Editor.OpenAsync("");
        for (var length = 0; length <= model.Length; length++)
        {
            Assert.All(await editor.TypeAsync(model[..length]), diagnostic =>
                Assert.InRange(editor.Covered(diagnostic).End.Value, 0, length)
            );
            await AskAllAsync(length);
        }

        for (var offset = 0; offset < model.Length; offset++)
        {
            await AskAllAsync(offset);
        }

        Task AskAllAsync(int offset) =>
            Task.WhenAll(
                new[] { "hover", "completion", "definition", "codeAction" }.Select(feature =>
                    editor.AskAsync(feature, offset)
                )
            );
    }

    [Fact]
    public async Task Every_request_is_answered_in_a_jumble_of_tokens()
    {
        string[] tokens =
        [
            "(",
            ")",
            "[",
            "]",
            ".",
            ".",
            ",",
            " for ",
            " in ",
            " where ",
            "s",
            "T",
            "x",
            "a",
            "1",
            "..",
            "^",
            "*",
            "\"",
            "#",
            "\r\n",
            " ",
            "🚚",
            " carries ",
            "sum",
            "\ncost c",
            "\nflow f",
        ];
        var random = new Random(1);
        using var editor = await Editor.OpenAsync("");
        for (var round = 0; round < 300; round++)
        {
            const string Start = "table T(key a)\nvar x\nlet e";
            await editor.TypeAsync(Start + string.Concat(random.GetItems(tokens, 12)));
            var offset = random.Next(Start.Length, editor.Text.Length + 1);
            await editor.AskAsync("hover", offset);
            await editor.AskAsync("definition", offset);
            Assert.NotNull(await editor.AskAsync("completion", offset));
        }
    }
}
