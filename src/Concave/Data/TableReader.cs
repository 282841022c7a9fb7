using Concave.Functions;
using Concave.Problems;

namespace Concave.Data;

/// <summary>Reads one table's cells into columns, resolving references and checking ranges and keys.</summary>
internal sealed class TableReader(
    TableSchema schema,
    IReadOnlyDictionary<string, TableReader> earlier,
    TextPool texts,
    DataErrors errors
)
{
    private readonly TableSchema _schema = schema;
    private readonly TableReader?[] _targets =
    [
        .. schema.Columns.Select(column => column.Table is null ? null : earlier[column.Table]),
    ];
    private readonly int[] _keyColumns =
    [
        .. Enumerable.Range(0, schema.Columns.Count).Where(column => schema.Columns[column].IsKey),
    ];
    private KeyIndex? _index;

    /// <summary>The table, unless it was missing or lacked a column.</summary>
    public DataTable? Result { get; private set; }

    /// <summary>Whether references to it can be checked without repeating errors that were already reported.</summary>
    private bool HasKeys { get; set; }

    public void Read(IDataSource source)
    {
        using var cursor = source.OpenTable(Describe(), errors);
        var places = cursor is null ? null : Locate(cursor);
        if (cursor is null || places is null)
        {
            return;
        }

        var columns = _schema.Columns.Select(_ => new List<double>()).ToArray();
        var rowNumbers = new List<int>();
        var keysRead = true;
        while (cursor.Next(errors))
        {
            if (cursor.IsUncalculated && CannotBeRow(cursor, places))
            {
                continue;
            }

            if (rowNumbers.Count == DataLimits.Rows)
            {
                throw new ModelException(
                    $"{cursor.Source}: it has more than {DataLimits.Rows / 1_000_000} million rows, the limit for a table."
                );
            }

            rowNumbers.Add(cursor.Row);
            for (var column = 0; column < columns.Length; column++)
            {
                var value = ReadField(cursor, column, places[column]);
                keysRead &= !double.IsNaN(value) || !_schema.Columns[column].IsKey;
                columns[column].Add(value);
            }
        }

        Result = new(
            _schema,
            rowNumbers.Count,
            [.. columns.Select(values => values.ToArray())],
            [.. _targets.Select(target => target?.Result)],
            texts
        );
        if (TotalsRow.Ends(Result, texts))
        {
            errors.Add(
                DataErrors.Place(cursor.Source, rowNumbers[^1], null),
                "it looks like a row of totals",
                " Remove it, or give it another name."
            );
        }

        HasKeys = keysRead;
        if (HasKeys && _keyColumns.Length > 0)
        {
            _index = new([.. _keyColumns.Select(column => Result.Columns[column])], Result.Count);
            ReportRepeats(cursor, places, rowNumbers);
        }
    }

    /// <summary>Whether a row lacks a key or all its cells, whatever its formulas give, as a sum below does.</summary>
    private bool CannotBeRow(IRowCursor cursor, int[][] places)
    {
        bool IsEmpty(int[] field) => Array.TrueForAll(field, place => Cell(cursor, place).IsEmpty);
        return Array.TrueForAll(places, IsEmpty)
            || Array.Exists(_keyColumns, column => _schema.Columns[column].Default is null && IsEmpty(places[column]));
    }

    /// <summary>The names of the plain columns that make up a reference to this table.</summary>
    private IEnumerable<string> KeyParts() =>
        _keyColumns.SelectMany(column =>
            _targets[column]?.KeyParts().ToList() is [_, _, ..] parts
                ? parts.Select(part => $"{_schema.Columns[column].Name}.{part}")
                : [_schema.Columns[column].Name]
        );

    private Wanted Describe()
    {
        var names = _schema.Columns.SelectMany(
            IEnumerable<string> (field, column) =>
                _targets[column]?.KeyParts().ToList() is [_, _, ..] parts
                    ? parts.SelectMany(part => new[] { $"{field.Name}.{part}", part.Split('.')[^1] })
                    : [field.Name]
        );
        var values = _schema.Columns.Where(field => !field.IsKey).ToList();
        values = values.Count > 1 ? values.FindAll(field => field.Default is null) : values;
        return new(
            _schema.Name,
            [.. names.Distinct()],
            _keyColumns is [var first, var second] && KeyParts().Count() == 2 && values is [var value]
                ? new(AxisOf(first), AxisOf(second), value.Name)
                : null
        );
    }

    private Axis AxisOf(int column) =>
        new(_schema.Columns[column].Name, _schema.Columns[column].Table, label =>
            _targets[column] is { } target
                ? !target.HasKeys || !double.IsNaN(target.FindRow(label, null))
                : Cells.Read(label, _schema.Columns[column], null, texts, out _) is null
        );

    /// <summary>For each field, where its cells are; -1 for one that is absent and has a default.</summary>
    private int[][]? Locate(IRowCursor cursor)
    {
        var before = errors.Count;
        int[][] places =
        [
            .. _schema.Columns.Select(
                int[] (field, column) =>
                    _targets[column]?.KeyParts().ToList() is [_, _, ..] parts
                        ? [.. parts.Select(part => Locate(cursor, field, $"{field.Name}.{part}", part.Split('.')[^1]))]
                        : [Locate(cursor, field, field.Name, field.Name)]
            ),
        ];
        return errors.Count == before ? places : null;
    }

    private int Locate(IRowCursor cursor, Field field, string name, string shortName)
    {
        var numbers = Enumerable.Range(0, cursor.Headers.Count);
        var found = Headers.Find(numbers, number => cursor.Headers[number], name) is [_, ..] full
            ? full
            : Headers.Find(numbers, number => cursor.Headers[number], shortName);
        if (found.Count > 1)
        {
            errors.Add(cursor.Source, $"there are {found.Count} columns named '{name}'", " Rename or remove one.");
        }
        else if (found.Count == 0 && field.Default is null && cursor.Headers.Count > 0)
        {
            errors.Add(cursor.Source, $"there is no column '{name}'", Spelling.DidYouMean(name, cursor.Headers));
        }
        else if (
            found.Count == 0
            && Spelling.DidYouMean(
                name,
                cursor.Headers.Where(header => !_schema.Columns.Any(other => Headers.Matches(header, other.Name)))
            )
                is [_, ..] advice
        )
        {
            errors.Add(
                cursor.Source,
                $"there is no column '{name}', so every row would take its default",
                $"{advice} If not, rename that column."
            );
        }

        return found is [var only] ? only : -1;
    }

    /// <summary>A field's value in the current row, or NaN where it is bad.</summary>
    private double ReadField(IRowCursor cursor, int column, int[] places)
    {
        double value;
        string? fault,
            advice = "";
        if (_targets[column] is not { } target)
        {
            var field = _schema.Columns[column];
            fault = Stored(cursor, places[0]) is { } stored
                ? Cells.Read(stored, field, cursor.Notation, texts, out value)
                : Cells.Read(Cell(cursor, places[0]), field, cursor.Notation, texts, out value);
        }
        else if (ReportFaultyCell(cursor, places))
        {
            return double.NaN;
        }
        else if (!target.HasKeys)
        {
            return double.NaN;
        }
        else
        {
            var next = 0;
            value = target.FindRow(cursor, places, ref next);
            (fault, advice) = double.IsNaN(value) ? target.NoSuchRow(cursor, places) : (null, "");
        }

        if (fault is not null)
        {
            errors.Add(
                DataErrors.Place(
                    cursor.Source,
                    cursor.Row,
                    places[0] < 0 ? _schema.Columns[column].Name : cursor.ColumnOf(places[0])
                ),
                fault,
                advice
            );
        }

        return fault is null ? value : double.NaN;
    }

    /// <summary>Reports the first cell of a reference that has no value, and returns whether there is one.</summary>
    private bool ReportFaultyCell(IRowCursor cursor, int[] places)
    {
        foreach (var place in places)
        {
            if (Stored(cursor, place)?.Fault is { } fault)
            {
                errors.Add(DataErrors.Place(cursor.Source, cursor.Row, cursor.ColumnOf(place)), fault);
                return true;
            }
        }

        return false;
    }

    /// <summary>The place of the row that another table's cells refer to, or NaN.</summary>
    private double FindRow(IRowCursor cursor, int[] places, ref int next)
    {
        if (_keyColumns.Length == 0 || (_keyColumns is [var only] && _targets[only] is null))
        {
            var place = places[next++];
            return FindRow(Cell(cursor, place), NotationOf(cursor, place));
        }

        Span<double> key = stackalloc double[_keyColumns.Length];
        for (var k = 0; k < key.Length; k++)
        {
            if (_targets[_keyColumns[k]] is { } target)
            {
                key[k] = target.FindRow(cursor, places, ref next);
            }
            else
            {
                var place = places[next++];
                key[k] = KeyValue(Cell(cursor, place), _schema.Columns[_keyColumns[k]], NotationOf(cursor, place));
            }
        }

        return RowWith(key);
    }

    /// <summary>The same, where the key has one part.</summary>
    private double FindRow(ReadOnlySpan<char> text, Notation? notation)
    {
        if (_keyColumns is not [var column])
        {
            return KeyValue(text, new("row", FieldType.Whole) { Range = new(1, Result!.Count) }, notation) - 1;
        }

        if (_targets[column] is { } target)
        {
            return RowWith([target.FindRow(text, notation)]);
        }

        // A program that took the key 101 for a number may have written it as 101.0.
        var row = RowWith([KeyValue(text, _schema.Columns[column], notation)]);
        return
            double.IsNaN(row)
            && text.TrimEnd('0') is [_, .., '.' or ','] whole
            && whole.Length + 3 != text.Length
            && !whole[..^1].ContainsAnyExceptInRange('0', '9')
            ? FindRow(whole[..^1], notation)
            : row;
    }

    private double KeyValue(ReadOnlySpan<char> text, Field field, Notation? notation) =>
        Cells.Read(text, field, notation, texts, out var value) is null ? value : double.NaN;

    private double RowWith(ReadOnlySpan<double> key) => _index!.First(key) is >= 0 and var row ? row : double.NaN;

    private static Notation? NotationOf(IRowCursor cursor, int place) =>
        place < 0 || cursor.Stored(place) is { IsNumber: true } ? null : cursor.Notation;

    private static StoredCell? Stored(IRowCursor cursor, int place) => place < 0 ? null : cursor.Stored(place);

    private static ReadOnlySpan<char> Cell(IRowCursor cursor, int place) => place < 0 ? [] : cursor[place];

    private (string Fault, string Advice) NoSuchRow(IRowCursor cursor, int[] places)
    {
        var written = string.Join(", ", places.Select(place => Cell(cursor, place).ToString()));
        var keys = Enumerable
            .Range(0, errors.HasRoom ? Result!.Count : 0)
            .Select(row => string.Join(", ", Result!.KeyOf(row).Select(Block.Show)));
        return written.Length == 0
            ? ("it is empty", "")
            : ($"there is no {DataErrors.Quote(written)} in {_schema.Name}", Spelling.DidYouMean(written, keys));
    }

    private void ReportRepeats(IRowCursor cursor, int[][] places, List<int> rowNumbers)
    {
        var columns = string.Join(
            " and ",
            _keyColumns
                .SelectMany(column => places[column])
                .Where(place => place >= 0)
                .Select(place => cursor.Headers[place])
        );
        for (var row = 0; row < Result!.Count; row++)
        {
            if (_index!.Next(row) is >= 0 and var again)
            {
                errors.Add(
                    DataErrors.Place(cursor.Source, rowNumbers[again], columns),
                    DataErrors.RepeatedKey(Result.KeyOf(row), rowNumbers[row])
                );
            }
        }
    }
}
