using Concave.Functions;
using Concave.Problems;

namespace Concave.Data;

/// <summary>Finds the rows of one table by their keys, for the tables that refer to it.</summary>
internal sealed class TableKeys(TableSchema schema, TableKeys?[] targets, TextPool texts)
{
    private KeyIndex? _index;

    /// <summary>For each column, the keys of the table that it refers to, if any.</summary>
    public TableKeys?[] Targets { get; } = targets;

    /// <summary>The columns that make up the key.</summary>
    public int[] Columns { get; } =
    [.. Enumerable.Range(0, schema.Columns.Count).Where(column => schema.Columns[column].IsKey)];

    /// <summary>The table, unless it was missing or lacked a column.</summary>
    public DataTable? Table { get; private set; }

    /// <summary>Whether references can be checked without repeating errors that were already reported.</summary>
    public bool AreKnown { get; private set; }

    /// <summary>Takes the table once it is read, and indexes its rows if every key could be read.</summary>
    public void Accept(DataTable table, bool keysRead)
    {
        Table = table;
        AreKnown = keysRead;
        if (keysRead && Columns.Length > 0)
        {
            _index = new([.. Columns.Select(column => table.Columns[column])], table.Count);
        }
    }

    /// <summary>The names of the plain columns that make up a reference to this table.</summary>
    public IEnumerable<string> Parts() =>
        Columns.SelectMany(column =>
            PartsOf(column) is { } parts
                ? parts.Select(part => $"{schema.Columns[column].Name}.{part}")
                : [schema.Columns[column].Name]
        );

    /// <summary>The parts of a column that refers to a key of several, or null where one cell holds it.</summary>
    public List<string>? PartsOf(int column) => Targets[column]?.Parts().ToList() is [_, _, ..] parts ? parts : null;

    /// <summary>The place of the row that another table's cells refer to, or NaN.</summary>
    public double FindRow(IRowCursor cursor, int[] places, ref int next)
    {
        if (Columns.Length == 0 || (Columns is [var only] && Targets[only] is null))
        {
            var place = places[next++];
            return FindRow(cursor.TextAt(place), cursor.NotationAt(place));
        }

        Span<double> key = stackalloc double[Columns.Length];
        for (var k = 0; k < key.Length; k++)
        {
            if (Targets[Columns[k]] is { } target)
            {
                key[k] = target.FindRow(cursor, places, ref next);
            }
            else
            {
                var place = places[next++];
                key[k] = KeyValue(cursor.TextAt(place), schema.Columns[Columns[k]], cursor.NotationAt(place));
            }
        }

        return RowWith(key);
    }

    /// <summary>The same, where the key has one part.</summary>
    public double FindRow(ReadOnlySpan<char> text, Notation? notation)
    {
        if (Columns is not [var column])
        {
            return KeyValue(text, new("row", FieldType.Whole) { Range = new(1, Table!.Count) }, notation) - 1;
        }

        if (Targets[column] is { } target)
        {
            return RowWith([target.FindRow(text, notation)]);
        }

        // A program that took the key 101 for a number may have written it as 101.0.
        var row = RowWith([KeyValue(text, schema.Columns[column], notation)]);
        if (!double.IsNaN(row) || text.TrimEnd('0') is not [_, .., '.' or ','] whole)
        {
            return row;
        }

        var mayGroupThousands = whole.Length + 3 == text.Length;
        var digits = whole[..^1];
        return mayGroupThousands || digits.ContainsAnyExceptInRange('0', '9') ? row : FindRow(digits, notation);
    }

    /// <summary>What to say of cells that refer to no row. A suggestion is sought only if it can be shown.</summary>
    public (string Fault, string Advice) NoSuchRow(IRowCursor cursor, int[] places, DataErrors errors)
    {
        var written = string.Join(", ", places.Select(place => cursor.TextAt(place).ToString()));
        var keys = Enumerable
            .Range(0, errors.HasRoom ? Table!.Count : 0)
            .Select(row => string.Join(", ", Table!.KeyOf(row).Select(Block.Show)));
        return written.Length == 0
            ? ("it is empty", "")
            : ($"there is no {DataErrors.Quote(written)} in {schema.Name}", Spelling.DidYouMean(written, keys));
    }

    public void ReportRepeats(IRowCursor cursor, int[][] places, List<int> rowNumbers, DataErrors errors)
    {
        if (_index is null)
        {
            return;
        }

        var headers = Columns
            .SelectMany(column => places[column])
            .Where(place => place >= 0)
            .Select(place => cursor.Headers[place]);
        var columns = string.Join(" and ", headers);
        for (var row = 0; row < Table!.Count; row++)
        {
            var again = _index.Next(row);
            if (again >= 0)
            {
                errors.Add(
                    DataErrors.Place(cursor.Source, rowNumbers[again], columns),
                    DataErrors.RepeatedKey(Table.KeyOf(row), rowNumbers[row])
                );
            }
        }
    }

    private double KeyValue(ReadOnlySpan<char> text, Field field, Notation? notation) =>
        Cells.Read(text, field, notation, texts, out var value) is null ? value : double.NaN;

    private double RowWith(ReadOnlySpan<double> key)
    {
        var row = _index!.First(key);
        return row >= 0 ? row : double.NaN;
    }
}
