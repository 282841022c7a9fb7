namespace Concave.Data.Sources;

/// <summary>
/// Each filled cell of a matrix as a row of two keys and a value. An empty cell is a row that does not exist.
/// </summary>
internal sealed class MatrixCursor(ListCursor rows, MatrixLayout layout) : IRowCursor
{
    private const int Down = 0;
    private const int Across = 1;

    private int _column;

    public string Source => rows.Source;

    public Notation Notation => rows.Notation;

    public IReadOnlyList<string> Headers { get; } = [layout.Down.Name, layout.Across.Name, layout.Value];

    public int Row => rows.Row;

    private string Label => rows.Headers.ElementAtOrDefault(_column) ?? "";

    public ReadOnlySpan<char> this[int column] =>
        column == Across ? Label : rows[column == Down ? layout.Corner : _column];

    public StoredCell? Stored(int column) =>
        column switch
        {
            Down => rows.Stored(layout.Corner),
            Across => rows.Header.Stored.ElementAtOrDefault(_column),
            _ => rows.Stored(_column),
        };

    public string ColumnOf(int column) => column == Down || Label.Length == 0 ? Headers[column] : Label;

    public bool Next(DataErrors errors)
    {
        do
        {
            if (++_column >= rows.Filled)
            {
                if (!rows.Next(errors))
                {
                    return false;
                }

                _column = layout.Corner + 1;
            }
        } while (!IsEntry());
        return true;
    }

    public void Dispose() => rows.Dispose();

    private bool IsEntry()
    {
        // What stands under a merged label is read in the label's first column.
        if (rows[_column].IsEmpty || (rows.Header.ContinuesLeft(_column) && HasLabelAbove()))
        {
            return false;
        }

        // A row's label, or a note, may be merged across the values, and a value past the last label.
        var start = rows.Extent(_column).Left;
        if (start <= layout.Corner || (start < _column && Label.Length == 0))
        {
            return false;
        }

        // Without a label, a formula is a sum beside or below the matrix.
        var lacksLabel = Label.Length == 0 || rows[layout.Corner].IsEmpty;
        return !(lacksLabel && rows.Stored(_column)?.Kind == CellKind.Uncalculated);
    }

    private bool HasLabelAbove() => rows.Headers[rows.Header.Extents[_column].Left].Length > 0;
}
