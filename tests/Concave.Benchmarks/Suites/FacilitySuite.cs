using Concave.Benchmarks.Instances;
using Concave.Benchmarks.Measuring;
using Concave.Benchmarks.Storing;
using Concave.Benchmarks.Writing;

namespace Concave.Benchmarks.Suites;

/// <summary>
/// The facility engine beside SCIP, the general engine and the strong MIP, and the ratios that Byrka's algorithm
/// reaches.
/// </summary>
internal static class FacilitySuite
{
    private const double Gap = 0.001;

    // Published optima have about nine digits.
    private const double Proof = 1e-9;

    // The larger sizes are for the facility engine alone.
    private const int MostSitesCompared = 50;

    public static Exhibit[] Declare(PublicData data) => [Depots(), Approximation(), Classical(data)];

    private static Table Depots()
    {
        var table = new Table(
            "facility",
            "Sites x customers",
            "Facility engine, by seed",
            "Longest run, with reading",
            "Peak memory",
            "General engine, seed 1",
            "SCIP, seed 1",
            "SCIP / Concave"
        );
        foreach (var (sites, customers) in new[] { (25, 100), (50, 200), (200, 2000), (500, 5000) })
        {
            var cases = Case.Seeded($"depots {sites}x{customers}", seed => Families.Depots(sites, customers, seed));
            var ours = Solver.Auto.On(cases, Gap);
            var compared = cases.Take(sites <= MostSitesCompared ? 1 : 0).ToList();
            var scip = Solver.Scip.On(compared, Gap);
            table.Add(
                $"{sites}x{customers}",
                Cell.Outcomes(ours),
                Cell.Largest(ours, Figure.Wall, "F1", " s"),
                Cell.PeakMemory(ours),
                Cell.Outcomes(Solver.General.On(compared, Gap)),
                Cell.Outcomes(scip),
                Cell.MeanRatio(scip, ours, "F0")
            );
        }

        return table;
    }

    private static Table Approximation()
    {
        var table = new Table("byrka", "Byrka's algorithm", "Cost over the proven bound, by seed", "Longest run");
        foreach (var (sites, customers) in new[] { (10, 30), (25, 100), (50, 200) })
        {
            // Rates are left unrounded, so that they are metric.
            var cases = Case.Seeded($"byrka {sites}x{customers}", seed =>
                Families.Depots(sites, customers, seed, decimals: 15)
            );
            var byrka = Solver.Engine("byrka").On(cases, gap: 0);
            var exact = Solver.Auto.On(cases, gap: 1e-6);
            table.Add(
                $"{sites}x{customers}",
                Cell.Ratios(byrka, Figure.Plan, exact, Figure.Bound),
                Cell.Largest(byrka, Figure.Seconds, "F1", " s")
            );
        }

        return table;
    }

    private static Table Classical(PublicData data)
    {
        var table = new Table("ufl", "Instance", "Published optimum", "Facility engine", "Strong MIP on SCIP");
        foreach (var subject in data.Cases(PublicSet.Ufl))
        {
            table.Add(
                subject.ShortName,
                Cell.Number(Solver.Published.On(subject), Figure.Plan, "R"),
                Cell.Outcomes(Solver.Auto.On(subject, Proof)),
                Cell.Outcomes(Solver.Job("strong-mip", Role.Peer).On(subject, Proof))
            );
        }

        return table;
    }
}
