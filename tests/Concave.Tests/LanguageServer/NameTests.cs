namespace Concave.Tests.LanguageServer;

/// <summary>Completion and go to definition.</summary>
public class NameTests
{
    private const string Model = """
        table Sites(key name, scale >= 0)
        table Lanes(key site: Sites, rate)
        param n: int
        var ship[l in Lanes] >= 0
        let home[k in Lanes] = k.site

        """;

    private const string Rest = "\ncost last_one = n\nvar later";

    [Theory]
    [InlineData("cost c[s in Sites] = s.$", "name scale")]
    [InlineData("cost c[s in Sites] = sqrt(2 * s.sc$", "name scale")]
    [InlineData("cost c[s in Sites, m in Lanes where m.$", "site rate")]
    [InlineData("cost c[m in Lanes] = m.site.$", "name scale")]
    [InlineData("cost c[m in Lanes] = 2 * prev(m).$ + 1", "site rate")]
    [InlineData("cost c[m in Lanes] = home[m].$", "name scale")]
    [InlineData("cost c[t in 1..n] = first(Sites).$", "name scale")]
    [InlineData("cost c = Sites[\"a # b\"].$", "name scale")]
    [InlineData("cost c = sum(m.$ for m in Lanes)", "site rate")]
    [InlineData("cost c = sum(m.rate for m in Lanes) + sum(m.$ for m in Sites", "name scale")]
    [InlineData("cost c = sum(l.$", "site rate")]
    [InlineData("flow f[e in Lanes]: e.site -> e.site carries e.$ for e in Sites", "name scale")]
    [InlineData("cost c[t in 1..n] = t.$", "")]
    [InlineData("cost c = 0.$", "")]
    [InlineData("cost c[s in Sites] = 1 # s.$", "")]
    [InlineData("cost c[s in Sites] = Sites[\"s.$", "")]
    [InlineData("cost $", "")]
    [InlineData("cost to$", "")]
    [InlineData("co$", "model table param var flow let cost gain constraint")]
    [InlineData("table T(a: $", "number int text bool Sites Lanes")]
    public async Task Completion_offers_exactly(string statement, string words)
    {
        Assert.Equal(words, string.Join(" ", await LabelsAsync(Model + statement)));
        Assert.Equal(words, string.Join(" ", await LabelsAsync(Model + statement + Rest)));
    }

    [Theory]
    [InlineData(
        "cost c[s in Sites] = 2 * $",
        "s ship home n later Sites sqrt tiers if infinity",
        "l k c last_one integer"
    )]
    [InlineData("cost c = sum(sh$ for m in Lanes) + sum(1 for s in Sites)", "m ship", "s")]
    [InlineData("cost c[a in Sites where $, b in Sites] = 1", "a", "b")]
    [InlineData("var v[s in Sites] $", "integer binary zero in", "carries")]
    [InlineData("table T(a, $", "key default", "ship sqrt")]
    public async Task Completion_offers_what_is_in_scope(string statement, string offered, string withheld)
    {
        var labels = await LabelsAsync(Model + statement + Rest);

        Assert.Empty(offered.Split(' ').Except(labels));
        Assert.Empty(withheld.Split(' ').Intersect(labels));
    }

    [Theory]
    [InlineData("cost c[m in Lanes] = sh$ip[m]", "ship[l in")]
    [InlineData("cost c[m in La$nes] = (", "Lanes(key")]
    [InlineData("cost c[m in Lanes] = ship[m$]", "m in Lanes")]
    [InlineData("cost c[m in Lanes] = m.site.$scale *", "scale >= 0")]
    [InlineData("cost c = sum(1 for m in Lanes) + sum($m.scale for m in Sites)", "m in Sites")]
    [InlineData("cost c[n in 1..$n] = n", "n: int")]
    [InlineData("cost c[n in 1..n] = $n", "n in 1..n")]
    [InlineData("cost c = $later", "later")]
    [InlineData("table T(key a: Si$tes)", "Sites(key")]
    [InlineData("table T(key $n)", "n)\ncost")]
    [InlineData("let broken = (\ncost c = $broken", "broken = (")]
    [InlineData("cost c = sum(1 for m in Lanes) + $m", null)]
    [InlineData("cost c = $sqrt(n)", null)]
    public async Task A_name_leads_to_its_declaration(string statement, string? declaration)
    {
        using var editor = await Editor.OpenAsync(Model + statement + Rest);

        var found = await editor.AskAsync("definition");

        Assert.Equal(
            declaration is null ? (int?)null : editor.Text.LastIndexOf(declaration, StringComparison.Ordinal),
            found is { } location ? editor.Covered(location).Start.Value : null
        );
    }

    private static async Task<string[]> LabelsAsync(string text)
    {
        using var editor = await Editor.OpenAsync(text);
        return
        [
            .. (await editor.AskAsync("completion"))!
                .Value.EnumerateArray()
                .Select(item => item.GetProperty("label").GetString()!),
        ];
    }
}
