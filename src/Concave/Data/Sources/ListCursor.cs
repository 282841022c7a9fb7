namespace Concave.Data.Sources;

/// <summary>The rows under a header, without the empty ones.</summary>
internal sealed class ListCursor(string source, IGrid grid, TopRow header, int headerEnd, Notation notation)
    : IRowCursor
{
    public string Source => source;

    public Notation Notation => notation;

    public IReadOnlyList<string> Headers => header.Cells;

    public int Row => grid.Row;

    public int Filled { get; private set; }

    public TopRow Header => header;

    public bool IsUncalculated
    {
        get
        {
            for (var column = 0; column < Filled; column++)
            {
                if (!grid[column].IsEmpty && grid.Stored(column)?.Kind != CellKind.Uncalculated)
                {
                    return false;
                }
            }

            return true;
        }
    }

    public ReadOnlySpan<char> this[int column] => HasWideHeader(column) ? UnderWideHeader(column).Label : grid[column];

    public StoredCell? Stored(int column) => HasWideHeader(column) ? UnderWideHeader(column) : grid.Stored(column);

    public CellRange Extent(int column) => grid.Extent(column);

    public bool Next(DataErrors errors)
    {
        while (grid.Read())
        {
            Filled = Row > headerEnd ? grid.Filled() : 0;

            // In a text file, a separator inside a value shifts all that follows it. In a workbook, it is a remark
            // beside the table.
            if (Filled > header.Cells.Length && grid is DelimitedGrid)
            {
                errors.Add(
                    DataErrors.Place(Source, Row, null),
                    $"it has {Filled} cells, but the header has {header.Cells.Length}",
                    " Put quotes around a value that holds the separator."
                );
            }
            else if (Filled > 0)
            {
                return true;
            }
        }

        return false;
    }

    public void Dispose() => grid.Dispose();

    private static bool IsNumeric(StoredCell cell) => cell.IsNumber || NumberText.Read(cell.Text).IsNumber;

    private bool HasWideHeader(int column) => header.ContinuesLeft(column + 1) && header.Cells[column].Length > 0;

    /// <summary>The one value under a header that is merged across columns, in whichever of them it stands.</summary>
    private StoredCell UnderWideHeader(int first)
    {
        var found = default(StoredCell);
        var last = Math.Min(header.Extents[first].Right, Filled - 1);
        for (var column = first; column <= last; column++)
        {
            if (grid.Stored(column) is not { Text: not null } cell || cell == found)
            {
                continue;
            }

            if (cell.Fault is not null)
            {
                return cell;
            }

            if (found.Text is null)
            {
                found = cell;
                continue;
            }

            // Words after a number are its unit, or a remark.
            var isUnit = IsNumeric(found) && !IsNumeric(cell);
            if (!isUnit)
            {
                return new($"{DataErrors.Quote(found.Label)} and {DataErrors.Quote(cell.Label)}", CellKind.Conflict);
            }
        }

        return found;
    }
}
