using System.Runtime.InteropServices;
using System.Text;
using Concave.Cli;
using Concave.Cli.Hosting;

// The window cannot be measured once standard output is reserved.
var width = Console.IsOutputRedirected ? 0 : Console.WindowWidth;
var output = StandardOutput.Reserve();
OutOfMemory.ExitWhenUncaught();

// The first Ctrl-C stops the search and lets the best plan be printed. A second one ends the process.
using var interrupt = new CancellationTokenSource();
using var registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
});

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
Console.OutputEncoding = utf8;
var text = new StreamWriter(output, utf8) { AutoFlush = true };
var terminal = new Terminal(text, Console.Error, IsLive: !Console.IsErrorRedirected)
{
    OutBytes = output,
    Width = width > 0 ? width : Terminal.Unlimited,
};
return CommandLine.Run(args, terminal, interrupt.Token);
