using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Concave.Engines.General.Plans;
using Concave.Linear.Dense;
using Concave.Numerics;
using Concave.Searching;

namespace Concave.Engines.General;

/// <summary>
/// A small solve spends half its time in compiling the engine, while its second thread is idle. So once in a process,
/// that thread compiles ahead, in about the order in which the code will be needed.
/// </summary>
internal static class WarmUp
{
    private const DynamicallyAccessedMemberTypes Methods =
        DynamicallyAccessedMemberTypes.PublicMethods | DynamicallyAccessedMemberTypes.NonPublicMethods;

    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static;

    private static int _isStarted;

    public static void Start()
    {
        if (RuntimeFeature.IsDynamicCodeCompiled && Interlocked.Exchange(ref _isStarted, 1) == 0)
        {
            Supervisor.Start(CompileAll);
        }
    }

    private static void CompileAll()
    {
        Compile(typeof(DenseTableau));
        Compile(typeof(DenseSimplex));
        Compile(typeof(DualProof));
        Compile(typeof(SumCuts));
        Compile(typeof(RowCuts));
        Compile(typeof(CutDraft));
        Compile(typeof(Cut));
        Compile(typeof(Relaxation));
        Compile(typeof(LocalSearch));
        Compile(typeof(Explorer));
        Compile(typeof(Branching));
        Compile(typeof(OpenBoxes));
        Compile(typeof(SplitRecords));
        Compile(typeof(Rota));
        Compile(typeof(NeighbourhoodSearch));
        Compile(typeof(Subproblem));
    }

    private static void Compile([DynamicallyAccessedMembers(Methods)] Type type)
    {
        foreach (var method in type.GetMethods(Declared))
        {
            if (!method.ContainsGenericParameters)
            {
                RuntimeHelpers.PrepareMethod(method.MethodHandle);
            }
        }
    }
}
