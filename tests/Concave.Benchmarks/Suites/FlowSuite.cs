using Concave.Benchmarks.Instances;

namespace Concave.Benchmarks.Suites;

/// <summary>
/// The flow engine on the paper's table, on a network ten times its size, and on SteinLib and SNDlib.
/// </summary>
internal static class FlowSuite
{
    private const double Gap = 0.001;
    private const int Seeds = 3;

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

    public static void Run(Arguments arguments)
    {
        Markdown.Header("Nodes, edges", "Moderate, by seed", "The paper", "Strong, by seed", "The paper");
        var sizes = Paper.Where(size => arguments.Includes($"table {size.Nodes}x{size.Edges}"));
        foreach (var (nodes, edges, moderate, strong) in sizes)
        {
            Markdown.Row(
                $"{nodes}, {edges}",
                BySeed(nodes, edges, isStrong: false),
                moderate,
                BySeed(nodes, edges, isStrong: true),
                strong
            );
        }

        Markdown.Header("Network", "Engine", "Gap asked", "Result", "Peak memory");
        foreach (var isStrong in new[] { false, true })
        {
            Single(10, 30, isStrong, Gap, "general", arguments);
            Single(80, 1580, isStrong, 0.01, "auto", arguments);
            Single(250, 750, isStrong, Gap, "auto", arguments);
        }

        var steiner = Published
            .Files(arguments, "steiner")
            .ConvertAll(file =>
            {
                using var instance = Networks.Steiner(file.Path);
                var attempt = Attempt.Concave(instance, 0);
                var optimum = Published.Figures(file)[0];
                attempt.CheckAgainst(optimum, optimum, file.Name);
                return $"{file.Name} {attempt}";
            });
        Console.WriteLine($"\nSteinLib, to the published optimum with proof: {string.Join(", ", steiner)}");

        var sndlib = Published
            .Files(arguments, "sndlib")
            .ConvertAll(file =>
            {
                using var instance = Networks.Sndlib(file.Path);
                return $"{file.Name} {Attempt.Concave(instance, 0.005)}";
            });
        Console.WriteLine($"\nSNDlib, to 0.5%: {string.Join(", ", sndlib)}");
    }

    private static string BySeed(int nodes, int edges, bool isStrong) =>
        string.Join(
            ", ",
            Enumerable
                .Range(1, Seeds)
                .Select(seed =>
                {
                    using var instance = Networks.Random(nodes, edges, isStrong, seed);
                    return Attempt.Concave(instance, Gap);
                })
        );

    private static void Single(int nodes, int edges, bool isStrong, double gap, string engine, Arguments arguments)
    {
        if (arguments.Includes($"single {nodes}x{edges}") && (arguments.WithPeers || engine == "auto"))
        {
            var attempts = Enumerable
                .Range(1, gap > Gap ? Seeds : 1)
                .Select(seed =>
                {
                    using var instance = Networks.Random(nodes, edges, isStrong, seed);
                    return Attempt.Concave(instance, gap, "--engine", engine);
                })
                .ToList();
            Markdown.Row(
                $"{nodes}, {edges}, {(isStrong ? "strong" : "moderate")}",
                attempts[0].Measurement.Json.GetProperty("engine").GetString()!,
                Attempt.Percent(gap),
                string.Join(", ", attempts),
                $"{attempts.Max(attempt => attempt.Measurement.PeakMegabytes):F0} MB"
            );
        }
    }
}
