using Concave.Tests.Support;

namespace Concave.Tests.Language;

public class SyntaxTests
{
    [Theory]
    [InlineData("var x >=", "(1,9): error CCV001: Expected an expression before the end of the statement.")]
    [InlineData("var x in [0, 1\ncost c = x", "(1,15): error CCV001: Expected ']' before the end of the statement.")]
    [InlineData("var x\nconstraint c: x = 1", "(2,17): error CCV001: Equality is written '=='.")]
    [InlineData(
        "var x\ncost c = x ** 2",
        "(2,12): error CCV001: Expected an operator or the end of the statement, but found '**'. "
            + "A power is written with '^'."
    )]
    [InlineData(
        "var x\ncost c = 2 x",
        "(2,12): error CCV001: Expected an operator or the end of the statement, but found 'x'."
    )]
    [InlineData("table T(key name rate)", "(1,18): error CCV001: Expected ',' or ')', but found 'rate'.")]
    [InlineData("param p default \"open", "(1,17): error CCV001: This text has no closing quotation mark.")]
    [InlineData("param p default 1e999", "(1,17): error CCV001: '1e999' is too large for a number.")]
    [InlineData(
        "var x\r\ncost c = if 1 > 0 then x",
        "(2,25): error CCV001: Expected 'else' before the end of the statement."
    )]
    public void An_error_has_a_place_and_a_cause(string text, string expected) =>
        Assert.Equal("model.concave" + expected, Assert.Single(TextModel.Check(text).Findings).ToString());

    [Fact]
    public void A_misspelt_keyword_gets_a_suggestion() =>
        Assert.EndsWith(
            "but found 'constriant'. Did you mean 'constraint'?",
            Assert.Single(TextModel.Check("var x\nconstriant c: x <= 1").Findings).Message
        );

    [Fact]
    public void One_bad_statement_hides_no_other_and_causes_none()
    {
        var findings = TextModel
            .Check(
                """
                var x in [0, 1]
                var y in [0,
                cost a = x +
                cost b = sqrt(y) + ) cost c = x^2
                constraint d: z <= 1
                """
            )
            .Findings;
        Assert.Equal(
            [(2, "CCV001"), (3, "CCV001"), (4, "CCV001"), (4, "CCV101"), (5, "CCV002")],
            findings.Select(finding => (finding.Span.File.Locate(finding.Span.Start).Line + 1, finding.Rule.Id))
        );
    }

    [Theory]
    [InlineData("-2^2", -4)]
    [InlineData("2^3^2", 512)]
    [InlineData("2^-1", 0.5)]
    [InlineData("1 / 2 * 4", 2)]
    [InlineData("7 - 2 - 1", 4)]
    [InlineData("1e-5 * 1E+5 + .5 + 2.", 3.5)]
    [InlineData("sum(t for t in 1..4 where t != 2)", 8)]
    [InlineData("sum(a * b for a in 1..3, b in a..3)", 25)]
    [InlineData("if not 1 > 2 and 2 > 3 or 1 < 2 < 3 then 1 else 2", 1)]
    [InlineData("min(4, 2, 3) + max(t for t in 1..3) + abs(-1)", 6)]
    [InlineData("tiers(150, [0: 10, 100: 8])", 1400)]
    [InlineData("points(25, [0: 0, 10: 50, 40: 110])", 80)]
    [InlineData("setup(5, 0) + setup(7, 0.1) # a comment\n + 1", 8)]
    public void Expressions_mean_what_they_usually_do(string expression, double value) =>
        Assert.Equal(value, Tool.Solve($"cost c = {expression}").Objective, 1e-12);

    [Fact]
    public void A_column_may_be_any_keyword()
    {
        var model = """
            table T(key key, cost, in >= 0, if, default default 2,
              table >= 0)
            cost c[t in T] = t.cost + t.in + t.if + t.default + t.
              table
            """;
        Assert.Equal(12, Tool.Solve(model, [("T.csv", "key,cost,in,if,table\na,1,2,3,4")]).Objective);
    }

    [Theory]
    [InlineData("(", ")")]
    [InlineData("-", "")]
    [InlineData("sqrt(", ")")]
    [InlineData("x^", "")]
    [InlineData("2 * ", "")]
    [InlineData("", ".a")]
    public void Deep_nesting_is_refused_without_overflowing_the_stack(string before, string after)
    {
        var text =
            "var x in [0, 1] cost c = "
            + $"{string.Concat(Enumerable.Repeat(before, 50_000))}x{string.Concat(Enumerable.Repeat(after, 50_000))}";
        Assert.Equal("CCV008", TextModel.Check(text).Findings[0].Rule.Id);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_long_chain_of_named_expressions_is_refused(bool inOrder)
    {
        var lets = Enumerable.Range(1, 3000).Select(k => $"let a{k} = a{k - 1} + a{k - 1}");
        var text = $"var a0 in [0, 1]\n{string.Join("\n", inOrder ? lets : lets.Reverse())}\ncost c = sqrt(a3000)";
        Assert.Equal(["CCV008"], TextModel.Check(text).Findings.Select(finding => finding.Rule.Id).Distinct());
    }

    [Fact]
    public void Named_expressions_that_double_at_each_step_are_handled_at_once()
    {
        var lets = string.Join("\n", Enumerable.Range(1, 40).Select(k => $"let a{k} = a{k - 1} / 2 + a{k - 1} / 2"));
        Assert.Equal(2, Tool.Solve($"var a0 in [4, 9]\n{lets}\ncost c = min(sqrt(a40), a40)").Objective, 1e-9);
    }
}
