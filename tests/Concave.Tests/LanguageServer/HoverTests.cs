using Concave.Tests.Support;

namespace Concave.Tests.LanguageServer;

public class HoverTests
{
    private const string Model = """
        table Sites(key name, scale >= 0, rate)
        param power in [0, 2]
        var x in [0, 16]
        var y in [1, 4]
        let root = sqrt(x)

        """;

    [Theory]
    [InlineData("cost c = $x^1.5", "var x in [0, 16]", "`x` is **linear**, with values in [0, 16]")]
    [InlineData(
        "cost c = x$^1.5",
        "`x^1.5` is **convex**, with values in [0, 64]",
        "a power of 1.5 is convex on [0, 16], and `x` is linear"
    )]
    [InlineData("cost c = sq$rt(x)", "```concave\nsqrt(x)\n```", "is **concave**, with values in [0, 4]")]
    [InlineData("cost c = $-2 * root", "is **convex**, with values in [-8, 0]", "the factor `-2` is never positive")]
    [InlineData("cost c = ro$ot", "let root = sqrt(x)", "`root` is concave: it stands for `sqrt(x)`")]
    [InlineData("cost $c = log(1 + root)", "is **concave**", "`log` is concave and never falls on [1, 5]")]
    [InlineData("cost c = x^$power", "param power in [0, 2]", "```")]
    [InlineData("cost c = x $^ power", "is **concave only for some data**", "an exponent in [0, 2]")]
    [InlineData("cost c[s in Sites] = s.rate $* root", "only for some data", "`s.rate` may have either sign")]
    [InlineData("cost c = x $* y", "**no known curvature**", "combines different decisions")]
    [InlineData(
        "cost c = root $+ y^2",
        "**not provably concave or convex**",
        "each part of the sum is concave or convex"
    )]
    [InlineData("cost c = $allunits(x, [0: 10, 5: 8])", "is **not concave**", "solved exactly")]
    [InlineData(
        "cost c = $tiers(x, [s.scale: s.rate for s in Sites])",
        "is **concave**",
        "checked when the data arrives"
    )]
    [InlineData(
        "cost c = $min(x, 3)",
        "is **concave**, with values in [0, 3]",
        "the lesser of two terms that are linear"
    )]
    [InlineData("cost c = (power $+ 1) * x", "is **data**", "[1, 3]")]
    [InlineData("constraint c: x $+ y <= 3", "`x + y` is **linear**", "[1, 20]")]
    [InlineData("cost c[s in Sites] = s.sc$ale * (", "```concave\nscale >= 0\n```", "")]
    [InlineData("cost c[s in Sites] = $s.scale", "```concave\ns in Sites\n```", "")]
    [InlineData("param $mark default \"```\"", "````concave\nparam mark", "\n````")]
    public async Task A_hover_gives_the_fact_and_its_reason(string statement, string fact, string reason)
    {
        var text = await HoverAsync(Model + statement);

        Assert.Contains(fact, text);
        Assert.Contains(reason, text);
    }

    [Theory]
    [InlineData("cost c = x # of $x")]
    [InlineData("cost c = unkn$own")]
    [InlineData("co$st c = x")]
    public async Task There_is_no_hover_where_nothing_is_known(string statement) =>
        Assert.Null(await HoverAsync(Model + statement));

    [Fact]
    public async Task The_manual_shows_a_true_hover()
    {
        var model = await File.ReadAllTextAsync(Repository.ExampleModel("warehouses"));
        var quoted = File.ReadLines(Repository.Path("docs", "editors.md"))
            .Where(line => line.StartsWith('>'))
            .Select(line => line.TrimStart('>', ' '));

        Assert.Equal(string.Join("\n", quoted), await HoverAsync(model.Replace("s.scale *", "s.scale $*")));
    }

    private static async Task<string?> HoverAsync(string text)
    {
        using var editor = await Editor.OpenAsync(text);
        return (await editor.AskAsync("hover"))?.GetProperty("contents").GetProperty("value").GetString();
    }
}
