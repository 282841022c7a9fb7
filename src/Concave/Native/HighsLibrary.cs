using System.Reflection;
using System.Runtime.InteropServices;

namespace Concave.Native;

/// <summary>Finds the HiGHS library that OR-Tools ships, whose file name differs by platform.</summary>
internal static class HighsLibrary
{
    /// <summary>The name that imports use.</summary>
    public const string Name = "highs";

    private const string Solver = "HiGHS";

    private static nint _handle;

    public static string FileName { get; } = PlatformFileName();

    public static void Register() => NativeLibrary.SetDllImportResolver(typeof(HighsLibrary).Assembly, Resolve);

    /// <summary>Loads it, unless that has been done.</summary>
    /// <inheritdoc cref="Load" path="/exception"/>
    public static void Require()
    {
        if (_handle == 0)
        {
            _handle = Load();
        }
    }

    /// <exception cref="DllNotFoundException">It does not load. The message gives the likely cause.</exception>
    public static nint Load()
    {
        try
        {
            NativeFiles.RefuseTruncated(FileName, pattern: FileName);
            var library = NativeLibrary.Load(FileName, typeof(HighsLibrary).Assembly, searchPath: null);

            // Another library under this name would load, and fail only at its first call.
            NativeLibrary.GetExport(library, "Highs_create");
            return library;
        }
        catch (Exception error) when (LoadFailure.IsBehind(error))
        {
            throw LoadFailure.Explain(Solver, FileName, error);
        }
    }

    private static nint Resolve(string name, Assembly assembly, DllImportSearchPath? searchPath) =>
        name == Name ? Load() : 0;

    private static string PlatformFileName()
    {
        if (OperatingSystem.IsWindows())
        {
            return "highs.dll";
        }

        return OperatingSystem.IsMacOS() ? "libhighs.1.dylib" : "libhighs.so.1";
    }
}
