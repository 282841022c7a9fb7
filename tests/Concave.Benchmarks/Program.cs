using System.Runtime.InteropServices;
using Concave.Benchmarks;
using Concave.Benchmarks.Processes;
using Concave.Benchmarks.Suites;

if (args is [ChildProcess.Flag, var job, .. var rest])
{
    ChildJobs.Serve(job, rest);
}

if (Arguments.Parse(args) is not { } arguments || arguments.Suites.Except(Catalogue.Names).Any())
{
    Console.Error.WriteLine($"usage: Concave.Benchmarks [{string.Join("|", Catalogue.Names)}]... [options]");
    Console.Error.WriteLine("With no suite, all run.");
    Console.Error.WriteLine(Arguments.Options);
    return 2;
}

if (arguments.Data is not null && !Directory.Exists(arguments.Data))
{
    Console.Error.WriteLine($"error: there is no folder '{arguments.Data}'.");
    return 2;
}

// An interrupted run ends its children, deletes their data and still gives its summary.
using var interrupt = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTermination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
try
{
    return new Benchmark(arguments, Checkout.Find()).Run(interrupt.Token);
}
catch (InvalidDataException error)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return 1;
}

void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}
