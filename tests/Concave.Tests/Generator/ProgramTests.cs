using Concave.Generator.Reading;
using Concave.Language.Diagnostics;
using Concave.Tests.Support;

namespace Concave.Tests.Generator;

/// <summary>Small programs as a C# developer writes them. The first line of each says what is right for it.</summary>
public class ProgramTests
{
    [Theory]
    [InlineData("BackingField", 2)]
    [InlineData("BooleanLogic", 1)]
    [InlineData("EffectInInitializer", 7)]
    [InlineData("EffectInUnusedLocal", 18)]
    [InlineData("IndexerAtRunTime", 12)]
    [InlineData("LinqForms", 16)]
    [InlineData("LoopArrayBalance", 5)]
    [InlineData("LoopListAdd", 12)]
    [InlineData("NullableLimit", 6)]
    [InlineData("RecheckHelperEquality", 10)]
    [InlineData("ReturnFalseWithTotal", 5)]
    [InlineData("RunningTotals", 10)]
    [InlineData("StrictInteger", 4)]
    public void It_is_solved_and_passes_its_recheck(string name, double objective)
    {
        Assert.Empty(Findings(name));
        var (plan, check) = Compiler.Evaluate<(Solution, PlanCheck)>(
            $"var model = new Cases.{name}.M(); var plan = model.Solve(new() {{ Gap = 1e-9 }}); "
                + "return ((Solution)plan, model.Recheck(plan));",
            null,
            Source(name)
        );
        Assert.Equal((SolveStatus.Solved, true), (plan.Status, check.IsFeasible));
        Assert.Equal(objective, plan.Objective, 1e-6);
        Assert.Equal(objective, check.Objective, 1e-6);
    }

    [Theory]
    [InlineData("DelegateFieldAtRunTime", "spend", "Make it a method")]
    [InlineData("LoopErrorList", "X(i) > 2", "'return false'")]
    [InlineData("LoopPropertyTotal", "quote.Total += 3 * X(i)", "a local number")]
    [InlineData("MinimumCharge", "Math.Max(6, 2 * X(i))", "at least each")]
    [InlineData("ThresholdDiscount", "X(i) >= 3", "every unit once an amount is reached, use Costs.AllUnits")]
    [InlineData("Truckloads", "Math.Ceiling(X(i) / 3)", "Declare an integer variable")]
    public void It_is_refused_with_advice_that_fits(string name, string blamed, string advice)
    {
        var finding = Assert.Single(Findings(name));
        Assert.Equal((true, blamed), (finding.Rule.IsError, finding.Span.Text));
        Assert.Contains(advice, finding.Message);
    }

    [Theory]
    [InlineData("EnumSubset", "CCV205")]
    [InlineData("IntRangesOverData", "CCV205")]
    [InlineData("SubclassConstraint", "CCV206")]
    public async Task A_doubtful_range_or_place_is_reported(string name, string id) =>
        Assert.Equal(
            [id],
            (await new UserProject([(name + ".cs", Source(name))]).Diagnose())
                .Select(diagnostic => diagnostic.Id)
                .Distinct()
        );

    [Fact]
    public void A_function_need_not_work_below_what_a_constraint_allows() =>
        Assert.Equal(
            0,
            Compiler.Evaluate<double>(
                "return new M().Solve().Objective;",
                null,
                """
                using Concave;
                [ConcaveModel] public partial class M
                {
                    [Variable(Min = 0, Max = 4)] private partial double X { get; }
                    [Concave] private static double F(double x) => x < 1 ? throw new ArgumentException() : Math.Log(x);
                    [Cost] private double Total => F(X);
                    [Constraint] private bool Need => X >= 1;
                }
                """
            )
        );

    private static string Source(string name) =>
        File.ReadAllText(Repository.Path("tests", "Concave.Tests", "Generator", "Programs", name + ".cs.txt"));

    private static IReadOnlyList<Finding> Findings(string name)
    {
        var project = Compiler.Project(Source(name));
        return AnnotatedModel
            .Read(project.GetTypeByMetadataName($"Cases.{name}.M")!, project, default)
            .Checked.Findings;
    }
}
