using System.Diagnostics;
using Concave.Cli.Hosting;
using Concave.Tests.Support;

namespace Concave.Tests.Cli;

public sealed class OutOfMemoryTests(Deployment deployment) : IClassFixture<Deployment>
{
    private const string Assignment = """
        model Assignment
        param n: int default 1500
        var x[i in 1..n, j in 1..n] in [0, 10]
        cost size[i in 1..n] = sqrt(sum(x[i, j] for j in 1..n))
        cost distance[i in 1..n, j in 1..n] = abs(i - j) * x[i, j]
        constraint need[j in 1..n]: sum(x[i, j] for i in 1..n) >= 3
        """;

    private static readonly string Hump = Repository.Path("tests", "Concave.Tests", "Cases", "hump.concave");

    [Theory]
    [InlineData(8)]
    [InlineData(17)]
    [InlineData(32)]
    public void A_problem_too_large_to_build_is_an_error(int megabytes)
    {
        using var folder = new TempFolder(("model.concave", Assignment));
        AssertOutOfMemory(WithHeap(megabytes, deployment.Command("solve", folder["model.concave"], "--json")));
    }

    [Fact]
    public void Data_too_large_to_read_is_an_error()
    {
        var rows = Enumerable.Range(0, 500_000).Select(row => $"lane{row}");
        using var folder = new TempFolder(
            ("model.concave", "table Lanes(key name)\nvar x in [0, 1]\ncost c[l in Lanes] = x"),
            ("Lanes.csv", string.Join('\n', rows.Prepend("name")))
        );
        AssertOutOfMemory(WithHeap(16, deployment.Command("check", folder["model.concave"], "--data", folder.Path)));
    }

    [Fact]
    public void Running_out_where_nothing_catches_it_is_an_error()
    {
        const string Hook = """
            public static void Initialize() => AppDomain.CurrentDomain.ProcessExit += (_, _) =>
            {
                var hoarder = new Thread(() => { for (object[] all = []; ; all = [all, new byte[100]]) { } });
                hoarder.Start();
                hoarder.Join();
            };
            """;
        AssertOutOfMemory(WithHeap(16, deployment.HookedCommand(Hook, "check", Hump)));
    }

    [SkippableFact]
    public void A_failed_allocation_in_native_code_is_an_error()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Only the C++ runtime of Linux is watched.");
        const string Hook = """
            [DllImport("libstdc++.so.6", EntryPoint = "_Znwm")] private static extern nint New(long bytes);
            public static void Initialize() => AppDomain.CurrentDomain.ProcessExit += (_, _) => New(1L << 60);
            """;
        AssertOutOfMemory(deployment.HookedCommand(Hook, "check", Hump));
    }

    [Fact]
    public void A_program_can_catch_an_engine_running_out_and_solve_again()
    {
        const string Source = """
            using Concave;

            Greedy.Caller = Environment.CurrentManagedThreadId;
            try
            {
                new Greedy().Solve();
            }
            catch (OutOfMemoryException)
            {
                Greedy.IsHungry = false;
                Console.Write(new Greedy().Solve().Objective);
            }

            [ConcaveModel]
            public sealed partial class Greedy
            {
                public static int Caller;
                public static bool IsHungry = true;

                [Variable(Min = 4, Max = 9)] private partial double X { get; }

                [Cost] private double Total => Root(X);

                [Concave]
                private static double Root(double x)
                {
                    var isOnEngineThread = Environment.CurrentManagedThreadId != Caller;
                    var scratch = new byte[IsHungry && isOnEngineThread ? 1 << 30 : 1 << 10];
                    GC.KeepAlive(scratch);
                    return Math.Sqrt(x);
                }
            }
            """;
        var run = Programs.Run(WithHeap(32, deployment.UserProgram(model: null, Source)));
        Assert.Equal("2", run.Out + run.Error);
    }

    [Fact]
    public void The_cause_is_found_inside_another_error()
    {
        var exhausted = new InsufficientMemoryException();
        Assert.True(OutOfMemory.IsBehind(new TaskSchedulerException(exhausted)));
        Assert.True(OutOfMemory.IsBehind(new ModelException("The workbook is damaged.", exhausted)));
        Assert.False(OutOfMemory.IsBehind(new ModelException("The workbook is damaged.", new IOException())));
    }

    private static ProcessStartInfo WithHeap(int megabytes, ProcessStartInfo start)
    {
        start.Environment["DOTNET_GCHeapHardLimit"] = $"{megabytes << 20:x}";
        return start;
    }

    private static void AssertOutOfMemory(ProcessStartInfo start)
    {
        var run = Programs.Run(start);
        Assert.Equal(OutOfMemory.Message, run.Error.TrimEnd());
        Assert.Equal(1, run.ExitCode);
    }
}
