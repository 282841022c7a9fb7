using Google.OrTools.LinearSolver;

namespace Concave.Native;

/// <summary>Reaches SCIP through OR-Tools, which loads its own native libraries at the first call.</summary>
internal static class ScipLibrary
{
    private const string Name = "SCIP";

    private static volatile bool _isLoaded;

    public static string FileName { get; } = $"google-ortools-native.{PlatformExtension()}";

    /// <exception cref="DllNotFoundException">A library does not load. The message gives the likely cause.</exception>
    public static Solver CreateSolver()
    {
        try
        {
            if (!_isLoaded)
            {
                // It needs about a hundred libraries, all in its own folder.
                NativeFiles.RefuseTruncated(FileName, pattern: "*.so*");
            }

            var solver = Solver.CreateSolver(Name);
            _isLoaded = true;
            return solver ?? throw new PlatformNotSupportedException("This build of OR-Tools has no SCIP solver.");
        }
        catch (Exception error) when (LoadFailure.IsBehind(error))
        {
            throw LoadFailure.Explain(Name, FileName, error);
        }
    }

    private static string PlatformExtension()
    {
        if (OperatingSystem.IsWindows())
        {
            return "dll";
        }

        return OperatingSystem.IsMacOS() ? "dylib" : "so";
    }
}
