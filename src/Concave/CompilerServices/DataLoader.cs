using System.ComponentModel;
using Concave.Data;

namespace Concave.CompilerServices;

/// <summary>Declares a model's parameters and then its tables, and reads them from files. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DataLoader
{
    private readonly List<Field> _parameters = [];
    private readonly List<TableSchema> _tables = [];
    private List<Field>? _columns;
    private DataSet? _data;

    /// <summary>The parameters, once they are read.</summary>
    public LoadedRow Parameters => new([.. _data!.Parameters.Select(value => new[] { value })], 0, _data.Texts);

    /// <summary>Starts a table. The fields that follow are its columns.</summary>
    public DataLoader Table(string name)
    {
        _tables.Add(new(name, _columns = []));
        return this;
    }

    /// <summary>A double, int, string or bool. A fallback is a double, string or bool.</summary>
    public DataLoader Field<T>(
        string name,
        double least = double.NegativeInfinity,
        double most = double.PositiveInfinity,
        string declared = "",
        bool isKey = false,
        object? fallback = null
    )
    {
        var type = typeof(T) switch
        {
            var held when held == typeof(string) => FieldType.Text,
            var held when held == typeof(bool) => FieldType.Bool,
            var held when held == typeof(int) => FieldType.Whole,
            _ => FieldType.Number,
        };
        return Add(
            new(name, type)
            {
                IsKey = isKey,
                Range = new(least, most),
                RangeText = declared,
                Default = fallback is int whole ? (double)whole : fallback,
            }
        );
    }

    /// <summary>A column that refers to an earlier table.</summary>
    public DataLoader Reference(string name, string table, bool isKey = false) =>
        Add(new(name, FieldType.Row) { IsKey = isKey, Table = table });

    /// <summary>Reads and checks all that was declared.</summary>
    public DataLoader Read(string path, DataOptions? options)
    {
        ArgumentNullException.ThrowIfNull(path);
        _data = DataReader.Read(new(_tables, _parameters), path, options);
        return this;
    }

    /// <summary>A table's rows, once they are read.</summary>
    public T[] Rows<T>(string table, Func<LoadedRow, T> create)
    {
        var rows = _data!.Tables.Single(candidate => candidate.Schema.Name == table);
        return [.. Enumerable.Range(0, rows.Count).Select(row => create(new(rows.Columns, row, _data.Texts)))];
    }

    private DataLoader Add(Field field)
    {
        (_columns ?? _parameters).Add(field);
        return this;
    }
}

/// <summary>The values of one row, by the place of their field. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct LoadedRow
{
    private readonly double[][] _columns;
    private readonly int _row;
    private readonly TextPool _texts;

    internal LoadedRow(double[][] columns, int row, TextPool texts)
    {
        _columns = columns;
        _row = row;
        _texts = texts;
    }

    /// <summary>A number.</summary>
    public double Number(int field) => _columns[field][_row];

    /// <summary>A whole number, or the place of the row that a reference names.</summary>
    public int Whole(int field) => (int)Number(field);

    /// <summary>A text.</summary>
    public string Text(int field) => (string)_texts.Decode(FieldType.Text, Number(field));

    /// <summary>A condition.</summary>
    public bool Truth(int field) => Number(field) != 0;
}
