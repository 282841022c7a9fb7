using Concave.CompilerServices;
using Concave.Problems;
using Concave.Solving;

namespace Concave.Cli.Commands;

/// <summary>
/// A small solve spends most of its time in just-in-time compilation, and reading a model keeps only one core busy. So
/// another solves a toy problem meanwhile, which compiles the code that every solve goes through.
/// </summary>
internal sealed class Rehearsal : IDisposable
{
    private const int Sites = 4;
    private const int Customers = 6;

    private static int _hasRun;

    private readonly CancellationTokenSource _end = new();

    public Rehearsal(SolveOptions options)
    {
        if (options.Threads > 1 && Interlocked.Exchange(ref _hasRun, 1) == 0)
        {
            var end = _end.Token;
            Task.Run(() => Run(options.Engine, end), end);
        }
    }

    /// <summary>Gives the core back.</summary>
    public void Dispose()
    {
        _end.Cancel();
        _end.Dispose();
    }

    // Nothing waits for it, so its faults are dropped. The real solve meets any that matter.
    private static void Run(EngineChoice engine, CancellationToken end) =>
        Dispatcher.Solve(Toy(), new() { Engine = engine, Threads = 1 }, progress: null, end);

    private static Problem Toy()
    {
        var assembler = new ProblemAssembler();
        var lanes = assembler.AddVariables(
            "ship",
            Sites * Customers,
            _ => [],
            _ => new(0, double.PositiveInfinity, false, false)
        );
        Expr Ship(int site, int customer) => Expr.Of(lanes.Start + (site * Customers) + customer);
        assembler.AddConstraints(
            "served",
            Customers,
            _ => [],
            customer => Relation.Equal(Expr.Sum(Enumerable.Range(0, Sites), site => Ship(site, customer)), 1 + customer)
        );
        assembler.AddObjective(
            "running",
            TermKind.Cost,
            Sites,
            _ => [],
            site =>
            {
                var customers = Enumerable.Range(0, Customers).ToList();
                var load = Expr.Sum(customers, customer => Ship(site, customer));
                var haulage = Expr.Sum(customers, customer => (site + customer) % Sites * Ship(site, customer));
                return Expr.Setup(2, load) + (3 * Expr.Pow(load, 0.6)) + haulage;
            }
        );
        return assembler.Finish();
    }
}
