using Concave.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Concave.Tests.Analyzers;

/// <summary>Feeds in each example as someone typing it would.</summary>
public class PrefixTests
{
    public static TheoryData<string> ModelFiles => [.. Examples("*.concave")];

    public static TheoryData<string> AnnotatedFiles =>
        [.. Examples("*.cs").Where(path => Read(path).Contains("[ConcaveModel]"))];

    [Theory]
    [MemberData(nameof(ModelFiles))]
    public async Task No_prefix_of_a_model_file_crashes(string path)
    {
        // One project holds them all, as each model file is read on its own.
        var text = Read(path);
        var prefixes = Enumerable
            .Range(0, text.Length + 1)
            .Reverse()
            .Select(length => ($"{length}/model.concave", text[..length]));
        Assert.Empty(Crashes(await new UserProject([.. prefixes]).Diagnose()));
    }

    [Theory]
    [MemberData(nameof(AnnotatedFiles))]
    public async Task No_prefix_of_an_annotated_model_crashes(string path)
    {
        var text = Read(path);
        await new UserProject((path, text)).AssertClean();
        foreach (
            var prefix in CSharpSyntaxTree
                .ParseText(text)
                .GetRoot()
                .DescendantTokens()
                .Select(token => text[..token.Span.End])
        )
        {
            var crashes = Crashes(await new UserProject((path, prefix)).Diagnose(path));
            Assert.True(crashes.Count == 0, string.Join("\n", [prefix, .. crashes]));
        }
    }

    // The compiler turns a crash into a diagnostic of its own: CS8785 for a generator, and AD0001 for an analyzer.
    private static List<string> Crashes(IEnumerable<Diagnostic> diagnostics) =>
        [
            .. diagnostics
                .Where(diagnostic => !diagnostic.Id.StartsWith("CCV", StringComparison.Ordinal))
                .Select(diagnostic => diagnostic.ToString()),
        ];

    private static string Read(string path) => File.ReadAllText(Repository.Path(path));

    private static IEnumerable<string> Examples(string pattern) =>
        Directory
            .EnumerateFiles(Repository.Path("examples"), pattern, SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Repository.Root, path))
            .Where(path => !path.Split(Path.DirectorySeparatorChar).Any(part => part is "bin" or "obj"))
            .Order();
}
