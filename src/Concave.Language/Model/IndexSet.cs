namespace Concave.Language.Model;

/// <summary>Nested loops, outermost first.</summary>
internal sealed record IndexSet(IReadOnlyList<Loop> Loops)
{
    public static IndexSet Empty { get; } = new([]);

    public IReadOnlyList<Local> Locals { get; } = [.. Loops.Select(loop => loop.Local)];

    public bool IsScalar => Loops.Count == 0;

    /// <summary>The table, where the index is just all of its rows.</summary>
    public Table? WholeTable => Loops is [{ Condition: null, Local.Source: TableSource source }] ? source.Table : null;

    public IEnumerable<Node> Expressions =>
        Loops.SelectMany(loop =>
            loop.Condition is null
                ? loop.Local.Source.Expressions
                : loop.Local.Source.Expressions.Append(loop.Condition)
        );
}

internal sealed record Loop(Local Local, Node? Condition);

/// <summary>What a loop runs over.</summary>
internal abstract record Source(DataType ItemType)
{
    public virtual IEnumerable<Node> Expressions => [];
}

internal sealed record TableSource(Table Table) : Source(Table.Host?.Item ?? new RowType(Table));

/// <summary>The whole numbers from <paramref name="First"/> to <paramref name="Last"/>, both included.</summary>
internal sealed record RangeSource(Node First, Node Last) : Source(DataType.Number)
{
    public override IEnumerable<Node> Expressions => [First, Last];
}

internal sealed record ErrorSource() : Source(DataType.Error);
