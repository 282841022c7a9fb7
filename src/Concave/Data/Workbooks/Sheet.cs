using Concave.Data.Sources;

namespace Concave.Data.Workbooks;

/// <summary>A cell that is not empty. Rows count from 1 and columns from 0.</summary>
internal readonly record struct SheetCell(int Row, int Column, StoredCell Value)
{
    public long ReadingOrder => ((long)Row * CellReference.MostColumns) + Column;
}

/// <summary>A worksheet's cells and merges. It takes room for what it holds, however far apart that lies.</summary>
internal sealed class Sheet
{
    /// <param name="source">What messages call the sheet.</param>
    /// <param name="cells">Its cells in any order. The sheet takes over the list.</param>
    /// <param name="merges">Its merges in any order.</param>
    public Sheet(string source, List<SheetCell> cells, List<CellRange> merges)
    {
        Source = source;
        Cells = cells;
        if (cells.Zip(cells.Skip(1)).Any(pair => pair.First.ReadingOrder >= pair.Second.ReadingOrder))
        {
            cells.Sort((first, second) => first.ReadingOrder.CompareTo(second.ReadingOrder));
            RefuseRepeatedCells();
        }

        Width = cells.Count == 0 ? 0 : cells.Max(cell => cell.Column) + 1;
        Merges =
        [
            .. merges
                .Where(merge => !merge.IsSingle && merge.Left < Width)
                .Select(merge => merge with { Right = Math.Min(merge.Right, Width - 1) })
                .Distinct()
                .OrderBy(merge => merge.Top),
        ];
        RefuseOverlaps();
    }

    public string Source { get; }

    /// <summary>The cells, row by row.</summary>
    public IReadOnlyList<SheetCell> Cells { get; }

    /// <summary>The merges from the top down, cut off at <see cref="Width"/>.</summary>
    public IReadOnlyList<CellRange> Merges { get; }

    /// <summary>The number of columns up to the last one that holds something.</summary>
    public int Width { get; }

    private void RefuseRepeatedCells()
    {
        foreach (var (cell, next) in Cells.Zip(Cells.Skip(1)))
        {
            if (cell.ReadingOrder == next.ReadingOrder && cell.Value != next.Value)
            {
                throw Damage(cell.Row, cell.Column, "it is saved twice, with different values");
            }
        }
    }

    private void RefuseOverlaps()
    {
        var mergedDownTo = new int[Width];
        foreach (var merge in Merges)
        {
            for (var column = merge.Left; column <= merge.Right; column++)
            {
                if (mergedDownTo[column] >= merge.Top)
                {
                    throw Damage(merge.Top, column, "it is part of two merged cells");
                }

                mergedDownTo[column] = merge.Bottom;
            }
        }
    }

    private ModelException Damage(int row, int column, string cause) =>
        new($"{Source}, cell {CellReference.Show(row, column)}: {cause}, so the workbook is damaged.");
}
