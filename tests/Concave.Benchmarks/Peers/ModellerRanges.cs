using Concave.Data;
using Concave.Engines.General;
using Concave.Functions;
using Concave.Problems;

namespace Concave.Benchmarks.Peers;

/// <summary>
/// The range of each term's argument that SCIP is told, which is also the big M of a set-up charge. Mostly it is what
/// our engine derives. Where the constraints bound nothing, SCIP gets the limit that a modeller would know.
/// </summary>
internal static class ModellerRanges
{
    public static IEnumerable<Interval> Of(string model, DataSet data, Problem problem) =>
        Path.GetFileNameWithoutExtension(model) switch
        {
            "pipelines" => Enumerable.Repeat(OfPipe(data), problem.Terms.Count),
            "placement" => Enumerable.Repeat(OfDelay(data), problem.Terms.Count),
            _ when problem.Flows.Count > 0 => OfLoads(problem),
            _ => ArgumentRanges.Derive(problem).Select(argument => argument.Range),
        };

    /// <summary>Some optimal plan has no cycle, and so no pipe carries more than the whole demand.</summary>
    private static Interval OfPipe(DataSet data)
    {
        var nodes = data.Tables[0];
        var demands = nodes.Columns[2];
        return new(0, demands.Sum());
    }

    /// <summary>A stage's wait less its promise. No stage needs to wait for longer than the latest promise.</summary>
    private static Interval OfDelay(DataSet data)
    {
        var stages = data.Tables[0];
        var latest = stages.Columns[3].Max();
        return new(-latest, latest);
    }

    /// <summary>
    /// The range of each term, which must be a cost of one edge's load: up to the whole volume, or the edge's capacity.
    /// </summary>
    private static IEnumerable<Interval> OfLoads(Problem problem)
    {
        var most = new Dictionary<int, double>();
        foreach (var flow in problem.Flows)
        {
            var volume = flow.Demands.Sum(demand => demand.Volume);
            foreach (var load in Enumerable.Range(flow.Loads.Start, flow.Edges.Length))
            {
                most[load] = Math.Min(volume, problem.Bounds[load].High);
            }
        }

        foreach (var (row, range) in problem.RowRanges.Index())
        {
            if (
                problem.Rows.Variables(row) is [var load]
                && problem.Rows.Coefficients(row) is [1]
                && most.TryGetValue(load, out var high)
            )
            {
                most[load] = Math.Min(high, range.High);
            }
        }

        return Enumerable.Range(0, problem.Terms.Count).Select(Range);

        Interval Range(int term) =>
            problem.Arguments.Variables(term) is [var load] && most.TryGetValue(load, out var high)
                ? new(0, high)
                : throw new NotSupportedException(
                    "Beside a flow, the benchmark gives SCIP only costs of single loads."
                );
    }
}
