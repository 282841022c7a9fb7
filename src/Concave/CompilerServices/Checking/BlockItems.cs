using Concave.Problems;

namespace Concave.CompilerServices.Checking;

/// <summary>The items behind a block. A declaration without an index has one, the empty tuple.</summary>
internal static class BlockItems
{
    public static IReadOnlyList<T> Items<T>(this Block block) => block.Index as IReadOnlyList<T> ?? [default!];

    /// <summary>An item's place, or -1.</summary>
    public static int PlaceOf<T>(this Block block, T item) =>
        block.Index is IndexSet<T> index ? index.PlaceOf(item) : 0;

    /// <summary>The rows of one element of a constraint, which may have none.</summary>
    public static int[] RowsOf(this Block block, int place)
    {
        var first = RowsBefore(block.RowPlaces, place);
        return [.. Enumerable.Range(block.Start + first, RowsBefore(block.RowPlaces, place + 1) - first)];
    }

    private static int RowsBefore(IReadOnlyList<int> places, int place)
    {
        var low = 0;
        var high = places.Count;
        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            if (places[middle] < place)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
