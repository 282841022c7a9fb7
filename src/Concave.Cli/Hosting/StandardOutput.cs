namespace Concave.Cli.Hosting;

/// <summary>
/// Keeps standard output for the command's own result. HiGHS has a printf that no option silences, so descriptor 1 is
/// pointed at the null device. It is never pointed back: the C runtime may hold text until the process exits, and a
/// solver may still be winding down.
/// </summary>
internal static class StandardOutput
{
    /// <summary>Gives the only way left to the real standard output. Console.Out must not be used.</summary>
    public static Stream Reserve() => OperatingSystem.IsWindows() ? ReserveOnWindows() : ReserveOnUnix();

    private static Stream ReserveOnUnix()
    {
        // The stream holds a duplicate of the descriptor, which the redirection leaves alone.
        var output = Console.OpenStandardOutput();
        try
        {
            using var nowhere = File.OpenHandle("/dev/null", FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            _ = CRuntime.Unix.Redirect((int)nowhere.DangerousGetHandle(), CRuntime.StandardOutput);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // In a sandbox with no null device, a rare stray line is better than no answer.
        }

        return output;
    }

    private static Stream ReserveOnWindows()
    {
        // The redirection closes the process's handle, so .NET is given a duplicate in its place.
        var duplicate = CRuntime.Windows.Duplicate(CRuntime.StandardOutput);
        var nowhere = CRuntime.Windows.Open("NUL", CRuntime.Windows.WriteOnly);
        if (duplicate >= 0 && nowhere >= 0)
        {
            var handle = CRuntime.Windows.HandleOf(duplicate);
            _ = CRuntime.Windows.Redirect(nowhere, CRuntime.StandardOutput);
            _ = CRuntime.Windows.SetStandardHandle(CRuntime.Windows.StandardOutputHandle, handle);
        }

        return Console.OpenStandardOutput();
    }
}
