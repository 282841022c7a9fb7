using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Concave.Cli.Hosting;

/// <summary>Turns running out of memory into an error message and an exit code.</summary>
internal static class OutOfMemory
{
    public const string Message =
        "error: out of memory. Use a smaller model or less data, or give the program more memory: a larger machine, "
        + "or a higher limit where a container, ulimit or DOTNET_GCHeapHardLimit sets one.";

    // E_OUTOFMEMORY and ENOMEM.
    private const int RuntimeCode = unchecked((int)0x8007000E);
    private const int UnixCode = 12;

    private static readonly byte[] Line = Encoding.UTF8.GetBytes($"{Message}\n");

    private static bool _isExiting;

    /// <summary>Whether this is the cause of an error. Sorting, starting a task and loading a type wrap it.</summary>
    public static bool IsBehind(Exception? error) =>
        error switch
        {
            null => false,
            OutOfMemoryException or { HResult: RuntimeCode } => true,
            Win32Exception { NativeErrorCode: UnixCode } or IOException { HResult: UnixCode } =>
                !OperatingSystem.IsWindows(),
            _ => IsBehind(error.InnerException),
        };

    /// <summary>Covers what no catch can reach: other threads, a catch that itself fails, and native code.</summary>
    public static void ExitWhenUncaught()
    {
        // The way out is rehearsed now, since the first use of an import, a field or a method takes memory too.
        Marshal.PrelinkAll(OperatingSystem.IsWindows() ? typeof(CRuntime.Windows) : typeof(CRuntime.Unix));
        WriteError(Line.AsSpan(..0));
        ExitIfBehind(null);
        RuntimeHelpers.PrepareMethod(((Action)Exit).Method.MethodHandle);

        // Only the event hears of the main thread, and only the handler is called when the heap has no room at all.
        AppDomain.CurrentDomain.UnhandledException += (_, args) => ExitIfBehind(args.ExceptionObject as Exception);
        ExceptionHandling.SetUnhandledExceptionHandler(ExitIfBehind);
        FailedAllocation.OnUncaught(Exit);
    }

    /// <returns>False, which leaves any other error unhandled.</returns>
    private static bool ExitIfBehind(Exception? error)
    {
        if (IsBehind(error))
        {
            Exit();
        }

        return false;
    }

    // The console and an orderly exit both allocate, so this goes straight to the C runtime.
    private static void Exit()
    {
        // Threads tend to run out together, and only the first should say so. A lock would allocate.
        if (Interlocked.Exchange(ref _isExiting, true))
        {
            Thread.Sleep(Timeout.Infinite);
        }

        WriteError(Line);
        if (OperatingSystem.IsWindows())
        {
            CRuntime.Windows.ExitAtOnce(ExitCode.BadInput);
        }
        else
        {
            CRuntime.Unix.ExitAtOnce(ExitCode.BadInput);
        }
    }

    private static void WriteError(ReadOnlySpan<byte> text) =>
        _ = OperatingSystem.IsWindows()
            ? CRuntime.Windows.Write(CRuntime.StandardError, text, text.Length)
            : CRuntime.Unix.Write(CRuntime.StandardError, text, text.Length);
}
