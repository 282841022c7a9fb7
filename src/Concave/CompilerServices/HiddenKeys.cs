using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace Concave.CompilerServices;

/// <summary>Shows rows of a private type as objects, since a plan cannot name it. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class HiddenKeys
{
    /// <summary>The same values, by keys in which the private types are objects.</summary>
    public static Indexed<TShown, TValue> Hide<TKey, TShown, TValue>(
        Indexed<TKey, TValue> values,
        Func<TKey, TShown> hide
    )
        where TShown : notnull
    {
        var index = ShownIndexes<TKey, TShown>.Known.GetValue(values.Index, keys =>
            new Rows<TShown>(keys.Name, keys.Select(hide)).Distinct()
        );
        return new(values.Name, index, values.ValueAt);
    }

    /// <summary>The same paths, with their edges as objects.</summary>
    public static IReadOnlyList<Route<object>> HideEdges<TEdge>(IReadOnlyList<Route<TEdge>> routes) =>
        [.. routes.Select(route => new Route<object>(route.Amount, [.. route.Edges.Cast<object>()]))];

    /// <summary>The same paths for each demand, with their edges as objects.</summary>
    public static Indexed<TDemand, IReadOnlyList<Route<object>>> HideEdges<TDemand, TEdge>(
        Indexed<TDemand, IReadOnlyList<Route<TEdge>>> routes
    ) => new(routes.Name, routes.Index, place => HideEdges(routes.ValueAt(place)));

    // A plan's property is often read once for each row, and must not copy the index each time.
    private static class ShownIndexes<TKey, TShown>
    {
        public static ConditionalWeakTable<IndexSet<TKey>, IndexSet<TShown>> Known { get; } = [];
    }
}
