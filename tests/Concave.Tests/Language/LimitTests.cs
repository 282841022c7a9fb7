using Concave.CompilerServices;
using Concave.Language.Model;
using Concave.Problems;
using Concave.Tests.Support;

namespace Concave.Tests.Language;

public class LimitTests
{
    [Fact]
    public void A_file_that_is_too_long_is_not_parsed() =>
        Assert.Equal(
            Limits.TooLong,
            Assert.Single(TextModel.Check(new string('(', Limits.Characters + 1)).Findings).Message
        );

    [Theory]
    [InlineData("var x[t in 1..2000000000]", "x: the range 1..")]
    [InlineData("var x[a in 1..100000, b in 1..100000]", "x: an index has more than 50 million elements")]
    [InlineData("table T(key name) var x[a in T, b in T, c in T]", "x: an index has more than 50 million elements")]
    [InlineData(
        "var x in [0, 1] cost c = sum(x for a in 1..100000, b in 1..100000)",
        "c: an index has more than 50 million elements"
    )]
    [InlineData("var x in [0, 1] cost c = sum(x for a in 1..2000000000)", "c: the range 1..")]
    [InlineData(
        "cost c = sum(a * b for a in 1..100000, b in 1..100000)",
        "c: an index has more than 50 million elements"
    )]
    public void A_huge_index_is_refused(string model, string error)
    {
        var run = Tool.Solve(model, [("T.csv", $"name\n{string.Join("\n", Enumerable.Range(1, 1000))}")]);
        Assert.Equal(1, run.ExitCode);
        Assert.Contains($"error: {error}", run.Error);
    }

    [Fact]
    public void A_large_product_is_accepted_where_a_look_up_thins_it() =>
        Assert.Equal(
            10_000,
            Tool.Solve(
                "table T(key name) cost c = sum(1 for a in T, b in T where b == a)",
                [("T.csv", $"name\n{string.Join("\n", Enumerable.Range(1, 10_000))}")]
            ).Objective
        );

    [Fact]
    public void Variables_and_constraints_are_counted_over_all_declarations()
    {
        var assembler = new ProblemAssembler();
        assembler.AddVariables("x", 1, _ => [], _ => new(0, 1));
        assembler.AddConstraints("k", 1, _ => [], _ => Relation.AtMost(Expr.Of(0), 1));
        Assert.StartsWith(
            "y: the model has more than 50 million variables",
            Refusal(() => assembler.AddVariables("y", SizeLimit.Variables.Most, _ => [], _ => new(0, 1)))
        );
        Assert.StartsWith(
            "m: the model has more than 50 million constraints",
            Refusal(() =>
                assembler.AddConstraints("m", SizeLimit.Rows.Most, _ => [], _ => Relation.AtMost(Expr.Of(0), 1))
            )
        );
    }

    [Fact]
    public void Sums_inside_a_sum_count_towards_its_limit()
    {
        var model = new ProblemBuilder();
        var x = model.Variable("x", () => new(0, 1));
        var inner = Expr.Sum(Enumerable.Range(0, 5000), _ => x);
        Assert.StartsWith(
            "c: a sum has more than 20 million terms",
            Refusal(() => model.Cost("c", () => Expr.Sum(Enumerable.Range(0, 5000), _ => inner)))
        );
    }

    [Theory]
    [InlineData("cost c = x@", " + x", 100_001)]
    [InlineData("cost c = x@", " + 1", 100_001)]
    [InlineData("cost c = x constraint k: x <= 2@", " and 1 < 2", 1)]
    public void A_flat_chain_of_any_length_is_solved(string statement, string link, double cost) =>
        Assert.Equal(
            cost,
            OnSmallStack(() => Tool.Solve($"var x in [1, 2] {statement.Replace("@", Repeat(link, 100_000))}").Objective)
        );

    [Theory]
    [InlineData(" + p * x")]
    [InlineData(" + p")]
    public void A_generated_class_solves_a_long_sum(string link)
    {
        var type = Compiler
            .Load(
                Compiler.Generate(
                    $"model Chain param p default 1 var x in [1, 2] cost c = x{Repeat(link, 20_000)}",
                    "internal static class Probe { public static double Run() => new Chain().Solve().Objective; }"
                )
            )
            .GetType("Probe")!;
        Assert.Equal(20_001, OnSmallStack(type.GetMethod("Run")!.CreateDelegate<Func<double>>()));
    }

    [Theory]
    [InlineData("(", ")")]
    [InlineData("-", "")]
    [InlineData("1^", "")]
    [InlineData("if 1 < 2 then ", " else 0")]
    [InlineData("if 1 > 2 then 0 else ", "")]
    [InlineData("sum(", " for i# in 1..1)")]
    [InlineData("min(9, ", ")")]
    public void Nesting_is_solved_within_the_limit_and_refused_past_it(string before, string after)
    {
        Assert.Equal(1, OnSmallStack(() => Tool.Solve(Nested(Limits.Nesting - 2)).Objective));
        Assert.Null(
            OnSmallStack(() =>
                Compiler
                    .Driver(new ModelText("deep.concave", Nested(Limits.Nesting - 2)))
                    .RunGenerators(Compiler.Project())
                    .GetRunResult()
                    .Results[0]
                    .Exception
            )
        );
        Assert.Equal("CCV008", OnSmallStack(() => TextModel.Check(Nested(10_000))).Findings[0].Rule.Id);

        string Nested(int depth) =>
            $"param p in [1, 2] default 1 var x in [1, 2] cost c = x * {Repeat(before, depth)}p{Repeat(after, depth)}";
    }

    [Theory]
    [InlineData(1, 100_000)]
    [InlineData(60, 60)]
    public void Too_many_loops_inside_each_other_are_refused(int sums, int loops)
    {
        var ends = Enumerable
            .Range(0, sums)
            .Select(sum => $" for {Repeat($"i{sum}_# in 1..1, ", loops)}j{sum} in 1..1)");
        Assert.Equal(
            "CCV008",
            Assert
                .Single(
                    TextModel
                        .Check($"cost c = {Repeat("sum(", sums)}1{string.Concat(ends)}")
                        .Findings.DistinctBy(finding => finding.Rule)
                )
                .Rule.Id
        );
    }

    [Fact]
    public void A_chain_of_named_expressions_near_the_limit_is_solved()
    {
        var lets = string.Join(
            "\n",
            Enumerable.Range(1, 80).Select(k => $"let a{k} = sum(a{k - 1} for t in 1..1) + 1")
        );
        Assert.Equal(
            9,
            OnSmallStack(() => Tool.Solve($"var a0 in [1, 2]\n{lets}\ncost c = sqrt(a80)").Objective),
            1e-9
        );
    }

    [Theory]
    [InlineData("(", ")", 400)]
    [InlineData("- ", "", 400)]
    [InlineData("", " * 1", 2000)]
    [InlineData("_weeks.Length > 0 ? 1 : ", "", 300)]
    public void Deep_CSharp_is_refused(string before, string after, int depth) =>
        AssertTooDeep($"[Cost] private double Deep => {Repeat(before, depth)}Spot{Repeat(after, depth)};");

    [Fact]
    public void A_long_chain_of_CSharp_helpers_is_refused() =>
        AssertTooDeep(
            $"private double H0 => Spot; {string.Concat(Enumerable.Range(1, 5000).Select(k => $"private double H{k} => H{k - 1};"))} [Cost] private double Deep => H5000;"
        );

    [Fact]
    public void A_long_CSharp_sum_is_read() =>
        Assert.Empty(
            OnSmallStack(() =>
                CSharpModel.Findings($"[Cost] private double Long => Spot{Repeat(" + Spot", 2000)};").ToList()
            )
        );

    private static void AssertTooDeep(string members) =>
        Assert.Equal(
            ["CCV008"],
            OnSmallStack(() => CSharpModel.Findings(members).Select(finding => finding.Rule.Id).Distinct().ToList())
        );

    private static string Refusal(Action declare) => Assert.Throws<ModelException>(declare).Message;

    private static string Repeat(string text, int count) =>
        string.Concat(Enumerable.Range(0, count).Select(k => text.Replace("#", $"{k}")));

    /// <summary>Runs on one megabyte of stack, which is all that a thread has on Windows.</summary>
    private static T OnSmallStack<T>(Func<T> run)
    {
        var task = new Task<T>(run);
        var thread = new Thread(task.RunSynchronously, 1 << 20);
        thread.Start();
        thread.Join();
        return task.GetAwaiter().GetResult();
    }
}
