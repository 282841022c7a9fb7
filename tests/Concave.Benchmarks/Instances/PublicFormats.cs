using System.IO.Compression;

namespace Concave.Benchmarks.Instances;

/// <summary>Readers of the public facility location and transportation instances.</summary>
internal static class PublicFormats
{
    /// <summary>
    /// An OR-Library file: each site's capacity, which is ignored, and opening cost; then each customer's demand and
    /// whole cost from each site.
    /// </summary>
    public static Instance OrLibrary(string path)
    {
        var words = WordsOf(path);
        var sites = Enumerable.Range(0, (int)PublicData.Number(words[0])).ToList();
        var customers = Enumerable.Range(0, (int)PublicData.Number(words[1])).ToList();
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

    /// <summary>The same file with a capacity at every site, and customers that may be split.</summary>
    public static Instance Capacitated(string path, double capacity)
    {
        var numbers = WordsOf(path);
        var sites = Enumerable.Range(0, (int)PublicData.Number(numbers[0])).ToList();
        var customers = Enumerable.Range(0, (int)PublicData.Number(numbers[1])).ToList();
        double Cell(int customer, int place) =>
            PublicData.Number(numbers[2 + (2 * sites.Count) + (customer * (sites.Count + 1)) + place]);
        return new Instance("warehouses")
            .Table(
                "Sites",
                "name,opening,scale,capacity",
                sites.Select(j => $"S{j},{numbers[3 + (2 * j)]},0,{capacity}")
            )
            .Table("Customers", "name,demand", customers.Select(i => $"C{i},{Cell(i, 0)}"))
            .Table(
                "Lanes",
                "site,customer,rate",
                from j in sites
                from i in customers
                select $"S{j},C{i},{Cell(i, 1 + j) / Cell(i, 0)}"
            );
    }

    /// <summary>
    /// A lane with the cost c between a supply a and a demand b costs <c>c * sqrt(x / min(a, b))</c>.
    /// </summary>
    public static Instance Transport(string path)
    {
        var lines = File.ReadLines(path).Select(PublicData.Words).ToList();
        Dictionary<string, double> Amounts(string kind) =>
            lines
                .Where(words => words is [var first, _, _] && first == kind)
                .ToDictionary(words => words[1], words => PublicData.Number(words[2]));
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
                        return $"{words[1]},{words[2]},{PublicData.Number(words[3]) / Math.Sqrt(mostShipped)}";
                    })
            );
    }

    private static string[] WordsOf(string path)
    {
        using var text = new StreamReader(
            path.EndsWith(".gz", StringComparison.Ordinal)
                ? new GZipStream(File.OpenRead(path), CompressionMode.Decompress)
                : File.OpenRead(path)
        );
        return PublicData.Words(text.ReadToEnd());
    }
}
