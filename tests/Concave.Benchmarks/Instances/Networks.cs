using System.Text.RegularExpressions;

namespace Concave.Benchmarks.Instances;

/// <summary>Data for the backbone model.</summary>
internal static class Networks
{
    /// <summary>
    /// The recipe of Magnanti and Stratila, section 5.1: a random tree, further random edges, and one unit between
    /// every two nodes.
    /// </summary>
    public static Instance Random(int nodes, int edges, bool isStrong, int seed)
    {
        var random = new Random(seed);
        var pairs = Enumerable.Range(1, nodes - 1).Select(node => (random.Next(node), node)).ToHashSet();
        while (pairs.Count < edges)
        {
            var (a, b) = (random.Next(nodes), random.Next(nodes));
            if (a < b)
            {
                pairs.Add((a, b));
            }
        }

        string RandomCost() =>
            $"{random.Between(0.1, 10):F4},{random.Between(0.33, 33.4):F4},"
            + $"{random.Between(isStrong ? 0.0099 : 0.8, 0.99):F4}";
        return Of(
            [.. pairs.Order().Select(pair => ($"N{pair.Item1}", $"N{pair.Item2}", RandomCost()))],
            from a in Enumerable.Range(0, nodes)
            from b in Enumerable.Range(0, nodes)
            where a != b
            select $"N{a},N{b},1"
        );
    }

    /// <summary>
    /// A SteinLib file: a set-up cost on each edge, and one unit from the first terminal to each other one.
    /// </summary>
    public static Instance Steiner(string path)
    {
        var lines = File.ReadLines(path).Select(PublicData.Words).ToList();
        var terminals = lines.Where(words => words is ["T", _]).Select(words => words[1]).ToList();
        return Of(
            [.. lines.Where(words => words is ["E", _, _, _]).Select(words => (words[1], words[2], $"{words[3]},0,1"))],
            terminals.Skip(1).Select(terminal => $"{terminals[0]},{terminal},1")
        );
    }

    /// <summary>
    /// An SNDlib file: an edge costs the distance between its ends' coordinates times its load to the power 0.6.
    /// </summary>
    public static Instance Sndlib(string path)
    {
        var text = File.ReadAllText(path);
        IEnumerable<string[]> Section(string name) =>
            Regex
                .Match(text, $@"^{name} \(\s*$(.*?)^\)", RegexOptions.Multiline | RegexOptions.Singleline)
                .Groups[1]
                .Value.Split('\n')
                .Select(line => PublicData.Words(line.Replace('(', ' ').Replace(')', ' ')))
                .Where(words => words.Length > 0);
        var at = Section("NODES")
            .ToDictionary(words => words[0], words => (X: PublicData.Number(words[1]), Y: PublicData.Number(words[2])));
        return Of(
            [
                .. Section("LINKS")
                    .Select(words =>
                        (
                            words[1],
                            words[2],
                            $"0,{double.Hypot(at[words[1]].X - at[words[2]].X, at[words[1]].Y - at[words[2]].Y)},0.6"
                        )
                    ),
            ],
            Section("DEMANDS")
                .GroupBy(words => $"{words[1]},{words[2]}")
                .Select(pair => $"{pair.Key},{pair.Sum(words => PublicData.Number(words[4]))}")
        );
    }

    private static Instance Of(List<(string Tail, string Head, string Cost)> links, IEnumerable<string> demands) =>
        new Instance("backbone")
            .Table("Nodes", "name", links.SelectMany(link => new[] { link.Tail, link.Head }).Distinct())
            .Table(
                "Links",
                "name,tail,head,install,scale,exponent",
                links.Select((link, k) => $"L{k},{link.Tail},{link.Head},{link.Cost}")
            )
            .Table("Demands", "origin,destination,volume", demands);
}
