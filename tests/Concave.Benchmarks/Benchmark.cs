using Concave.Benchmarks.Instances;
using Concave.Benchmarks.Measuring;
using Concave.Benchmarks.Storing;
using Concave.Benchmarks.Suites;
using Concave.Benchmarks.Writing;

namespace Concave.Benchmarks;

/// <summary>One run: it measures what was asked for, and keeps the results and the page in step.</summary>
internal sealed class Benchmark
{
    private const int Interrupted = 130;

    private readonly Arguments _arguments;
    private readonly Checkout _checkout;
    private readonly ResultStore _store;
    private readonly IReadOnlyList<Suite> _suites;

    public Benchmark(Arguments arguments, Checkout checkout)
    {
        _arguments = arguments;
        _checkout = checkout;
        _store = ResultStore.Parse(File.Exists(checkout.Results) ? File.ReadAllText(checkout.Results) : "");
        _suites = Catalogue.Declare(new PublicData(arguments.Data, _store.CaseNames));

        // The store holds no history, so a result goes when no table asks for it any more.
        _store.KeepOnly(_suites.SelectMany(suite => suite.Trials).Select(trial => trial.Key));
    }

    public string ResultsText() => _store.ToString();

    public string PageText() =>
        Page.Fill(File.ReadAllText(_checkout.Page), _suites.SelectMany(suite => suite.Exhibits), _store);

    /// <returns>The exit code.</returns>
    public int Run(CancellationToken interrupt)
    {
        // This also finds a missing marker before any time is spent.
        Save();
        if (_arguments.OnlyWritesTables)
        {
            return 0;
        }

        var trials = _suites
            .Where(suite => _arguments.IncludesSuite(suite.Name))
            .SelectMany(suite => suite.Trials)
            .Where(trial => _arguments.IncludesCase(trial.Case.Name))
            .ToList();
        if (_arguments.Data is null)
        {
            Console.WriteLine("The public instances are not run: --data names their folder.");
        }

        if (!trials.Exists(trial => trial.Case.Make is not null))
        {
            Console.Error.WriteLine("error: the suites, --only and --data leave no case to run.");
            return 2;
        }

        var runner = new Runner(_arguments, _store, Save);
        runner.Run(trials, interrupt);
        Print("More than 20% worse than the stored figure:", runner.Setbacks);
        Print("Failures:", runner.Failures);
        if (interrupt.IsCancellationRequested)
        {
            return Interrupted;
        }

        return runner.Failures.Count == 0 ? 0 : 1;
    }

    private static void Print(string heading, IReadOnlyList<string> lines)
    {
        if (lines.Count == 0)
        {
            return;
        }

        Console.WriteLine($"\n{heading}");
        foreach (var line in lines.Distinct())
        {
            Console.WriteLine($"  {line}");
        }
    }

    private void Save()
    {
        if (_arguments.Saves)
        {
            Checkout.Replace(_checkout.Results, ResultsText());
            Checkout.Replace(_checkout.Page, PageText());
        }
    }
}
