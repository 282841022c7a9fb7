using Concave.Benchmarks.Instances;
using Concave.Benchmarks.Measuring;
using Concave.Benchmarks.Writing;

namespace Concave.Benchmarks.Suites;

/// <summary>The default engine beside SCIP, on large cases that each have a gap and a time to aim for.</summary>
internal static class TargetsSuite
{
    public static Exhibit[] Declare()
    {
        var table = new Table("targets", "Family", "Gap asked", "Target", "Concave, by seed", "SCIP, by seed");
        Add("advertising 20000", seed => Families.Advertising(20_000, seed), gap: 0.001, target: "3 s");
        Add("transport 40x100", seed => Families.Transport(40, 100, seed), gap: 0.02, target: "60 s");
        return [table];

        void Add(string name, Func<int, Instance> make, double gap, string target)
        {
            var cases = Case.Seeded(name, make);
            table.Add(
                name,
                Format.Percent(gap),
                target,
                Cell.Outcomes(Solver.Auto.On(cases, gap)),
                Cell.Outcomes(Solver.Scip.On(cases, gap))
            );
        }
    }
}
