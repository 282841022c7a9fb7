using Concave.Benchmarks.Instances;
using Concave.Benchmarks.Processes;
using Concave.Benchmarks.Storing;
using Google.OrTools.LinearSolver;

namespace Concave.Benchmarks.Peers;

/// <summary>
/// The textbook strong formulation of classical facility location, with <c>share ≤ open</c> for each lane, on SCIP.
/// </summary>
internal static class StrongMip
{
    public static Result Serve(Request request)
    {
        var tables = Instance.Read(request.Model, request.Folder).Data.Tables;
        var sites = tables[0];
        var customers = tables[1];
        var lanes = tables[2];
        using var solver = Solver.CreateSolver("SCIP");
        var open = solver.MakeBoolVarArray(sites.Count);
        var served = Enumerable.Range(0, customers.Count).Select(_ => solver.MakeConstraint(1, 1)).ToList();
        foreach (var (variable, opening) in open.Zip(sites.Columns[1]))
        {
            solver.Objective().SetCoefficient(variable, opening);
        }

        foreach (var (site, customer, rate) in lanes.Columns[0].Zip(lanes.Columns[1], lanes.Columns[2]))
        {
            var share = solver.MakeNumVar(0, 1, "");
            solver.Objective().SetCoefficient(share, rate);
            served[(int)customer].SetCoefficient(share, 1);
            solver.Add(share <= open[(int)site]);
        }

        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, request.Gap);
        solver.SetTimeLimit((long)(1000 * request.Cap));
        var clock = ChildJobs.StartClock();
        var hasPlan = solver.Solve(parameters) is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE;
        var plan = hasPlan ? solver.Objective().Value() : double.NaN;
        var bound = hasPlan ? solver.Objective().BestBound() : double.NaN;
        return PeerAnswer.Of(request, plan, bound, clock);
    }
}
