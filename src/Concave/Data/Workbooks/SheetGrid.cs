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

    // The merges that hold a value and may reach the current row, the one that ends furthest right first.
    private readonly PriorityQueue<CellRange, int> _filledMerges = new();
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
            TakeMerges();
            var ownWidth = TakeCells();
            if (ownWidth > 0)
            {
                Width = Math.Max(ownWidth, MergedWidth());
                return true;
            }
        }

        return false;
    }

    public void Dispose() { }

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

    private void TakeMerges()
    {
        while (_nextMerge < sheet.Merges.Count && sheet.Merges[_nextMerge].Top <= Row)
        {
            var merge = sheet.Merges[_nextMerge++];
            _lastMerges.AsSpan(merge.Left..(merge.Right + 1)).Fill(merge);
        }
    }

    /// <summary>How far the merges that hold a value reach across the current row.</summary>
    private int MergedWidth()
    {
        while (_filledMerges.Count > 0 && _filledMerges.Peek().Bottom < Row)
        {
            _filledMerges.Dequeue();
        }

        return _filledMerges.Count == 0 ? 0 : _filledMerges.Peek().Right + 1;
    }

    /// <summary>Takes in the current row's cells, and returns how far they reach across it.</summary>
    private int TakeCells()
    {
        var width = 0;
        while (_nextCell < sheet.Cells.Count && sheet.Cells[_nextCell].Row == Row)
        {
            // A covered cell may still hold what it did before the merge, which no spreadsheet shows.
            var cell = sheet.Cells[_nextCell++];
            var extent = Extent(cell.Column);
            if (!extent.StartsAt(Row, cell.Column))
            {
                continue;
            }

            _lastCells[cell.Column] = cell;
            width = cell.Column + 1;
            if (!extent.IsSingle)
            {
                _filledMerges.Enqueue(extent, -extent.Right);
            }
        }

        return width;
    }
}
