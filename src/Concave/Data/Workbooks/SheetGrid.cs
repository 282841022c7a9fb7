using Concave.Data.Sources;

namespace Concave.Data.Workbooks;

/// <summary>
/// The rows of a sheet in which some value starts. A merged cell gives the value of its top left cell in every place
/// that it covers, but makes no row by itself: a record that is merged over two rows is one record.
/// </summary>
internal sealed class SheetGrid(Sheet sheet) : IGrid
{
    // For each column, the last cell and the last merge that were met. Neither need reach the current row.
    private readonly SheetCell[] _lastCells = new SheetCell[sheet.Width];
    private readonly CellRange[] _lastMerges = new CellRange[sheet.Width];

    // The merges that may reach the current row, the one that ends furthest right first.
    private readonly PriorityQueue<CellRange, int> _openMerges = new();
    private int _nextCell;
    private int _nextMerge;

    public int Row { get; private set; }

    public int Width { get; private set; }

    public ReadOnlySpan<char> this[int column] => At(column).Label;

    public StoredCell? Stored(int column) => At(column);

    public CellRange Extent(int column) =>
        column < sheet.Width && _lastMerges[column].Bottom >= Row ? _lastMerges[column] : CellRange.Single(Row, column);

    public bool Read()
    {
        while (_nextCell < sheet.Cells.Count)
        {
            Row = sheet.Cells[_nextCell].Row;
            var mergedWidth = TakeMerges();
            var ownWidth = TakeCells();
            if (ownWidth > 0)
            {
                Width = Math.Max(ownWidth, mergedWidth);
                return true;
            }
        }

        return false;
    }

    public void Dispose()
    {
    }

    private StoredCell At(int column)
    {
        if (column >= Width)
        {
            return default;
        }

        var extent = Extent(column);
        var cell = _lastCells[extent.Left];
        return cell.Row == extent.Top ? cell.Value : default;
    }

    /// <summary>Takes in the merges down to the current row, and returns how far they reach across it.</summary>
    private int TakeMerges()
    {
        while (_nextMerge < sheet.Merges.Count && sheet.Merges[_nextMerge].Top <= Row)
        {
            var merge = sheet.Merges[_nextMerge++];
            _lastMerges.AsSpan(merge.Left..(merge.Right + 1)).Fill(merge);
            _openMerges.Enqueue(merge, -merge.Right);
        }

        while (_openMerges.Count > 0 && _openMerges.Peek().Bottom < Row)
        {
            _openMerges.Dequeue();
        }

        return _openMerges.Count == 0 ? 0 : _openMerges.Peek().Right + 1;
    }

    /// <summary>Takes in the current row's cells, and returns how far they reach across it.</summary>
    private int TakeCells()
    {
        var width = 0;
        while (_nextCell < sheet.Cells.Count && sheet.Cells[_nextCell].Row == Row)
        {
            // A covered cell may still hold what it did before the merge, which no spreadsheet shows.
            var cell = sheet.Cells[_nextCell++];
            if (Extent(cell.Column).StartsAt(Row, cell.Column))
            {
                _lastCells[cell.Column] = cell;
                width = cell.Column + 1;
            }
        }

        return width;
    }
}
