using System.Globalization;
using Concave.Tests.Support;

namespace Concave.Tests.Analyzers;

public class ModelFileAnalyzerTests
{
    private const string Body = "\nvar x in [0, 1]\ncost c = x";

    [Fact]
    public async Task A_finding_is_reported_once_with_its_place_and_message()
    {
        var diagnostic = Assert.Single(
            await new UserProject(("a.concave", Body + "^1.6"), ("notes.txt", "not a model")).Diagnose()
        );
        Assert.Equal("a.concave: (2,9)-(2,14)", diagnostic.Location.GetLineSpan().ToString());
        Assert.Equal(
            TextModel.Check(Body + "^1.6").Findings.Single().Message,
            diagnostic.GetMessage(CultureInfo.InvariantCulture)
        );
    }

    [Fact]
    public async Task Two_files_cannot_name_one_class()
    {
        var project = new UserProject(
            ("a.concave", "model LotSizing" + Body),
            ("b.concave", "model lot_sizing" + Body),
            ("c/lot_sizing.concave", Body),
            ("d.concave", Body)
        );
        Assert.Equal(
            [("CCV003", "b.concave", "lot_sizing"), ("CCV003", "c/lot_sizing.concave", "")],
            await project.Blamed()
        );
        Assert.Equal(
            "The class 'LotSizing' is already generated from 'a.concave'. "
                + "Give this model another name, with 'model NAME'.",
            (await project.Diagnose())[0].GetMessage(CultureInfo.InvariantCulture)
        );
        Assert.Empty(Compiler.Complaints(project.Compilation));
    }
}
