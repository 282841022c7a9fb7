using Concave.Tests.Support;

namespace Concave.Tests.Analyzers;

public class ModelFileFixTests
{
    [Theory]
    [InlineData("param p", "p * sqrt(x)", "param p >= 0")]
    [InlineData("param p: int default 2 # units", "setup(p, x)", "param p: int >= 0 default 2 # units")]
    [InlineData("param p<=2.5", "p * sqrt(x)", "param p in [0, 2.5]")]
    [InlineData("param p # below\n  < 5", "p * sqrt(x)", "param p # below\n  >= 0 < 5")]
    [InlineData("param p", "p * x^2", "param p <= 0")]
    [InlineData("param p >= 0", "x^p", "param p in [0, 1]")]
    [InlineData("param p > 0", "x^p", "param p > 0 <= 1")]
    [InlineData("table T(key name, a, b)", "sum(t.a * sqrt(x) for t in T)", "table T(key name, a >= 0, b)")]
    public async Task A_range_is_declared(string before, string cost, string after)
    {
        using var german = new Culture("de-DE");
        var rest = $"\nvar x in [0, 9]\ncost c = {cost}";
        Assert.Equal(after + rest, await Fix("CCV103", before + rest));
    }

    [Theory]
    [InlineData(
        "CCV107",
        "var x >= 0\ncost c = sqrt(x)",
        "var x >= 0 <= x_limit\nparam x_limit >= 0\ncost c = sqrt(x)"
    )]
    [InlineData(
        "CCV108",
        "var x >= 0 integer # trucks\r\ncost c = -x",
        "var x >= 0 <= x_limit integer # trucks\r\nparam x_limit >= 0\r\ncost c = -x"
    )]
    [InlineData(
        "CCV108",
        "var x in [0, infinity] cost x_limit = -x",
        "var x in [0, x_limit2]\nparam x_limit2 >= 0 cost x_limit = -x"
    )]
    [InlineData("CCV108", "cost c = -x var x integer", "cost c = -x var x integer <= x_limit\nparam x_limit >= 0")]
    [InlineData("CCV108", "var x\ncost c = x", "var x >= 0\ncost c = x")]
    [InlineData("CCV106", "var x <= 4\ncost c = sqrt(x)", "var x <= 4 >= 0\ncost c = sqrt(x)")]
    public async Task A_bound_is_added(string id, string before, string after) =>
        Assert.Equal(after, await Fix(id, before));

    [Theory]
    [InlineData("CCV108", "var x <= -1\ncost c = x")]
    [InlineData("CCV106", "var x in [0, 1]\ncost c = log(x)")]
    public async Task No_fix_is_offered_where_zero_is_no_answer(string id, string model) =>
        Assert.Empty(await Editor.Offers(id, ("model.concave", model)));

    private static async Task<string> Fix(string id, string model) =>
        (await Editor.Fix(id, ("model.concave", model))).Files[0].Text;
}
