namespace Concave.Tests.Engines;

internal static class SimplePaths
{
    /// <summary>Every path that visits no node twice, as its edges.</summary>
    public static IEnumerable<int[]> Between((int Tail, int Head)[] edges, bool isTwoWay, int origin, int goal)
    {
        return From(origin, [origin]);

        IEnumerable<int[]> From(int at, int[] seen) =>
            at == goal
                ?
                [
                    [],
                ]
                : from edge in Enumerable.Range(0, edges.Length)
                let to = Across(edges[edge], at)
                where to >= 0 && !seen.Contains(to)
                from rest in From(to, [.. seen, to])
                select (int[])[edge, .. rest];

        int Across((int Tail, int Head) edge, int at) =>
            (edge.Tail == at, isTwoWay && edge.Head == at) switch
            {
                (true, _) => edge.Head,
                (_, true) => edge.Tail,
                _ => -1,
            };
    }
}
