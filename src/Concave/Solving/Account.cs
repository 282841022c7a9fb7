using System.Globalization;
using Concave.Simplifying;
using Concave.Structures;

namespace Concave.Solving;

/// <summary>The sentences in which a summary says what was simplified and what was found.</summary>
internal static class Account
{
    public static string? Of(Simplified simplified) =>
        Sentence(
            "Simplified",
            simplified
                .Changes.GroupBy(change => change.One)
                .Select(alike => alike.First() with { Count = alike.Sum(change => change.Count) })
        );

    public static string? Of(Structure structure)
    {
        var problem = structure.Problem;
        var kinds = structure.Kinds.CountBy(kind => kind).ToDictionary();
        return Sentence(
            "Found",
            [
                new(problem.Flows.Sum(flow => flow.Edges.Length), "edge of a flow", "edges of a flow"),
                new(kinds.GetValueOrDefault(RowKind.Demand), "demand", "demands"),
                new(kinds.GetValueOrDefault(RowKind.Limit), "limit", "limits"),
                new(structure.Links.Count, "link to a binary", "links to binaries"),
                new(kinds.GetValueOrDefault(RowKind.Balance), "balance", "balances"),
                new(kinds.GetValueOrDefault(RowKind.Difference), "difference", "differences"),
                new(kinds.GetValueOrDefault(RowKind.Other), "general constraint", "general constraints"),
                new(structure.Bundles.Length, "curve on a sum", "curves on sums"),
                new(problem.Terms.Count - structure.Bundles.Length, "curve on one variable", "curves on one variable"),
            ]
        );
    }

    public static string Counted(int count, string one, string many) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? one : many)}");

    private static string? Sentence(string verb, IEnumerable<Quantity> things) =>
        things
            .Where(thing => thing.Count > 0)
            .Select(thing => Counted(thing.Count, thing.One, thing.Many))
            .ToArray() switch
        {
            [] => null,
            [var only] => $"{verb} {only}.",
            [.. var others, var last] => $"{verb} {string.Join(", ", others)} and {last}.",
        };
}
