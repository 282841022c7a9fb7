using Concave.CompilerServices;
using Concave.Solving;

namespace Concave.Tests.Engines;

public class StoppingTests
{
    private readonly (Sketch Sketch, double Optimum) _long = KnownOptimumTests.LotSizing(600, 1);

    [Fact]
    public void Cancelling_keeps_the_best_plan_and_bound()
    {
        using var cancellation = new CancellationTokenSource();
        var watcher = new Watcher(progress => cancellation.CancelAfter(progress.Gap is null ? Timeout.Infinite : 0));
        var outcome = Dispatcher.Solve(_long.Sketch.Problem, new() { Gap = 0 }, watcher, cancellation.Token);
        Assert.Equal(SolveStatus.Stopped, outcome.Status);
        Assert.InRange(_long.Optimum, outcome.Bound, outcome.Cost + 1e-6);
        Assert.Equal(outcome.Cost, _long.Sketch.Problem.Cost(outcome.Values));
    }

    [Fact]
    public void A_time_limit_ends_the_search()
    {
        var outcome = Dispatcher.Solve(
            _long.Sketch.Problem,
            new() { Gap = 0, TimeLimit = TimeSpan.FromMilliseconds(300) },
            null,
            CancellationToken.None
        );
        Assert.True(outcome.Status is SolveStatus.Stopped or SolveStatus.Unknown);
        Assert.InRange(_long.Optimum, outcome.Bound, outcome.Cost + 1e-6);
    }

    [Fact]
    public void Stopping_before_the_start_proves_nothing()
    {
        var outcome = Dispatcher.Solve(_long.Sketch.Problem, new(), null, new CancellationToken(canceled: true));
        Assert.Equal((SolveStatus.Unknown, double.NegativeInfinity), (outcome.Status, outcome.Bound));
    }

    [Fact]
    public void Progress_is_in_the_users_sense()
    {
        var sketch = new Sketch();
        var seen = new List<SolveProgress>();
        sketch.Gain(Expr.Sqrt(sketch.Variable("x", 0, 16)));
        Dispatcher.Solve(sketch.Problem, new(), new Watcher(seen.Add), CancellationToken.None);
        Assert.Equal(4, seen[^1].Objective);
        Assert.All(seen, progress => Assert.True(progress.Bound >= 4));
    }

    private sealed class Watcher(Action<SolveProgress> see) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => see(value);
    }
}
