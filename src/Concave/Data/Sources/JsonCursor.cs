using System.Text.Json;

namespace Concave.Data.Sources;

/// <summary>
/// The objects of a JSON array as rows, counted from 1. A property that an object lacks is an empty cell.
/// </summary>
internal sealed class JsonCursor : IRowCursor
{
    private readonly Dictionary<string, int> _columns = [];
    private readonly StoredCell[] _cells;
    private JsonElement.ArrayEnumerator _rows;

    public JsonCursor(string source, JsonElement rows, Notation notation)
    {
        Source = source;
        _rows = rows.EnumerateArray();
        Notation = notation;
        foreach (
            var property in rows.EnumerateArray()
                .Where(row => row.ValueKind == JsonValueKind.Object)
                .SelectMany(row => row.EnumerateObject())
        )
        {
            _columns.TryAdd(property.Name, _columns.Count);
        }

        Headers = [.. _columns.Keys];
        _cells = new StoredCell[_columns.Count];
    }

    public string Source { get; }

    public Notation Notation { get; }

    public IReadOnlyList<string> Headers { get; }

    public int Row { get; private set; }

    public ReadOnlySpan<char> this[int column] => _cells[column].Text.AsSpan().Trim();

    public StoredCell? Stored(int column) => _cells[column];

    public static StoredCell CellOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => new(value.GetString()),
            JsonValueKind.Null => new(""),
            JsonValueKind.Number => new(value.GetRawText(), CellKind.Number),
            _ => new(value.GetRawText()),
        };

    public bool Next(DataErrors errors)
    {
        while (_rows.MoveNext())
        {
            Row++;
            if (Fault(_rows.Current) is not var (column, fault))
            {
                return true;
            }

            errors.Add(DataErrors.Place(Source, Row, column), fault);
        }

        return false;
    }

    public void Dispose() => _rows.Dispose();

    private (string? Column, string Fault)? Fault(JsonElement row)
    {
        if (row.ValueKind != JsonValueKind.Object)
        {
            return (null, "a row must be an object, with a property for each column");
        }

        Array.Clear(_cells);
        foreach (var property in row.EnumerateObject())
        {
            ref var cell = ref _cells[_columns[property.Name]];
            if (cell.Text is not null)
            {
                return (property.Name, "it is given twice");
            }

            cell = CellOf(property.Value);
        }

        return null;
    }
}
