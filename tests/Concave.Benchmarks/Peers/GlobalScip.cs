using System.Runtime.InteropServices;
using Concave.Benchmarks.Instances;
using Concave.Benchmarks.Processes;
using Concave.Benchmarks.Storing;
using Concave.Cli.Interpreting;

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

    public static Result Serve(Request request)
    {
        var (model, data) = Instance.Read(request.Model, request.Folder);
        var problem = Interpreter.Build(model, data);
        var ranges = ModellerRanges.Of(request.Model, data, problem);
        var file = Path.Combine(request.Folder, $"{Environment.ProcessId}.cip");
        File.WriteAllLines(file, new CipWriter(problem, ranges).Lines());
        Check(SCIPcreate(out var scip));
        Check(SCIPincludeDefaultPlugins(scip));
        Check(SCIPsetIntParam(scip, "display/verblevel", 0));
        Check(SCIPsetRealParam(scip, "limits/gap", request.Gap));
        Check(SCIPsetRealParam(scip, "limits/time", request.Cap));

        // SCIP would answer Ctrl-C with what it has so far, which would be stored as its result at the cap.
        Check(SCIPsetBoolParam(scip, "misc/catchctrlc", 0));
        Check(SCIPreadProb(scip, file, null));
        var clock = ChildJobs.StartClock();

        // Where SCIP gives up on numerical trouble, what it had reached still stands.
        _ = SCIPsolve(scip);
        var plan = problem.InUserSense(SCIPgetPrimalbound(scip));
        var bound = problem.InUserSense(SCIPgetDualbound(scip));
        return PeerAnswer.Of(request, plan, bound, clock) with { Maximises = problem.Sense == ObjectiveSense.Maximize };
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
    private static partial int SCIPsetBoolParam(nint scip, string name, uint value);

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
