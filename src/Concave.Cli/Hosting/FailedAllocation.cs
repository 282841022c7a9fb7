using System.Runtime.InteropServices;

namespace Concave.Cli.Hosting;

/// <summary>
/// Hears of a std::bad_alloc that a solver lets escape. On Linux a C++ exception cannot enter managed code, so the
/// C++ runtime calls its terminate handler, which by default aborts.
/// </summary>
internal static unsafe class FailedAllocation
{
    private static delegate* unmanaged<nint> _currentExceptionType;
    private static delegate* unmanaged<void> _formerHandler;
    private static nint _badAllocType;
    private static Action? _exit;

    /// <param name="exit">Ends the process, since the solver cannot go on.</param>
    public static void OnUncaught(Action exit)
    {
        if (
            !OperatingSystem.IsLinux()
            || !NativeLibrary.TryLoad("libstdc++.so.6", out var runtime)
            || !NativeLibrary.TryGetExport(runtime, "_ZSt13set_terminatePFvvE", out var setTerminate)
            || !NativeLibrary.TryGetExport(runtime, "__cxa_current_exception_type", out var currentExceptionType)
            || !NativeLibrary.TryGetExport(runtime, "_ZTISt9bad_alloc", out _badAllocType)
        )
        {
            return;
        }

        _exit = exit;
        _currentExceptionType = (delegate* unmanaged<nint>)currentExceptionType;

        // A first call compiles the handler while there is memory for that. With no exception, it does nothing.
        delegate* unmanaged<void> handler = &OnTerminate;
        handler();
        _formerHandler = (delegate* unmanaged<void>)((delegate* unmanaged<nint, nint>)setTerminate)((nint)handler);
    }

    [UnmanagedCallersOnly]
    private static void OnTerminate()
    {
        if (_currentExceptionType() == _badAllocType)
        {
            _exit?.Invoke();
        }

        if (_formerHandler is not null)
        {
            _formerHandler();
        }
    }
}
