using Concave.Benchmarks.Instances;

namespace Concave.Benchmarks.Suites;

/// <summary>
/// The general engine beside SCIP on the nonlinear model, and beside the paper's grid, by time to a gap of 0.1%.
/// </summary>
internal static class GeneralSuite
{
    private const double Gap = 0.001;
    private const int Seeds = 3;

    private static readonly (string Name, Func<int, Instance> Make)[] Cases =
    [
        ("warehouses 25x100", seed => Families.Warehouses(25, 100, seed)),
        ("warehouses 50x200", seed => Families.Warehouses(50, 200, seed)),
        ("transport 8x12", seed => Families.Transport(8, 12, seed)),
        ("transport 15x30", seed => Families.Transport(15, 30, seed)),
        ("purchasing 12x40", seed => Families.Purchasing(12, 40, seed)),
        ("lotsizing 52", seed => Families.LotSizing(52, seed)),
        ("depots 25x100", seed => Families.Depots(25, 100, seed)),
    ];

    public static void Run(Arguments arguments)
    {
        Markdown.Header("Family", "Concave, by seed", "SCIP, by seed", "Paper's grid, seed 1", "SCIP / Concave");
        var ratios = new List<double>();
        foreach (var (name, make) in Cases.Where(family => arguments.Includes(family.Name)))
        {
            var instances = Enumerable.Range(1, Seeds).Select(make).ToList();
            var ours = instances.ConvertAll(instance => Attempt.Concave(instance, Gap, "--engine", "general"));
            var peers = arguments.WithPeers
                ? Attempt.Peers([("grid", instances[0]), .. instances.Select(instance => ("scip", instance))], Gap)
                : [];
            var ratio = ours.Zip(peers.Skip(1), (own, scip) =>
                {
                    own.CheckAgainst(scip.Objective, scip.Bound, name);
                    return scip.Seconds / own.Seconds;
                })
                .ToList();
            ratios.AddRange(ratio);
            Markdown.Row(
                name,
                string.Join(", ", ours),
                string.Join(", ", peers.Skip(1)),
                $"{peers.FirstOrDefault()}",
                Attempt.Ratio(ratio)
            );
            instances.ForEach(instance => instance.Dispose());
        }

        Markdown.Row("**Geometric mean**", "", "", "", $"**{Attempt.Ratio(ratios)}**");
    }
}
