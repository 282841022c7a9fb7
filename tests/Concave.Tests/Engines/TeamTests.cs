using Concave.Engines.Lagrangian;

namespace Concave.Tests.Engines;

public sealed class TeamTests
{
    [Fact]
    public void A_failure_reaches_the_caller_and_ends_the_loop()
    {
        using var team = new Team(4);
        var calls = 0;
        Assert.Throws<InsufficientMemoryException>(() => team.For(1000, (_, _) =>
            {
                Interlocked.Increment(ref calls);
                throw new InsufficientMemoryException();
            }));
        Assert.InRange(calls, 1, team.Size);

        var sum = 0;
        team.For(100, (item, _) => Interlocked.Add(ref sum, item));
        Assert.Equal(4950, sum);
    }
}
