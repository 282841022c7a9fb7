namespace Concave.Data;

/// <summary>One table's rows, in file order. See <see cref="DataSet"/> for how values are stored.</summary>
internal sealed class DataTable(
    TableSchema schema,
    int count,
    double[][] columns,
    IReadOnlyList<DataTable?> targets,
    TextPool texts
)
{
    public TableSchema Schema { get; } = schema;

    public int Count { get; } = count;

    public double[][] Columns { get; } = columns;

    public IReadOnlyList<object> KeyOf(int row)
    {
        var key = new List<object>();
        AddKey(row, key);
        return key;
    }

    /// <summary>
    /// Appends a row's key columns as strings, doubles and bools; a reference gives the key of its row.
    /// </summary>
    public void AddKey(int row, List<object> key)
    {
        var before = key.Count;
        for (var column = 0; column < Columns.Length; column++)
        {
            if (!Schema.Columns[column].IsKey)
            {
                continue;
            }

            if (targets[column] is { } target)
            {
                target.AddKey((int)Columns[column][row], key);
            }
            else
            {
                key.Add(texts.Decode(Schema.Columns[column].Type, Columns[column][row]));
            }
        }

        if (key.Count == before)
        {
            key.Add(row + 1.0);
        }
    }
}
