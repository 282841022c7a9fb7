using Concave.Tests.Support;

namespace Concave.Tests.Analyzers;

public class AnnotatedModelAnalyzerTests
{
    private static readonly (string, string) Helper = (
        "Helper.cs",
        "static class Helper { public static double Charge(double x) => Math.Pow(x, 1.6); }"
    );

    [Fact]
    public async Task A_model_in_two_files_is_reported_once() =>
        Assert.Equal(
            [("CCV101", "B.cs", "Math.Pow(X, 1.6)")],
            await new UserProject(
                (
                    "A.cs",
                    "using Concave; [ConcaveModel] partial class M { [Variable(Min = 0, "
                        + "Max = 9)] private partial double X { get; } }"
                ),
                ("B.cs", "using Concave; partial class M { [Cost] private double C() => Math.Pow(X, 1.6); }")
            ).Blamed()
        );

    [Fact]
    public async Task A_helper_of_two_models_is_reported_once() =>
        Assert.Equal(
            [("CCV101", "Helper.cs", "Math.Pow(x, 1.6)")],
            await new UserProject(
                ("A.cs", Model("A", "Helper.Charge(X)")),
                ("B.cs", Model("B", "Helper.Charge(X)")),
                Helper
            ).Blamed()
        );

    [Fact]
    public async Task An_editor_that_analyses_one_file_sees_the_findings_in_it()
    {
        var project = new UserProject(("A.cs", Model("A", "Helper.Charge(X)")), Helper);
        Assert.Empty(await project.Diagnose("A.cs"));
        Assert.Equal("Helper.cs", Assert.Single(await project.Diagnose("Helper.cs")).Location.SourceTree?.FilePath);
    }

    [Fact]
    public async Task Nested_and_generated_models_are_analysed() =>
        Assert.Equal(
            [("CCV101", "A.g.cs", "X * X")],
            await new UserProject(
                ("A.g.cs", $"namespace N.O; partial class Outer {{ {Model("A", "X * X")} }}")
            ).Blamed()
        );

    [Fact]
    public async Task A_pragma_silences_a_warning()
    {
        var source =
            "static class Data { public static double Price { get; set; } }\n"
            + Model("A", "Data.Price * Math.Sqrt(X)");
        Assert.Equal([("CCV103", "A.cs", "Data.Price")], await new UserProject(("A.cs", source)).Blamed());
        await new UserProject(("A.cs", "#pragma warning disable CCV103\n" + source)).AssertClean();
    }

    private static string Model(string name, string cost) =>
        $"[Concave.ConcaveModel] partial class {name} "
        + $"{{ [Concave.Variable(Min = 0, Max = 9)] private partial double X {{ get; }} [Concave.Cost] private double C() => {cost}; }}";
}
