using Concave.Benchmarks;
using Concave.Benchmarks.Instances;
using Concave.Benchmarks.Measuring;
using Concave.Benchmarks.Storing;

namespace Concave.Tests.Benchmarks;

/// <summary>The benchmark's running and storing, with solvers that only give a set answer.</summary>
public class RunnerTests
{
    private readonly List<string> _runs = [];
    private string _saved = "";
    private string _data = "1";
    private Result _own = Result.OfAnswer(100, 100, 0).With(Figure.Seconds, 1);
    private Result _peer = Result.OfAnswer(110, 90, 0);

    private Case Subject => new("case", () => new Instance(null).Text("data", _data));

    private Trial Own => Fake("own", Role.Own, () => _own).On(Subject);

    private Trial Peer => Fake("peer", Role.Peer, () => _peer).On(Subject);

    [Fact]
    public void A_peer_is_run_once_and_concave_every_time()
    {
        Run([Peer, Own]);
        Run([Peer, Own]);
        Assert.Equal(["own", "peer", "own"], _runs);
    }

    [Fact]
    public void A_peer_runs_again_when_anything_that_it_depends_on_changes()
    {
        Run([Peer]);
        Run([Peer with { Gap = 0.5 }]);
        Run([Peer with { Cap = 1 }]);
        _data = "2";
        Run([Peer]);
        _saved = _saved.Replace(Runner.OrToolsVersion, "1.0.0", StringComparison.Ordinal);
        Run([Peer]);
        Run([Peer], "--fresh-peers");
        Assert.Equal(6, _runs.Count);
    }

    [Fact]
    public void Without_peers_a_result_for_other_data_is_kept_and_marked()
    {
        Run([Peer]);
        _data = "2";
        Run([Peer], "--no-peers");
        Assert.True(Stored(Peer)!.IsOutdated);

        _data = "1";
        Run([Peer]);
        Assert.False(Stored(Peer)!.IsOutdated);
        Assert.Single(_runs);
    }

    [Fact]
    public void An_interrupted_run_keeps_what_it_has()
    {
        Run([Own, Fake("next", Role.Own, () => throw new OperationCanceledException()).On(Subject), Peer]);
        Assert.NotNull(Stored(Own));
        Assert.Null(Stored(Peer));
    }

    [Fact]
    public void Figures_over_a_fifth_worse_are_listed()
    {
        Run([Own]);
        _own = _own.With(Figure.Seconds, 1.1);
        Assert.Empty(Run([Own]).Setbacks);

        _own = _own.With(Figure.Seconds, 1.5);
        Assert.Equal(["case, own: seconds 1.5, was 1.1"], Run([Own]).Setbacks);

        _own = Result.OfAnswer(101, 100, 0);
        Assert.Equal(["case, own: 1% left, was 1.50 s"], Run([Own]).Setbacks);
    }

    [Theory]
    [InlineData(false, 100, 110, 90, false)]
    [InlineData(false, 100, 99, 90, true)]
    [InlineData(false, -100, -100, -100, false)]
    [InlineData(false, -100, -90, -99, true)]
    [InlineData(true, 100, 90, 110, false)]
    [InlineData(true, 100, 101, 110, true)]
    [InlineData(true, -100, -110, -90, false)]
    [InlineData(true, -100, -110, -101, true)]
    public void An_optimum_is_checked_against_stored_and_published_answers(
        bool maximises,
        double optimum,
        double plan,
        double bound,
        bool contradicts
    )
    {
        _own = Result.OfAnswer(optimum, optimum, 0) with { Maximises = maximises };
        var published = Subject with { Known = Result.OfAnswer(plan, bound, 0) };
        Assert.Equal(contradicts, Run([Own with { Case = published }]).Failures.Any());

        _peer = published.Known with { Maximises = maximises };
        Assert.Equal(contradicts, Run([Peer]).Failures.Any());
        Assert.Equal(contradicts, Run([Own], "--no-peers").Failures.Any());
    }

    private Solver Fake(string name, Role role, Func<Result> answer) => new(name, role, (_, _, _) =>
        {
            _runs.Add(name);
            return answer();
        });

    private Result? Stored(Trial trial) => ResultStore.Parse(_saved).Find(trial.Key);

    private Runner Run(Trial[] trials, params string[] args)
    {
        var store = ResultStore.Parse(_saved);
        var runner = new Runner(Arguments.Parse(args)!, store, () => _saved = store.ToString());
        runner.Run(trials, CancellationToken.None);
        return runner;
    }
}
