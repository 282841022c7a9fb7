using Concave.Benchmarks.Instances;
using Concave.Benchmarks.Measuring;
using Concave.Benchmarks.Storing;
using Concave.Benchmarks.Writing;

namespace Concave.Benchmarks.Suites;

/// <summary>
/// Sites with capacities, single sourcing and pooled stock, beside SCIP and beside HiGHS on the strong MIP.
/// </summary>
internal static class SitesSuite
{
    private static readonly Solver Highs = Solver.Job("strong-sites", Role.Peer);

    // The peers take their whole minute on each of the large instances, so they run on the first of each kind.
    private static readonly string[] LargeCompared = ["capa-8000", "capc-5000", "yang01", "yang11"];

    public static Exhibit[] Declare(PublicData data) => [Seeded(), Published(data)];

    private static Table Seeded()
    {
        var table = new Table(
            "sites",
            "Family",
            "Gap asked",
            "Concave, by seed",
            "Peak memory",
            "SCIP, seed 1",
            "HiGHS, seed 1"
        );
        Add("warehouses 100x1000", seed => Families.Warehouses(100, 1000, seed), gap: 0.001);
        Add("warehouses 200x2000", seed => Families.Warehouses(200, 2000, seed), gap: 0.002);
        Add("purchasing 120x400", seed => Families.Purchasing(120, 400, seed), gap: 0.005);
        Add("sourcing 30x150", seed => SiteFamilies.Sourcing(30, 150, seed), gap: 0.001);
        Add("sourcing 100x1000", seed => SiteFamilies.Sourcing(100, 1000, seed), gap: 0.005);
        Add("inventory 50x150", seed => SiteFamilies.Inventory(50, 150, seed), gap: 0.001);
        Add("inventory 150x1000", seed => SiteFamilies.Inventory(150, 1000, seed), gap: 0.001);
        return table;

        void Add(string name, Func<int, Instance> make, double gap)
        {
            var cases = Case.Seeded(name, make);
            var ours = Solver.Auto.On(cases, gap);
            table.Add(
                name,
                Format.Percent(gap),
                Cell.Outcomes(ours),
                Cell.PeakMemory(ours),
                Cell.Outcomes(Solver.Scip.On(cases[0], gap)),
                Cell.Outcomes(Highs.On(cases[0], gap))
            );
        }
    }

    private static Table Published(PublicData data)
    {
        var table = new Table(
            "capacitated",
            "Instance",
            "Gap asked",
            "Published optimum",
            "Its plan",
            "Concave",
            "SCIP",
            "HiGHS"
        );
        foreach (var subject in data.CapacitatedCases().Concat(data.Cases(PublicSet.SingleSource)))
        {
            var isSmall = subject.ShortName.StartsWith("holmberg", StringComparison.Ordinal);
            var gap = subject.ShortName switch
            {
                _ when isSmall => 0.0001,
                ['y', ..] => 0.01,
                _ => 0.001,
            };
            Case[] compared = isSmall || LargeCompared.Contains(subject.ShortName) ? [subject] : [];
            var ours = Solver.Auto.On(subject, gap);
            table.Add(
                subject.ShortName,
                Format.Percent(gap),
                Cell.Plan(Solver.Published.On(subject)),
                Cell.Plan(ours),
                Cell.Outcomes(ours),
                Cell.Outcomes(Solver.Scip.On(compared, gap)),
                Cell.Outcomes(Highs.On(compared, gap))
            );
        }

        return table;
    }
}
