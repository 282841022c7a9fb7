using Concave.Benchmarks.Instances;
using Concave.Benchmarks.Measuring;
using Concave.Benchmarks.Writing;

namespace Concave.Benchmarks.Suites;

/// <summary>
/// The general engine beside SCIP on the nonlinear model, the paper's grid and the default engine, by time to a gap of
/// 0.1%.
/// </summary>
internal static class GeneralSuite
{
    private const double Gap = 0.001;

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

    public static Exhibit[] Declare()
    {
        var table = new Table(
            "general",
            "Family",
            "Concave, by seed",
            "SCIP, by seed",
            "Paper's grid, seed 1",
            "SCIP / Concave",
            "Default engine, by seed",
            "Worst default / general"
        );
        var all = new List<Case>();
        foreach (var (name, make) in Cases)
        {
            var cases = Case.Seeded(name, make);
            var general = Solver.General.On(cases, Gap);
            var scip = Solver.Scip.On(cases, Gap);
            var auto = Solver.Auto.On(cases, Gap);
            table.Add(
                name,
                Cell.Outcomes(general),
                Cell.Outcomes(scip),
                Cell.Outcomes(Solver.Job("grid", Role.Peer).On(cases[0], Gap)),
                Cell.MeanRatio(scip, general),
                Cell.Outcomes(auto),
                Cell.WorstRatio(auto, general)
            );
            all.AddRange(cases);
        }

        var mean = Cell.MeanRatio(Solver.Scip.On(all, Gap), Solver.General.On(all, Gap));
        var worst = Cell.WorstRatio(Solver.Auto.On(all, Gap), Solver.General.On(all, Gap));
        table.Add("**Geometric mean, and worst**", "", "", "", mean.Bold(), "", worst.Bold());
        return [table];
    }
}
