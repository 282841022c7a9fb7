using System.Text.RegularExpressions;
using Concave.Analyzers;
using Concave.Language.Diagnostics;
using Concave.Tests.Support;

namespace Concave.Tests.Analyzers;

/// <summary>
/// Builds every example of docs/diagnostics.md. In each section and language, a failing one comes before its
/// correction.
/// </summary>
public class DiagnosticsPageTests
{
    private static readonly string Page = File.ReadAllText(Repository.Path("docs", "diagnostics.md"));

    private static readonly Dictionary<string, string> Sections = Regex
        .Matches(Page, @"^## (CCV\d+)\n(.*?)(?=^## |\z)", RegexOptions.Multiline | RegexOptions.Singleline)
        .ToDictionary(section => section.Groups[1].Value, section => section.Groups[2].Value);

    public static TheoryData<string> Ids => [.. Rule.All.Select(rule => rule.Id)];

    [Fact]
    public void Every_rule_has_a_section_in_order() => Assert.Equal(Rule.All.Select(rule => rule.Id), Sections.Keys);

    [Theory]
    [MemberData(nameof(Ids))]
    public async Task The_first_example_fails_and_the_second_is_clean(string id)
    {
        var rule = Rule.All.Single(rule => rule.Id == id);
        Assert.StartsWith($"\n**{rule.Title}** ({(rule.IsError ? "error" : "warning")}).", Sections[id]);
        var examples = Regex
            .Matches(Sections[id], @"^```(concave|csharp)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)
            .ToLookup(block => block.Groups[1].Value, block => block.Groups[2].Value);
        Assert.NotEmpty(examples);
        foreach (var pair in examples)
        {
            Assert.Equal(2, pair.Count());
            Assert.Equal([id], (await Project(pair.Key, pair.First()).Diagnose()).Select(diagnostic => diagnostic.Id));
            await Project(pair.Key, pair.Last()).AssertClean();
        }
    }

    [Fact]
    public void Each_help_link_leads_to_its_section() =>
        Assert.All(Descriptors.All, descriptor =>
            Assert.EndsWith($"docs/diagnostics.md#{descriptor.Id.ToLowerInvariant()}", descriptor.HelpLinkUri)
        );

    [Theory]
    [InlineData(null, "")]
    [InlineData("file:///home/concave", "")]
    [InlineData("https://example.org/team/concave.git", "https://example.org/team/concave/blob/HEAD/")]
    [InlineData("https://example.org/team/concave/", "https://example.org/team/concave/blob/HEAD/")]
    public void A_help_link_is_on_the_web_where_the_repository_is(string? repository, string prefix) =>
        Assert.Equal(prefix + "docs/diagnostics.md#ccv101", Descriptors.HelpLink(Rule.NotConcave, repository));

    private static UserProject Project(string language, string text) =>
        new(
            language == "concave"
                ? ("example.concave", text)
                : (
                    "Example.cs",
                    "using Concave;\n"
                        + (
                            text.Contains("[ConcaveModel]")
                                ? text
                                : $"[ConcaveModel] partial class Example {{\n{text}}}"
                        )
                )
        );
}
