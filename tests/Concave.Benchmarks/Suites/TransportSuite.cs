using Concave.Benchmarks.Instances;
using Concave.Benchmarks.Measuring;
using Concave.Benchmarks.Storing;
using Concave.Benchmarks.Writing;

namespace Concave.Benchmarks.Suites;

/// <summary>
/// The transport engine on the instances of Contardo and Ngueveu, beside SCIP and beside their published runs of Gurobi
/// 12.
/// </summary>
internal static class TransportSuite
{
    // SCIP takes its full minute on nearly all, so it runs on the first few of each size.
    private const int ScipRuns = 2;

    public static Exhibit[] Declare(PublicData data)
    {
        var table = new Table(
            "transport",
            "Instance",
            "Gap asked",
            "Concave",
            "Its plan",
            "SCIP",
            "Published plan",
            "Published run (other hardware)"
        );
        foreach (var size in data.Cases(PublicSet.Transport).GroupBy(Plants))
        {
            var gap = size.Key < 20 ? 1e-4 : 5e-3;
            foreach (var (place, subject) in size.Index())
            {
                var ours = Solver.Auto.On(subject, gap);
                var published = Solver.Published.On(subject);
                table.Add(
                    subject.ShortName,
                    Format.Percent(gap),
                    Cell.Outcomes(ours),
                    Cell.Number(ours, Figure.Plan, "F3"),
                    place < ScipRuns ? Cell.Outcomes(Solver.Scip.On(subject, gap)) : "",
                    Cell.Number(published, Figure.Plan, "F3"),
                    Cell.Each([published], PublishedRun)
                );
            }
        }

        return [table];
    }

    private static double Plants(Case subject) => PublicData.Number(subject.ShortName.Split('_')[1]);

    private static string PublishedRun(Result run) =>
        run[Figure.Seconds] < 3600
            ? Format.Number(run[Figure.Seconds], "0.#", " s")
            : $"{Format.Percent(run[Figure.Gap], "0.#")} left after an hour";
}
