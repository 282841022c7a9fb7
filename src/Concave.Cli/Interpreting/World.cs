using System.Runtime.CompilerServices;
using Concave.Data;
using Concave.Language.Model;
using Field = Concave.Language.Model.Field;

namespace Concave.Cli.Interpreting;

/// <summary>
/// What expressions are evaluated in. They are compiled to closures, and each loop keeps its item in a cell of its own,
/// which is enough because no declaration can use itself.
/// </summary>
internal sealed class World
{
    private readonly Dictionary<Table, DataTable> _tables;
    private readonly Dictionary<Field, double[]> _columns;
    private readonly Dictionary<Local, StrongBox<double>> _cells = [];
    private readonly Dictionary<Table, KeyIndex> _keys = [];

    public World(BoundModel model, DataSet data)
    {
        _tables = model.Tables.Zip(data.Tables).ToDictionary();
        _columns = _tables.SelectMany(table => table.Key.Columns.Zip(table.Value.Columns)).ToDictionary();
        Parameters = model.Parameters.Zip(data.Parameters).ToDictionary();
        Texts = data.Texts;
        Data = new(this);
        Decisions = new(this);
        Loops = new(this);
    }

    public IReadOnlyDictionary<Field, double> Parameters { get; }

    public TextPool Texts { get; }

    public Dictionary<Declaration, IndexSpace> Spaces { get; } = [];

    public DataCompiler Data { get; }

    public DecisionCompiler Decisions { get; }

    public LoopCompiler Loops { get; }

    public static FieldType StoredType(DataType type, bool isWhole = false) =>
        type switch
        {
            RowType => FieldType.Row,
            _ when type == DataType.Text => FieldType.Text,
            _ when type == DataType.Bool => FieldType.Bool,
            _ when isWhole => FieldType.Whole,
            _ => FieldType.Number,
        };

    public DataTable Rows(Table table) => _tables[table];

    public double[] Column(Field column) => _columns[column];

    public StrongBox<double> Cell(Local local) =>
        _cells.TryGetValue(local, out var cell) ? cell : _cells[local] = new();

    public KeyIndex Keys(Table table) =>
        _keys.TryGetValue(table, out var index)
            ? index
            : _keys[table] = new([.. table.Keys.Select(Column)], Rows(table).Count);

    /// <summary>Values as a flattened key.</summary>
    public IReadOnlyList<object> Key(IEnumerable<(DataType Type, double Value)> values) =>
        [
            .. values.SelectMany(item =>
                item.Type is RowType row
                    ? Rows(row.Table).KeyOf((int)item.Value)
                    : [Texts.Decode(StoredType(item.Type), item.Value)]
            ),
        ];
}
