namespace Concave.Tests.Analyzers;

public class AnnotationFixTests
{
    private const string Bounded = "[Variable(Min = 0, Max = 9)] private partial double X { get; }";

    [Theory]
    [InlineData("public double P { get; init; }", "P * Math.Sqrt(X)", "[NonNegative] public double P { get; init; }")]
    [InlineData(
        "/// <summary>A price.</summary>\npublic double P = 1;",
        "P * Math.Sqrt(X)",
        "/// <summary>A price.</summary>\n[NonNegative] public double P = 1;"
    )]
    [InlineData(
        "public double P { get; init; }",
        "P * X * X",
        "[Between(double.NegativeInfinity, 0)] public double P { get; init; }"
    )]
    [InlineData(
        "[Between(-1, 2.5)] public double P { get; init; }",
        "P * Math.Sqrt(X)",
        "[Between(0, 2.5)] public double P { get; init; }"
    )]
    [InlineData(
        "[NonNegative] public double P { get; init; }",
        "Math.Pow(X, P)",
        "[Between(0, 1)] public double P { get; init; }"
    )]
    [InlineData(
        "[Positive] public double P { get; init; }",
        "Math.Pow(X, P)",
        "[Between(0, 1)] [Positive] public double P { get; init; }"
    )]
    public async Task A_range_is_declared_on_a_member(string before, string cost, string after) =>
        Assert.Equal(Model($"{after}\n{Bounded}", cost), await Fix("CCV103", Model($"{before}\n{Bounded}", cost)));

    [Fact]
    public async Task A_range_is_declared_on_a_record_in_a_file_that_lacks_the_namespace()
    {
        var model = Model(
            $"public required IReadOnlyList<Site> Sites {{ get; init; }} {Bounded}",
            "Sites.Sum(s => s.Scale * Math.Sqrt(X))"
        );
        var result = await Editor.Fix(
            "CCV103",
            ("Model.cs", model),
            ("Site.cs", "record Site(string Name, double Scale);")
        );
        Assert.Equal(
            [model, "record Site(string Name, [Concave.NonNegative] double Scale);"],
            result.Files.Select(file => file.Text)
        );
    }

    [Fact]
    public async Task A_range_is_declared_on_a_primary_constructor()
    {
        var model = Model(Bounded, "price * Math.Sqrt(X)").Replace("class M", "class M(double price)");
        Assert.Equal(model.Replace("(double price)", "([NonNegative] double price)"), await Fix("CCV103", model));
    }

    [Fact]
    public async Task A_range_is_not_offered_for_fields_declared_together() =>
        Assert.Empty(
            await Editor.Offers(
                "CCV103",
                ("Model.cs", Model($"public double P = 1, Q = 2; {Bounded}", "P * Math.Sqrt(X) + Q"))
            )
        );

    [Theory]
    [InlineData("CCV108", "Variable", "X", "Variable(Min = 0)")]
    [InlineData("CCV108", "Variable()", "X", "Variable(Min = 0)")]
    [InlineData("CCV106", "Variable(Max = 4)", "Math.Sqrt(X)", "Variable(Max = 4, Min = 0)")]
    public async Task A_lower_bound_is_zero(string id, string before, string cost, string after) =>
        Assert.Equal(
            Model($"[{after}] private partial double X {{ get; }}", cost),
            await Fix(id, Model($"[{before}] private partial double X {{ get; }}", cost))
        );

    [Theory]
    [InlineData("CCV107", "Min = 0", "Math.Sqrt(X())")]
    [InlineData("CCV108", "Min = 0, Max = double.PositiveInfinity", "-X()")]
    public async Task An_upper_bound_is_a_required_property(string id, string arguments, string cost) =>
        Assert.Equal(
            Model(
                "[Variable(Min = 0, MaxFrom = nameof(XLimit))] private partial double X(); "
                    + "// tonnes\n    [NonNegative] public required double XLimit { get; init; }",
                cost
            ),
            await Fix(id, Model($"[Variable({arguments})] private partial double X(); // tonnes", cost))
        );

    [Fact]
    public async Task The_property_takes_a_free_name() =>
        Assert.Contains(
            "MaxFrom = nameof(XLimit2)",
            await Fix(
                "CCV108",
                Model("public const int XLimit = 1; [Variable(Min = 0)] private partial double X { get; }", "-X")
            )
        );

    [Theory]
    [InlineData("[ConcaveModel] sealed class M { MEMBERS }", "[ConcaveModel] sealed partial class M { MEMBERS }")]
    [InlineData("[ConcaveModel] record class M { MEMBERS }", "[ConcaveModel] partial record class M { MEMBERS }")]
    [InlineData(
        "static class Outer { [ConcaveModel] partial class M { MEMBERS } }",
        "static partial class Outer { [ConcaveModel] partial class M { MEMBERS } }"
    )]
    [InlineData(
        "struct Outer { [ConcaveModel] class M { MEMBERS } }",
        "partial struct Outer { [ConcaveModel] partial class M { MEMBERS } }"
    )]
    public async Task A_class_is_made_partial(string before, string after)
    {
        static string Source(string types) =>
            "using Concave; " + types.Replace("MEMBERS", $"{Bounded} [Cost] private double C() => X;");
        Assert.Equal(Source(after), await Fix("CCV201", Source(before)));
    }

    private static string Model(string members, string cost) =>
        "using Concave;\n[ConcaveModel]\npartial class "
        + $"M\n{{\n    {members}\n    [Cost] private double C() => {cost};\n}}\n";

    private static async Task<string> Fix(string id, string source) =>
        (await Editor.Fix(id, ("Model.cs", source))).Files[0].Text;
}
