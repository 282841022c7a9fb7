namespace Concave.Data.Sources;

/// <summary>Steps through a sheet's or a file's rows as they stand, titles included. Some may be empty.</summary>
internal interface IGrid : IDisposable
{
    /// <summary>The current row's number, from 1.</summary>
    int Row { get; }

    /// <summary>The number of cells in the current row, empty ones included.</summary>
    int Width { get; }

    /// <summary>A cell without the space around it; empty past the row's end.</summary>
    ReadOnlySpan<char> this[int column] { get; }

    /// <summary>A cell with its kind; null in a text file, where there is only the text.</summary>
    StoredCell? Stored(int column) => null;

    /// <summary>All the places of the cell that covers this one, which are several where it is merged.</summary>
    CellRange Extent(int column) => CellRange.Single(Row, column);

    bool Read();
}

internal static class Grids
{
    /// <summary>The number of cells up to the last one that is not empty.</summary>
    public static int Filled(this IGrid grid)
    {
        var filled = grid.Width;
        while (filled > 0 && grid[filled - 1].IsEmpty)
        {
            filled--;
        }

        return filled;
    }
}
