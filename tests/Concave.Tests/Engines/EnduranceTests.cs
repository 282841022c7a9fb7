using System.Diagnostics;
using Concave.Problems;
using Concave.Solving;
using Concave.Tests.Support;

namespace Concave.Tests.Engines;

[CollectionDefinition(nameof(EnduranceTests), DisableParallelization = true)]
[Collection(nameof(EnduranceTests))]
public class EnduranceTests
{
    [Fact]
    public void A_thousand_solves_neither_crash_nor_grow_under_forced_collection_and_a_German_culture()
    {
        using var german = new Culture("de-DE");
        using var folder = new TempFolder();
        var problem = TextModel.Interpret(
            "var x in [0, 7.5] var y integer in [0, 9] var z zero or in [2, 5] cost c = setup(1.5, "
                + "x) + sqrt(x) + 2 * y^0.5 + 1.25 * z constraint need: x + y + z >= 10.5",
            folder.Path
        );
        using var done = new CancellationTokenSource();
        var collector = new Thread(() =>
        {
            while (!done.Token.WaitHandle.WaitOne(20))
            {
                GC.Collect(0);
            }
        });
        collector.Start();
        var warm = Solve(problem, 100);
        var after = Solve(problem, 1000);
        done.Cancel();
        collector.Join();

        // One leaked solver is 0.3 MB or more, so a leak at each solve would show as 300 MB.
        Assert.InRange(after - warm, long.MinValue, 60_000_000);
    }

    private static long Solve(Problem problem, int times)
    {
        var optimum = 1.5 + Math.Sqrt(7.5) + (2 * Math.Sqrt(3));
        for (var k = 0; k < times; k++)
        {
            Assert.Equal(optimum, Dispatcher.Solve(problem, new() { Gap = 1e-6 }, null, default).Cost, 1e-4);
            if (k % 10 == 0)
            {
                using var mip = FixedChargeMip.Of(problem, 0.1);
                mip.Solver.Solve();
                GC.Collect(0);
                Assert.InRange(mip.TrueObjective(), optimum - 1e-6, optimum * 1.1);
            }
        }

        GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        GC.WaitForPendingFinalizers();
        using var self = Process.GetCurrentProcess();
        return self.WorkingSet64;
    }
}
