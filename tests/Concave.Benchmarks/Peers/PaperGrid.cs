using System.Diagnostics;
using System.Globalization;
using Concave.Benchmarks.Instances;
using Google.OrTools.LinearSolver;

namespace Concave.Benchmarks.Peers;

/// <summary>
/// The paper's method as it stands: its grid of tangents in its fixed-charge MIP, on SCIP. Half the gap goes to each.
/// </summary>
internal static class PaperGrid
{
    public static void Serve(string[] args)
    {
        var problem = Instance.Build(args[0], args[1]);
        var half = double.Parse(args[2], CultureInfo.InvariantCulture) / 2;
        var clock = Stopwatch.StartNew();

        // On the largest of these programs, SCIP overruns its own time limit by minutes.
        using var watchdog = new Timer(
            _ =>
            {
                Attempt.Print(double.NaN, double.NaN, clock.Elapsed.TotalSeconds);
                ChildProcess.Exit();
            },
            null,
            TimeSpan.FromSeconds(Attempt.Cap + 5),
            Timeout.InfiniteTimeSpan
        );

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
        mip.Solver.SetTimeLimit((long)Math.Max(1, (1000 * Attempt.Cap) - clock.ElapsedMilliseconds));
        var hasPlan = mip.Solver.Solve(parameters) is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE;
        Attempt.Print(
            hasPlan ? mip.TrueObjective() : double.NaN,
            hasPlan ? mip.Solver.Objective().BestBound() / (1 + half) : double.NaN,
            clock.Elapsed.TotalSeconds
        );
    }
}
