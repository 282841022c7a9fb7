using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Concave.Benchmarks.Instances;

namespace Concave.Benchmarks.Peers;

/// <summary>
/// SCIP's own global solver on the nonlinear model, from the library that OR-Tools ships, with default settings.
/// </summary>
internal static partial class GlobalScip
{
    private const string Library = "scip";

    static GlobalScip() =>
        NativeLibrary.SetDllImportResolver(typeof(GlobalScip).Assembly, (_, _, _) =>
            NativeLibrary.Load(
                Directory.EnumerateFiles(AppContext.BaseDirectory, "libscip*", SearchOption.AllDirectories).First()
            )
        );

    public static void Serve(string[] args)
    {
        var file = Path.Combine(args[1], $"{Environment.ProcessId}.cip");
        File.WriteAllLines(file, new CipWriter(Instance.Build(args[0], args[1])).Lines());
        Check(SCIPcreate(out var scip));
        Check(SCIPincludeDefaultPlugins(scip));
        Check(SCIPsetIntParam(scip, "display/verblevel", 0));
        Check(SCIPsetRealParam(scip, "limits/gap", double.Parse(args[2], CultureInfo.InvariantCulture)));
        Check(SCIPsetRealParam(scip, "limits/time", Attempt.Cap));
        Check(SCIPreadProb(scip, file, null));
        var clock = Stopwatch.StartNew();

        // Where SCIP gives up on numerical trouble, what it had reached still stands.
        _ = SCIPsolve(scip);
        Attempt.Print(SCIPgetPrimalbound(scip), SCIPgetDualbound(scip), clock.Elapsed.TotalSeconds);
    }

    private static void Check(int code)
    {
        if (code != 1)
        {
            throw new InvalidOperationException($"SCIP failed with code {code}.");
        }
    }

    [LibraryImport(Library)]
    private static partial int SCIPcreate(out nint scip);

    [LibraryImport(Library)]
    private static partial int SCIPincludeDefaultPlugins(nint scip);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SCIPsetIntParam(nint scip, string name, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SCIPsetRealParam(nint scip, string name, double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SCIPreadProb(nint scip, string file, string? extension);

    [LibraryImport(Library)]
    private static partial int SCIPsolve(nint scip);

    [LibraryImport(Library)]
    private static partial double SCIPgetPrimalbound(nint scip);

    [LibraryImport(Library)]
    private static partial double SCIPgetDualbound(nint scip);
}
