using System.Runtime.CompilerServices;
using Concave.Problems;

namespace Concave;

/// <summary>
/// An item's neighbours in a list, for models over periods. In a loop over the list, each call takes constant time.
/// </summary>
public static class Sequence
{
    private static readonly ConditionalWeakTable<object, StrongBox<int>> Recent = [];

    /// <summary>Whether an item is the first of the list.</summary>
    public static bool IsFirst<T>(this IReadOnlyList<T> list, T item) =>
        list.Count > 0 && EqualityComparer<T>.Default.Equals(list[0], item);

    /// <summary>Whether an item is the last of the list.</summary>
    public static bool IsLast<T>(this IReadOnlyList<T> list, T item) =>
        list.Count > 0 && EqualityComparer<T>.Default.Equals(list[^1], item);

    /// <summary>The item before this one, in a list of distinct items.</summary>
    /// <exception cref="ArgumentException">The item is the first, or is not in the list.</exception>
    public static T Previous<T>(this IReadOnlyList<T> list, T item) =>
        list.IsFirst(item) ? throw NoNeighbour("first", nameof(IsFirst)) : list[PlaceOf(list, item) - 1];

    /// <summary>The item after this one, in a list of distinct items.</summary>
    /// <exception cref="ArgumentException">The item is the last, or is not in the list.</exception>
    public static T Next<T>(this IReadOnlyList<T> list, T item) =>
        list.IsLast(item) ? throw NoNeighbour("last", nameof(IsLast)) : list[PlaceOf(list, item) + 1];

    private static ArgumentException NoNeighbour(string end, string test) =>
        ModelException.Outside(new($"the {end} item of the list has no such neighbour; guard it with {test}"));

    // The search starts just before the last find, and so ends at once when items are visited in order.
    private static int PlaceOf<T>(IReadOnlyList<T> list, T item)
    {
        var recent = Recent.GetOrCreateValue(list);
        for (int step = 0, start = Math.Max(0, recent.Value - 1); step < list.Count; step++)
        {
            var place = (start + step) % list.Count;
            if (EqualityComparer<T>.Default.Equals(list[place], item))
            {
                return recent.Value = place;
            }
        }

        throw ModelException.Outside(new($"{Block.Label("the item ", Keys.Flatten(item))} is not in the list"));
    }
}
