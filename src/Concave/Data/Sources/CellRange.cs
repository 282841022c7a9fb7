namespace Concave.Data.Sources;

/// <summary>A rectangle of cells, with its edges included. Rows count from 1 and columns from 0.</summary>
internal readonly record struct CellRange(int Top, int Left, int Bottom, int Right)
{
    public static CellRange Single(int row, int column) => new(row, column, row, column);

    public bool IsSingle => Top == Bottom && Left == Right;

    public bool StartsAt(int row, int column) => row == Top && column == Left;
}
