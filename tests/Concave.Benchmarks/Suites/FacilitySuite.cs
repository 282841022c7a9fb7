using System.IO.Compression;
using Concave.Benchmarks.Instances;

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

    public static void Run(Arguments arguments)
    {
        Markdown.Header(
            "Sites x customers",
            "Facility engine, by seed",
            "Longest run, with reading",
            "Peak memory",
            "General engine, seed 1",
            "SCIP, seed 1",
            "SCIP / Concave"
        );
        var sizes = new (int Sites, int Customers)[] { (25, 100), (50, 200), (200, 2000), (500, 5000) }
            .Where(size => arguments.Includes($"depots {size.Sites}x{size.Customers}"))
            .ToList();
        var small = sizes
            .Where(size => arguments.WithPeers && size.Sites <= 50)
            .Select(size => Families.Depots(size.Sites, size.Customers, seed: 1))
            .ToList();
        var scip = Attempt.Peers(small.Select(instance => ("scip", instance)), Gap);
        foreach (var (k, (sites, customers)) in sizes.Index())
        {
            var ours = Enumerable
                .Range(1, 3)
                .Select(seed =>
                {
                    using var instance = Families.Depots(sites, customers, seed);
                    return Attempt.Concave(instance, Gap);
                })
                .ToList();
            string[] peers =
                k < small.Count
                    ?
                    [
                        $"{Attempt.Concave(small[k], Gap, "--engine", "general")}",
                        $"{scip[k]}",
                        $"{scip[k].Seconds / ours[0].Seconds:F0}x",
                    ]
                    : ["", "", ""];
            Markdown.Row([
                $"{sites}x{customers}",
                string.Join(", ", ours),
                $"{ours.Max(run => run.Measurement.WallSeconds):F1} s",
                $"{ours.Max(run => run.Measurement.PeakMegabytes):F0} MB",
                .. peers,
            ]);
        }

        small.ForEach(instance => instance.Dispose());
        Approximation(arguments);
        Classical(arguments);
    }

    private static void Approximation(Arguments arguments)
    {
        Markdown.Header("Byrka's algorithm", "Cost over the proven bound, by seed", "Longest run");
        var sizes = new[] { (10, 30), (25, 100), (50, 200) }.Where(size =>
            arguments.Includes($"byrka {size.Item1}x{size.Item2}")
        );
        foreach (var (sites, customers) in sizes)
        {
            var runs = Enumerable
                .Range(1, 3)
                .Select(seed =>
                {
                    // Rates are left unrounded, so that they are metric.
                    using var instance = Families.Depots(sites, customers, seed, decimals: 15);
                    return (
                        Byrka: Attempt.Concave(instance, 0, "--engine", "byrka"),
                        Attempt.Concave(instance, 1e-6).Bound
                    );
                })
                .ToList();
            Markdown.Row(
                $"{sites}x{customers}",
                string.Join(", ", runs.Select(run => $"{run.Byrka.Objective / run.Bound:F4}")),
                $"{runs.Max(run => run.Byrka.Measurement.Seconds):F1} s"
            );
        }
    }

    private static void Classical(Arguments arguments)
    {
        var files = Published.Files(arguments, "ufl");
        var instances = files.ConvertAll(file => Read(file.Path));
        var mips = Attempt.Peers(
            instances.Where(_ => arguments.WithPeers).Select(instance => ("strong-mip", instance)),
            Proof
        );
        Markdown.Header("Instance", "Published optimum", "Facility engine", "Strong MIP on SCIP");
        foreach (var (k, file) in files.Index())
        {
            var ours = Attempt.Concave(instances[k], Proof);
            var optimum = Published.Figures(file)[0];
            ours.CheckAgainst(optimum, optimum, file.Name);
            Markdown.Row(file.Name, $"{optimum}", $"{ours}", $"{mips.ElementAtOrDefault(k)}");
            instances[k].Dispose();
        }
    }

    /// <summary>
    /// An OR-Library file: each site's capacity, which is ignored, and opening cost; then each customer's demand and
    /// whole cost from each site.
    /// </summary>
    private static Instance Read(string path)
    {
        using var text = new StreamReader(
            path.EndsWith(".gz", StringComparison.Ordinal)
                ? new GZipStream(File.OpenRead(path), CompressionMode.Decompress)
                : File.OpenRead(path)
        );
        var words = Published.Words(text.ReadToEnd());
        var sites = Enumerable.Range(0, (int)Published.Number(words[0])).ToList();
        var customers = Enumerable.Range(0, (int)Published.Number(words[1])).ToList();
        return new Instance("depots")
            .Table("Sites", "name,opening,scale,exponent", sites.Select(j => $"S{j},{words[3 + (2 * j)]},0,1"))
            .Table("Customers", "name,demand", customers.Select(i => $"C{i},1"))
            .Table(
                "Lanes",
                "site,customer,rate",
                from j in sites
                from i in customers
                select $"S{j},C{i},{words[2 + (2 * sites.Count) + (i * (sites.Count + 1)) + 1 + j]}"
            );
    }
}
