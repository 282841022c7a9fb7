using Sylvan.Data.Csv;

namespace Concave.Data.Sources;

/// <summary>The rows of a CSV or TSV file.</summary>
internal sealed class DelimitedGrid(string path, TextReader text, char separator) : IGrid
{
    private const int LongestRow = 1 << 24;

    private CsvDataReader? _csv;

    public int Row { get; private set; }

    public int Width => _csv!.RowFieldCount;

    public ReadOnlySpan<char> this[int column]
    {
        get
        {
            var cell = column < Width ? _csv!.GetFieldSpan(column) : [];

            // Typed by hand, a quoted value often follows a space.
            return cell is [' ', ..] && cell.Trim() is ['"', .. var quoted, '"'] ? quoted.Trim() : cell.Trim();
        }
    }

    public bool Read()
    {
        try
        {
            _csv ??= Start();
            var found = _csv.Read();
            Row++;
            return found;
        }
        catch (CsvFormatException)
        {
            throw new ModelException(
                $"{DataErrors.Place(path, Row + 1, null)}: it is not valid CSV. "
                    + "Look for a quotation mark that is not closed."
            );
        }
    }

    public void Dispose()
    {
        _csv?.Dispose();
        text.Dispose();
    }

    // By default the library skips a row that starts with #, as the name "#1 depot" does.
    private CsvDataReader Start() =>
        CsvDataReader.Create(
            new QuotePaddingFilter(text, separator),
            new()
            {
                HasHeaders = false,
                Delimiter = separator,
                Comment = '\0',
                MaxBufferSize = LongestRow,
            }
        );
}
