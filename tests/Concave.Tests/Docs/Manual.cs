using System.Text.RegularExpressions;
using Concave.Tests.Support;

namespace Concave.Tests.Docs;

/// <summary>The pages of the manual, by their path in the repository.</summary>
internal static class Manual
{
    public static IEnumerable<string> Pages =>
        [
            "README.md",
            "examples/README.md",
            .. Directory
                .EnumerateFiles(Repository.Path("docs"), "*.md")
                .Select(page => $"docs/{Path.GetFileName(page)}")
                .Order(),
        ];

    public static string Text(string page) => File.ReadAllText(Repository.Path(page));

    public static string[] Blocks(string page, string language) =>
        [
            .. Regex
                .Matches(Text(page), $@"^```{language}\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)
                .Select(block => block.Groups[1].Value),
        ];
}
