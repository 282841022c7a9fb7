using Concave.Language.Text;

namespace Concave.Language.Model;

/// <summary>A double, string or bool.</summary>
internal sealed class Literal(SourceSpan span, object value) : Node(span, TypeOf(value))
{
    public object Value { get; } = value;

    private static DataType TypeOf(object value) =>
        value switch
        {
            double => DataType.Number,
            bool => DataType.Bool,
            _ => DataType.Text,
        };
}

internal sealed class LocalRead(SourceSpan span, Local local) : Node(span, local.Type)
{
    public Local Local { get; } = local;
}

internal sealed class ParameterRead(SourceSpan span, Field parameter) : Node(span, parameter.Type)
{
    public Field Parameter { get; } = parameter;
}

internal sealed class ColumnRead(SourceSpan span, Node row, Field column) : Node(span, column.Type, row)
{
    public Node Row { get; } = row;

    public Field Column { get; } = column;
}

/// <summary>An expression that picks a row of a table.</summary>
internal abstract class RowNode(SourceSpan span, Table table, params IReadOnlyList<Node> children)
    : Node(span, new RowType(table), children)
{
    public Table Table { get; } = table;
}

/// <summary><c>Lanes[s, c]</c>. The children are the values of the key columns.</summary>
internal sealed class RowLookup(SourceSpan span, Table table, IReadOnlyList<Node> keys) : RowNode(span, table, keys);

/// <summary>The first or last row.</summary>
internal sealed class EndRow(SourceSpan span, Table table, bool isLast) : RowNode(span, table)
{
    public bool IsLast { get; } = isLast;
}

/// <summary><c>prev</c> or <c>next</c>.</summary>
internal sealed class NeighbourRow(SourceSpan span, Table table, Node row, bool isNext) : RowNode(span, table, row)
{
    public Node Row { get; } = row;

    public bool IsNext { get; } = isNext;
}
