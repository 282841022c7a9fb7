using Concave.Problems;

namespace Concave.Tests.Mip;

public sealed class SafeNamesTests
{
    [Theory]
    [InlineData("ship[S1, C4]", "ship(S1,C4)")]
    [InlineData("ship[a+b: <c>\n]", "ship(a_b___c__)")]
    [InlineData("e12", "_e12")]
    [InlineData("End", "End_2")]
    public void Labels_stay_readable(string label, string name) => Assert.Equal(name, new SafeNames().Take(label));

    [Fact]
    public void Names_are_distinct_and_short()
    {
        string[] labels = ["a b", "a_b_2", "a-b", "a_b", "a_b_3", new('x', 300), new('x', 301)];
        var names = labels.Select(new SafeNames().Take).ToList();
        Assert.Distinct(names);
        Assert.All(names, name => Assert.InRange(name.Length, 1, 255));
    }
}
