namespace Concave.Data.Sources;

/// <summary>One of the first rows of a sheet, among which the header is sought.</summary>
internal sealed class TopRow
{
    /// <summary>Copies a grid's current row.</summary>
    public TopRow(IGrid grid)
    {
        Number = grid.Row;
        Extents = new CellRange[grid.Width];
        Stored = new StoredCell[grid.Width];
        Cells = new string[grid.Width];
        for (var column = 0; column < grid.Width; column++)
        {
            Extents[column] = grid.Extent(column);

            // A title or a header that is merged across columns is still one title or one header.
            Stored[column] = ContinuesLeft(column) ? default : grid.Stored(column) ?? new(grid[column].ToString());
            Cells[column] = Stored[column].Label;
        }

        Filled = Cells.Count(cell => cell.Length > 0);
    }

    public int Number { get; }

    public string[] Cells { get; }

    public StoredCell[] Stored { get; }

    public CellRange[] Extents { get; }

    /// <summary>The number of cells that are not empty.</summary>
    public int Filled { get; }

    /// <summary>Whether a cell is merged with the one on its left.</summary>
    public bool ContinuesLeft(int column) => column < Extents.Length && Extents[column].Left < column;

    /// <summary>Whether a cell is merged with the one above it.</summary>
    public bool ContinuesAbove(int column) => column < Extents.Length && Extents[column].Top < Number;
}
