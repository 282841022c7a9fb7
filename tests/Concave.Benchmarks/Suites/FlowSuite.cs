using Concave.Benchmarks.Instances;
using Concave.Benchmarks.Measuring;
using Concave.Benchmarks.Writing;

namespace Concave.Benchmarks.Suites;

/// <summary>
/// The flow engine on the paper's table, on a network ten times its size, and on SteinLib and SNDlib.
/// </summary>
internal static class FlowSuite
{
    private const double Gap = 0.001;

    // Tables 1 and 2 of Magnanti and Stratila (2012): sizes, and the time and overall gap for each cost structure.
    private static readonly (int Nodes, int Edges, string Moderate, string Strong)[] Paper =
    [
        (10, 30, "0.13 s, 1.41%", "0.19 s, 1.35%"),
        (20, 60, "3.17 s, 2.46%", "3.99 s, 2.07%"),
        (20, 95, "3.50 s, 2.21%", "5.37 s, 4.42%"),
        (30, 90, "18.5 s, 2.96%", "11.7 s, 2.20%"),
        (30, 215, "31.3 s, 3.19%", "21.1 s, 4.54%"),
        (40, 120, "83 s, 3.49%", "27.1 s, 3.22%"),
        (40, 390, "126 s, 4.28%", "71 s, 4.21%"),
        (50, 150, "225 s, 3.24%", "71 s, 4.46%"),
        (50, 610, "379 s, 4.13%", "168 s, 5.26%"),
        (60, 180, "525 s, 3.61%", "121 s, 4.30%"),
        (60, 885, "1,132 s, 4.68%", "359 s, 5.29%"),
        (70, 210, "1,004 s, 3.87%", "155 s, 4.81%"),
        (70, 1205, "2,358 s, 5.24%", "583 s, 6.03%"),
        (80, 240, "1,966 s, 3.84%", "265 s, 5.14%"),
        (80, 1580, "5,040 s, 6.29%", "950 s, 6.73%"),
    ];

    public static Exhibit[] Declare(PublicData data) =>
        [
            PaperTable(),
            Extremes(),
            List("steinlib", "SteinLib, to the published optimum with proof", data.Cases(PublicSet.Steiner), gap: 0),
            List("sndlib", "SNDlib, to 0.5%", data.Cases(PublicSet.Sndlib), gap: 0.005),
        ];

    private static Table PaperTable()
    {
        var table = new Table("flow", "Nodes, edges", "Moderate, by seed", "The paper", "Strong, by seed", "The paper");
        foreach (var (nodes, edges, moderate, strong) in Paper)
        {
            table.Add(
                $"{nodes}, {edges}",
                Cell.Outcomes(Solver.Auto.On(Cases("table", nodes, edges, isStrong: false), Gap)),
                moderate,
                Cell.Outcomes(Solver.Auto.On(Cases("table", nodes, edges, isStrong: true), Gap)),
                strong
            );
        }

        return table;
    }

    private static Table Extremes()
    {
        var table = new Table("flow-extremes", "Network", "Engine", "Gap asked", "Result", "Peak memory");
        foreach (var isStrong in new[] { false, true })
        {
            Add(10, 30, isStrong, Solver.General, Gap, seeds: 1);
            Add(80, 1580, isStrong, Solver.Auto, 0.01, seeds: 3);
            Add(250, 750, isStrong, Solver.Auto, Gap, seeds: 1);
        }

        return table;

        void Add(int nodes, int edges, bool isStrong, Solver solver, double gap, int seeds)
        {
            var trials = solver.On(Cases("single", nodes, edges, isStrong).Take(seeds), gap);
            table.Add(
                $"{nodes}, {edges}, {Costs(isStrong)}",
                Cell.Each([trials[0]], result => result.Engine ?? ""),
                Format.Percent(gap),
                Cell.Outcomes(trials),
                Cell.PeakMemory(trials)
            );
        }
    }

    private static Sentence List(string marker, string opening, List<Case> cases, double gap)
    {
        var sentence = new Sentence(marker, opening);
        foreach (var subject in cases)
        {
            sentence.Add(subject.ShortName, Cell.Outcomes(Solver.Auto.On(subject, gap)));
        }

        return sentence;
    }

    private static Case[] Cases(string group, int nodes, int edges, bool isStrong) =>
        Case.Seeded($"{group} {nodes}x{edges} {Costs(isStrong)}", seed =>
            Networks.Random(nodes, edges, isStrong, seed)
        );

    private static string Costs(bool isStrong) => isStrong ? "strong" : "moderate";
}
