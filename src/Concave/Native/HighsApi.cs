using System.Runtime.InteropServices;

namespace Concave.Native;

/// <summary>
/// The C interface of the HiGHS library that OR-Tools ships. OR-Tools' own wrapper reports a false bound and has no
/// hot starts or callbacks.
/// </summary>
internal static unsafe partial class HighsApi
{
    public const int Error = -1;

    public const int SimplexInterrupt = 1;
    public const int MipImprovingSolution = 4;
    public const int MipInterrupt = 6;

    private const string Library = HighsLibrary.Name;

    static HighsApi() => HighsLibrary.Register();

    [LibraryImport(Library, EntryPoint = "Highs_create")]
    public static partial nint Create();

    [LibraryImport(Library, EntryPoint = "Highs_destroy")]
    public static partial void Destroy(nint solver);

    [LibraryImport(Library, EntryPoint = "Highs_run")]
    public static partial int Run(nint solver);

    [LibraryImport(Library, EntryPoint = "Highs_clearSolver")]
    public static partial int ClearSolver(nint solver);

    [LibraryImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static partial int GetModelStatus(nint solver);

    [LibraryImport(Library, EntryPoint = "Highs_getObjectiveValue")]
    public static partial double GetObjectiveValue(nint solver);

    [LibraryImport(Library, EntryPoint = "Highs_setBoolOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetBoolOptionValue(nint solver, string name, int value);

    [LibraryImport(Library, EntryPoint = "Highs_setIntOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetIntOptionValue(nint solver, string name, int value);

    [LibraryImport(Library, EntryPoint = "Highs_setDoubleOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetDoubleOptionValue(nint solver, string name, double value);

    [LibraryImport(Library, EntryPoint = "Highs_setStringOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetStringOptionValue(nint solver, string name, string value);

    [LibraryImport(Library, EntryPoint = "Highs_getDoubleInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetDoubleInfoValue(nint solver, string name, out double value);

    [LibraryImport(Library, EntryPoint = "Highs_getIntInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetIntInfoValue(nint solver, string name, out int value);

    [LibraryImport(Library, EntryPoint = "Highs_addVars")]
    public static partial int AddVars(nint solver, int count, ReadOnlySpan<double> lows, ReadOnlySpan<double> highs);

    [LibraryImport(Library, EntryPoint = "Highs_addRows")]
    public static partial int AddRows(
        nint solver,
        int count,
        ReadOnlySpan<double> lows,
        ReadOnlySpan<double> highs,
        int nonZeros,
        ReadOnlySpan<int> starts,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> values
    );

    [LibraryImport(Library, EntryPoint = "Highs_deleteRowsByMask")]
    public static partial int DeleteRowsByMask(nint solver, Span<int> mask);

    [LibraryImport(Library, EntryPoint = "Highs_changeColsIntegralityByRange")]
    public static partial int ChangeColsIntegralityByRange(nint solver, int first, int last, ReadOnlySpan<int> kinds);

    [LibraryImport(Library, EntryPoint = "Highs_changeColsCostByRange")]
    public static partial int ChangeColsCostByRange(nint solver, int first, int last, ReadOnlySpan<double> costs);

    [LibraryImport(Library, EntryPoint = "Highs_changeColsBoundsBySet")]
    public static partial int ChangeColsBoundsBySet(
        nint solver,
        int count,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> lows,
        ReadOnlySpan<double> highs
    );

    [LibraryImport(Library, EntryPoint = "Highs_changeRowsBoundsBySet")]
    public static partial int ChangeRowsBoundsBySet(
        nint solver,
        int count,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<double> lows,
        ReadOnlySpan<double> highs
    );

    [LibraryImport(Library, EntryPoint = "Highs_getSolution")]
    public static partial int GetSolution(
        nint solver,
        Span<double> values,
        Span<double> reducedCosts,
        Span<double> activities,
        Span<double> duals
    );

    [LibraryImport(Library, EntryPoint = "Highs_getBasis")]
    public static partial int GetBasis(nint solver, Span<int> columns, Span<int> rows);

    [LibraryImport(Library, EntryPoint = "Highs_getBasicVariables")]
    public static partial int GetBasicVariables(nint solver, Span<int> variables);

    [LibraryImport(Library, EntryPoint = "Highs_getBasisTransposeSolve")]
    public static partial int GetBasisTransposeSolve(
        nint solver,
        ReadOnlySpan<double> rightSide,
        Span<double> solution,
        int* nonZeros,
        int* places
    );

    [LibraryImport(Library, EntryPoint = "Highs_getDualRay")]
    public static partial int GetDualRay(nint solver, out int exists, Span<double> ray);

    [LibraryImport(Library, EntryPoint = "Highs_setCallback")]
    public static partial int SetCallback(
        nint solver,
        delegate* unmanaged<int, nint, nint, int*, nint, void> callback,
        nint state
    );

    [LibraryImport(Library, EntryPoint = "Highs_startCallback")]
    public static partial int StartCallback(nint solver, int kind);

    [LibraryImport(Library, EntryPoint = "Highs_getCallbackDataOutItem", StringMarshalling = StringMarshalling.Utf8)]
    public static partial void* GetCallbackDataOutItem(nint data, string name);
}
