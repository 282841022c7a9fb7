using System.Runtime.InteropServices;
using Concave.Problems;
using Google.OrTools.LinearSolver;

namespace Concave.Native;

/// <summary>A <see cref="NamedMip"/> loaded into SCIP through OR-Tools' linear solver.</summary>
internal sealed class OrToolsMip : IDisposable
{
    private readonly Solver _solver = ScipLibrary.CreateSolver();

    // Variables point into the solver without keeping it alive, and reading one after it is collected ends the process.
    private GCHandle _root;

    public OrToolsMip(NamedMip mip)
    {
        _root = GCHandle.Alloc(_solver);
        var objective = _solver.Objective();
        objective.SetOptimizationDirection(mip.Sense == ObjectiveSense.Maximize);
        objective.SetOffset(mip.Offset);
        Variables =
        [
            .. mip.Columns.Select(column =>
                _solver.MakeVar(column.Bounds.Low, column.Bounds.High, column.IsInteger, column.Name)
            ),
        ];
        Constraints = [.. mip.Rows.Select(row => _solver.MakeConstraint(row.Range.Low, row.Range.High, row.Name))];
        foreach (var (variable, column) in Variables.Zip(mip.Columns))
        {
            objective.SetCoefficient(variable, column.Objective);
        }

        foreach (var (row, constraint) in Constraints.Index())
        {
            for (var k = 0; k < mip.Matrix.Variables(row).Length; k++)
            {
                constraint.SetCoefficient(Variables[mip.Matrix.Variables(row)[k]], mip.Matrix.Coefficients(row)[k]);
            }
        }
    }

    public Solver Solver => WhileAlive(_solver);

    public Variable[] Variables => WhileAlive(field);

    public Constraint[] Constraints => WhileAlive(field);

    public void Dispose()
    {
        if (_root.IsAllocated)
        {
            _root.Free();
            _solver.Dispose();
        }
    }

    private T WhileAlive<T>(T handle) =>
        _root.IsAllocated ? handle : throw new ObjectDisposedException(nameof(FixedChargeMip));
}
