using Concave.Analyzers;
using Concave.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Concave.Tests.Docs;

/// <summary>
/// Compiles the code in the manual. The diagnostics page, whose examples fail on purpose, has tests of its own.
/// </summary>
public class CodeBlockTests
{
    private const string Usings =
        "global using Concave; global using System.IO; global using System.Threading; "
        + "global using System.Threading.Tasks;";

    // A fragment may use these without declaring them.
    private const string Given = """
        global using static Given;
        internal static class Given
        {
            public static Warehouses model => Warehouses.Load("data");
            public static Warehouses.Plan plan => model.Solve();
        }
        """;

    public static TheoryData<string, int> Blocks(string language)
    {
        var blocks = new TheoryData<string, int>();
        foreach (var page in Manual.Pages.Where(page => page != "docs/diagnostics.md"))
        {
            for (var k = 0; k < Manual.Blocks(page, language).Length; k++)
            {
                blocks.Add(page, k);
            }
        }

        return blocks;
    }

    [Theory]
    [MemberData(nameof(Blocks), "concave")]
    public void A_model_has_no_findings(string page, int block) =>
        Assert.Empty(TextModel.Check(Manual.Blocks(page, "concave")[block]).Findings);

    [Theory]
    [MemberData(nameof(Blocks), "csharp")]
    public async Task CSharp_compiles(string page, int block)
    {
        var code = Manual.Blocks(page, "csharp")[block];
        var isWhole = code.Contains("[ConcaveModel]");
        var project = Compiler.Project(code, Usings, isWhole ? "" : Given);
        if (project.SyntaxTrees.Any(tree => tree.GetRoot().ChildNodes().OfType<GlobalStatementSyntax>().Any()))
        {
            project = project.WithOptions(project.Options.WithOutputKind(OutputKind.ConsoleApplication));
        }

        Compiler
            .Driver(isWhole ? [] : ModelsFor(page))
            .RunGeneratorsAndUpdateCompilation(project, out var output, out _);
        Assert.Empty(Compiler.Complaints(output));
        Assert.Empty(await output.WithAnalyzers([new AnnotatedModelAnalyzer()]).GetAnalyzerDiagnosticsAsync());
    }

    /// <summary>The warehouses example, and the page's own models.</summary>
    private static AdditionalText[] ModelsFor(string page) =>
        [
            .. Manual
                .Blocks(page, "concave")
                .Prepend(File.ReadAllText(Repository.ExampleModel("warehouses")))
                .DistinctBy(text => TextModel.Check(text).Model.Name)
                .Select((text, k) => new ModelText($"model{k}.concave", text)),
        ];
}
