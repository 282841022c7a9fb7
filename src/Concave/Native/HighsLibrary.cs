using System.Reflection;
using System.Runtime.InteropServices;

namespace Concave.Native;

/// <summary>Finds the HiGHS library that OR-Tools ships, whose file name differs by platform.</summary>
internal static class HighsLibrary
{
    /// <summary>The name that imports use.</summary>
    public const string Name = "highs";

    public static void Register() => NativeLibrary.SetDllImportResolver(typeof(HighsLibrary).Assembly, Resolve);

    private static nint Resolve(string name, Assembly assembly, DllImportSearchPath? searchPath)
    {
        if (name != Name || OperatingSystem.IsWindows())
        {
            return 0;
        }

        var file = OperatingSystem.IsMacOS() ? "libhighs.1.dylib" : "libhighs.so.1";
        return NativeLibrary.Load(file, assembly, searchPath);
    }
}
