using System.Text;
using Concave.Generator;
using Concave.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;
using Microsoft.CodeAnalysis.Text;

namespace Concave.Tests.Generator;

public class GeneratorTests
{
    private static readonly string Warehouses = File.ReadAllText(Repository.ExampleModel("warehouses"));

    [Fact]
    public async Task The_warehouse_model_generates_the_expected_class()
    {
        var test = new CSharpSourceGeneratorTest<ConcaveGenerator, DefaultVerifier>
        {
            ReferenceAssemblies = new("net10.0"),
        };
        test.TestState.Sources.Add("");
        test.TestState.AdditionalReferences.AddRange(Compiler.References);
        test.TestState.AdditionalFiles.Add(("warehouses.concave", Warehouses));
        test.TestState.AnalyzerConfigFiles.Add(
            ("/.globalconfig", "is_global = true\nbuild_property.RootNamespace = Examples")
        );
        var expected = File.ReadAllText(
            Repository.Path("tests", "Concave.Tests", "Generator", "Expected", "Warehouses.g.txt")
        );
        test.TestState.GeneratedSources.Add(
            (
                typeof(ConcaveGenerator),
                "Warehouses.g.cs",
                SourceText.From(expected, Encoding.UTF8, SourceHashAlgorithm.Sha256)
            )
        );
        await test.RunAsync();
    }

    [Fact]
    public void An_edit_to_unrelated_code_is_served_from_the_cache()
    {
        var project = Compiler.Project("class A;");
        var driver = Compiler.Driver(new ModelText("a.concave", Warehouses)).RunGenerators(project);
        var result = driver
            .RunGenerators(project.AddSyntaxTrees(CSharpSyntaxTree.ParseText("class B;", Compiler.ParseOptions)))
            .GetRunResult()
            .Results[0];
        Assert.Equal([IncrementalStepRunReason.Cached], Reasons(result, "CheckTextModel"));
        Assert.Equal([IncrementalStepRunReason.Cached], Reasons(result, "WriteTextModel"));
        Assert.All(
            result.TrackedOutputSteps.SelectMany(steps => steps.Value).SelectMany(step => step.Outputs),
            output => Assert.Equal(IncrementalStepRunReason.Cached, output.Reason)
        );
    }

    [Fact]
    public void An_edit_to_one_model_leaves_the_other_cached()
    {
        ModelText first = new("a.concave", Warehouses),
            second = new("b.concave", "model B var x in [0, 1] cost c = x");
        var project = Compiler.Project();
        var driver = Compiler
            .Driver(first, second)
            .RunGenerators(project)
            .ReplaceAdditionalText(second, new ModelText("b.concave", "model B var x in [0, 2] cost c = x"));
        Assert.Equal(
            [IncrementalStepRunReason.Cached, IncrementalStepRunReason.Modified],
            Reasons(driver.RunGenerators(project).GetRunResult().Results[0], "WriteTextModel")
        );
    }

    [Fact]
    public void Output_is_the_same_under_any_culture()
    {
        const string Model = "model Items var i in [0.5, 1e6] cost total = 1.25 * sqrt(i)";
        var expected = Compiler.Generate(Model).SyntaxTrees.Last().ToString();
        using var turkish = new Culture("tr-TR");
        Assert.Equal(expected, Compiler.Generate(Model).SyntaxTrees.Last().ToString());
    }

    private static IEnumerable<IncrementalStepRunReason> Reasons(GeneratorRunResult result, string step) =>
        result.TrackedSteps[step].SelectMany(run => run.Outputs).Select(output => output.Reason);
}
