using Concave.Benchmarks.Instances;
using Concave.Benchmarks.Processes;
using Concave.Benchmarks.Storing;
using Google.OrTools.LinearSolver;

namespace Concave.Benchmarks.Peers;

/// <summary>
/// The paper's method as it stands: its grid of tangents in its fixed-charge MIP, on SCIP. Half the gap goes to each.
/// </summary>
internal static class PaperGrid
{
    public static Result Serve(Request request)
    {
        var problem = Instance.Build(request.Model, request.Folder);
        var half = request.Gap / 2;
        var clock = ChildJobs.StartClock();

        // Demands are whole, so the paper's l = 1 applies.
        using var mip = FixedChargeMip.Of(
            problem,
            half,
            new()
            {
                Formulation = MipFormulation.Paper,
                Method = PieceMethod.Grid,
                SmallestAmount = 1,
            }
        );
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, half);
        mip.Solver.SetTimeLimit((long)Math.Max(1, (1000 * request.Cap) - clock.ElapsedMilliseconds));
        var hasPlan = mip.Solver.Solve(parameters) is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE;
        var plan = hasPlan ? mip.TrueObjective() : double.NaN;
        var bound = hasPlan ? mip.Solver.Objective().BestBound() / (1 + half) : double.NaN;
        return PeerAnswer.Of(request, plan, bound, clock);
    }
}
