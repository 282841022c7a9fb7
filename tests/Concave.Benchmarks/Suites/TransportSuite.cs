using Concave.Benchmarks.Instances;

namespace Concave.Benchmarks.Suites;

/// <summary>
/// The transport engine on the instances of Contardo and Ngueveu, beside SCIP and beside their published runs of Gurobi
/// 12.
/// </summary>
internal static class TransportSuite
{
    // SCIP takes its full minute on nearly all, so it runs on the first few of each size.
    private const int PeerRuns = 2;

    public static void Run(Arguments arguments)
    {
        Markdown.Header(
            "Instance",
            "Gap asked",
            "Concave",
            "Its plan",
            "SCIP",
            "Published plan",
            "Published run (other hardware)"
        );
        var sizes = Published.Files(arguments, "transport").GroupBy(file => Published.Number(file.Name.Split('_')[1]));
        foreach (var size in sizes)
        {
            var gap = size.Key < 20 ? 1e-4 : 5e-3;
            var instances = size.Select(file => Read(file.Path)).ToList();
            var scip = Attempt.Peers(
                instances.Take(arguments.WithPeers ? PeerRuns : 0).Select(instance => ("scip", instance)),
                gap
            );
            foreach (var (k, file) in size.Index())
            {
                var ours = Attempt.Concave(instances[k], gap);
                var figures = Published.Figures(file);
                var bound = figures[0];
                var best = figures[1];
                var seconds = figures[2];
                ours.CheckAgainst(best, bound, file.Name);
                var published =
                    seconds < 3600 ? $"{seconds:0.#} s" : $"{100 * ((best / bound) - 1):0.#}% left after an hour";
                Markdown.Row(
                    file.Name,
                    Attempt.Percent(gap),
                    $"{ours}",
                    $"{ours.Objective:F3}",
                    $"{scip.ElementAtOrDefault(k)}",
                    $"{best:F3}",
                    published
                );
                instances[k].Dispose();
            }
        }
    }

    /// <summary>
    /// A lane with the cost c between a supply a and a demand b costs <c>c * sqrt(x / min(a, b))</c>.
    /// </summary>
    private static Instance Read(string path)
    {
        var lines = File.ReadLines(path).Select(Published.Words).ToList();
        Dictionary<string, double> Amounts(string kind) =>
            lines
                .Where(words => words is [var first, _, _] && first == kind)
                .ToDictionary(words => words[1], words => Published.Number(words[2]));
        var supplies = Amounts("cap");
        var demands = Amounts("dem");
        return new Instance("transport")
            .Table("Plants", "name,supply", supplies.Select(plant => $"{plant.Key},{plant.Value}"))
            .Table("Markets", "name,demand", demands.Select(market => $"{market.Key},{market.Value}"))
            .Table(
                "Lanes",
                "plant,market,scale",
                lines
                    .Where(words => words is ["cost", _, _, _])
                    .Select(words =>
                    {
                        var mostShipped = Math.Min(supplies[words[1]], demands[words[2]]);
                        return $"{words[1]},{words[2]},{Published.Number(words[3]) / Math.Sqrt(mostShipped)}";
                    })
            );
    }
}
