using Concave.Tests.Support;

namespace Concave.Tests.Analyzers;

public class MisplacedDeclarationTests
{
    private const string Frame = """
        [Variable(Min = 0, Max = 4)] public partial double X { get; }
        [Gain] double Sales => X;

        """;

    [Theory]
    [InlineData("", "", "class Capped : M { [Constraint] bool Cap => X <= 2; }", "Cap", "Move it into 'M'")]
    [InlineData("", "", "class A : M; class B : A { [Cost] double Fee() => X; }", "Fee", "Move it into 'M'")]
    [InlineData(
        "",
        "",
        "[ConcaveModel] partial class Capped : M { [Cost] double Fee => 2; }",
        "Capped",
        "off 'Capped'"
    )]
    [InlineData(" : Base", "", "class Base { [Cost] double Fee => 2; }", "Fee", "Move it into 'M'")]
    [InlineData(
        " : IRules",
        "",
        "interface IRules { double X { get; } [Constraint] bool Cap => X <= 2; }",
        "Cap",
        "into 'M'"
    )]
    [InlineData(
        " : IRules",
        "public bool Cap => X <= 2;",
        "interface IRules { [Constraint] bool Cap { get; } }",
        "Cap",
        "into 'M'"
    )]
    [InlineData(
        " : IRules",
        "[Constraint] bool IRules.Cap => X <= 2;",
        "interface IRules { bool Cap { get; } }",
        "Cap",
        "plain"
    )]
    [InlineData("", "", "class Other { [Variable] public double Y => 0; }", "Y", "mark it so and make it partial")]
    [InlineData(
        "",
        "",
        "static class Rules { [Constraint] static bool Cap(M m) => m.X <= 2; }",
        "Cap",
        "cannot be a model"
    )]
    [InlineData("", "", "record Site([property: Cost] double Rent);", "Rent", "not a model")]
    [InlineData("", "class Inner { [Gain] double Bonus => 1; }", "", "Bonus", "not a model")]
    [InlineData("", "[Cost] double this[int i] => X;", "", "this", "plain")]
    [InlineData("", "double Fee { [Cost] get => X; }", "", "get", "plain")]
    [InlineData("", "double Fees() { return Fee(); [Cost] double Fee() => X; }", "", "Fee", "plain")]
    public async Task It_is_reported_once_where_it_stands(
        string header,
        string members,
        string otherTypes,
        string blamed,
        string advice
    )
    {
        var project = new UserProject(("M.cs", BareModel.Source(Frame + members, otherTypes, header)));
        Assert.Equal([("CCV206", "M.cs", blamed)], await project.Blamed());
        Assert.Contains(advice, Assert.Single(await project.Diagnose("M.cs")).GetMessage(null));
    }

    [Fact]
    public async Task Subclasses_and_bases_without_declarations_are_clean()
    {
        const string types = """
            class Base { [NonNegative] public double Rate { get; set; } [Concave] public double F(double x) => x; }
            class Tuned : M { [Other.Cost] public double Fee => 1; }
            namespace Other { class CostAttribute : Attribute; }
            """;
        await new UserProject(("M.cs", BareModel.Source(Frame, types, " : Base"))).AssertClean();
    }
}
