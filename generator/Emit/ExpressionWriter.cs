using Concave.Language.Model;

namespace Concave.Generator.Emit;

/// <summary>
/// Writes bound expressions as C#: data as plain numbers, decisions as <c>Expr</c>, and constraints as <c>Relation</c>.
/// </summary>
internal sealed class ExpressionWriter
{
    // The compiler recurses on a chain of overloaded operators, so long sums become lists.
    private const int LongestChain = 6;

    // Each addend takes room in the stack frame of its method, so a very long sum is split among lambdas.
    private const int AddendsInOneMethod = 500;

    private readonly ModelNames _names;
    private readonly Dictionary<Local, string> _packed = [];
    private string? _tuple;

    public ExpressionWriter(ModelNames names)
    {
        _names = names;
        Loops = new(names, this);
    }

    public LoopWriter Loops { get; }

    private string Expr => _names.Library("Expr");

    private string Relation => _names.Library("Relation");

    public static string Tuple(IEnumerable<string> items)
    {
        var all = items.ToList();
        return all is [var only] ? only : $"({string.Join(", ", all)})";
    }

    /// <summary>A lambda over a declaration's index, whose several loops arrive as one tuple.</summary>
    public string Lambda(IndexSet index, Func<string> body)
    {
        if (index.Locals.Count < 2)
        {
            return $"{(index.IsScalar ? "()" : _names.Loop(index.Locals[0].Name))} => {body()}";
        }

        var tuple = _tuple ??= _names.Fresh("at");
        foreach (var (local, number) in index.Locals.Select((local, k) => (local, k + 1)))
        {
            _packed[local] = $"{tuple}.{(char.IsLower(local.Name[0]) ? _names.Loop(local.Name) : $"Item{number}")}";
        }

        var code = $"{tuple} => {body()}";
        _packed.Clear();
        return code;
    }

    public Code Write(Node node) =>
        node switch
        {
            { Code: { } code } => Write(code),
            Literal { Value: double number } => new(
                CSharp.Literal(number),
                number < 0 ? Precedence.Unary : Precedence.Primary,
                CSharp.IsInt(number)
            ),
            Literal literal => new(CSharp.Literal(literal.Value)),
            LocalRead read => new(
                _packed.TryGetValue(read.Local, out var item) ? item : _names.Loop(read.Local.Name),
                IsInt: read.Local.Source is RangeSource
            ),
            ParameterRead read => new(_names.Member(read.Parameter), IsInt: read.Parameter.IsWhole),
            ColumnRead read => new(
                $"{Write(read.Row).At(Precedence.Primary)}.{_names.Member(read.Column)}",
                IsInt: read.Column.IsWhole
            ),
            RowLookup lookup => new($"{_names.Handle(lookup.Table)}.Find({Tuple(KeyOf(lookup))})"),
            EndRow end => new($"{_names.Handle(end.Table)}.{(end.IsLast ? "LastRow" : "FirstRow")}"),
            NeighbourRow neighbour => new(
                $"{_names.Handle(neighbour.Table)}.{(neighbour.IsNext ? "Next" : "Previous")}({Write(neighbour.Row)})"
            ),
            Element element => new(WriteElement(element)),
            Addition sum => WriteAddition(sum),
            Product product => WriteProduct(product),
            Call call => new(WriteCall(call)),
            Aggregate aggregate => new(WriteAggregate(aggregate)),
            PriceList list => new(WriteList(list)),
            Conditional conditional => WriteConditional(conditional),
            { HasDecision: true } => WriteRelation(node),
            Comparison comparison => new(
                $"{Write(comparison.Left).At(Precedence.Sum)} {comparison.Operator} "
                    + Write(comparison.Right).At(Precedence.Sum),
                Precedence.Comparison
            ),
            Junction junction => Join(junction.Children, junction.IsAnd),
            Negation negation => new($"!{Write(negation.Operand).At(Precedence.Primary)}", Precedence.Unary),
            _ => throw new ArgumentException($"{node.GetType().Name} has no C# form.", nameof(node)),
        };

    public Code Write(HostCode code) =>
        new(
            string.Concat(
                code.Parts.Select(part =>
                    part switch
                    {
                        Node node => Write(node).AsDouble.At(Precedence.Primary),
                        HostCode.Argument argument => Write(argument.Value).AsDouble.Text,
                        HostCode.Name name => _names.Loop(name.Text),
                        HostCode.Library library => _names.Library(library.Type),
                        _ => part,
                    }
                )
            ),
            code.Tightness switch
            {
                Tightness.Primary => Precedence.Primary,
                Tightness.Unary => Precedence.Unary,
                _ => Precedence.Conditional,
            }
        );

    /// <summary>A condition, where a relation between decisions is wanted.</summary>
    public Code AsRelation(Node node) => node.HasDecision ? Write(node) : new($"{Relation}.Holds({Write(node)})");

    public Code Join(IReadOnlyList<Node> conditions, bool isAnd) =>
        conditions is [var only]
            ? Write(only)
            : new(
                string.Join(
                    isAnd ? " && " : " || ",
                    conditions.Select(condition => Write(condition).At(Precedence.And))
                ),
                isAnd ? Precedence.And : Precedence.Or
            );

    /// <summary>The plain values that make up a value's key: for a row, its key columns, flattened.</summary>
    public IEnumerable<string> Key(Code value, DataType type) =>
        type switch
        {
            RowType { Table: { Keys.Count: 0 } table } => [$"{_names.Handle(table)}.Number({value})"],
            RowType row => row.Table.Keys.SelectMany(key =>
                Key(new($"{value.At(Precedence.Primary)}.{_names.Member(key)}"), key.Type)
            ),
            _ => [value.Text],
        };

    private IEnumerable<string> KeyOf(RowLookup lookup) =>
        lookup.Children.SelectMany((key, k) => Key(Subscript(key, lookup.Table.Keys[k].IsWhole), key.Type));

    private Code Subscript(Node node, bool isWhole)
    {
        var code = Write(node);
        var needsConversion = isWhole && node.Type == DataType.Number && !code.IsInt;
        return needsConversion ? new($"{_names.Library("Indexes")}.Whole({code})") : code;
    }

    private string WriteElement(Element element)
    {
        var handle = _names.Handle(element.Declaration);
        if (element.Children.Count == 0)
        {
            return element.Declaration is Variable ? handle : $"{handle}()";
        }

        var locals = element.Declaration.Index.Locals;
        var subscripts = element.Children.Select(
            (subscript, k) => Subscript(subscript, locals[k].Source is RangeSource).Text
        );
        return $"{handle}[{Tuple(subscripts)}]";
    }

    private Code WriteAddition(Addition sum)
    {
        var addends = sum.Addends.Select(addend => (addend.Sign, Code: Write(addend.Node))).ToList();
        if (addends.Count > LongestChain && sum.HasDecision)
        {
            var parts = addends
                .Select((addend, k) => (Signed(addend.Sign, addend.Code).Text, Part: k / AddendsInOneMethod))
                .GroupBy(addend => addend.Part, addend => addend.Text)
                .Select(part => $"{Expr}.Sum(\n{string.Join(",\n", part)})".Replace("\n", "\n    "))
                .ToList();
            if (parts.Count == 1)
            {
                return new(parts[0]);
            }

            var item = _names.Fresh("part");
            var lambdas = string.Join(", ", parts.Select(part => $"() => {part}"));
            return new($"{Expr}.Sum(new global::System.Func<{Expr}>[] {{ {lambdas} }}, {item} => {item}())");
        }

        var first = Signed(
            addends[0].Sign,
            addends is [_, { Code.IsInt: true }, ..] ? addends[0].Code.AsDouble : addends[0].Code
        );
        if (addends.Count == 1)
        {
            return first;
        }

        var rest = addends
            .Skip(1)
            .Select(addend => $" {(addend.Sign > 0 ? '+' : '-')} {addend.Code.At(Precedence.Product)}");
        return new(first.At(Precedence.Sum) + string.Concat(rest), Precedence.Sum);

        static Code Signed(int sign, Code code) =>
            sign > 0 ? code : new($"-{code.At(Precedence.Primary)}", Precedence.Unary, code.IsInt);
    }

    private Code WriteProduct(Product product)
    {
        var left = Write(product.Left);
        var right = Write(product.Right);
        if (right.IsInt)
        {
            left = left.AsDouble;
        }

        var symbol = product.Divides ? '/' : '*';
        return new($"{left.At(Precedence.Product)} {symbol} {right.At(Precedence.Unary)}", Precedence.Product);
    }

    private string WriteCall(Call call)
    {
        var owner = call.HasDecision ? Expr : _names.Library(call.Function >= Function.Setup ? "Costs" : "Math");
        var arguments = call
            .Children.Select(Write)
            .Select((code, k) => k == 0 && !call.HasDecision ? code.AsDouble : code);
        return $"{owner}.{call.Function}({string.Join(", ", arguments)})";
    }

    private string WriteAggregate(Aggregate aggregate)
    {
        if (aggregate.Fold == Fold.All)
        {
            return $"{Relation}.All({Loops.Select(aggregate.Index, () => AsRelation(aggregate.Body).Text)})";
        }

        if (aggregate.Fold == Fold.Each)
        {
            return Loops.Select(aggregate.Index, () => Write(aggregate.Body).AsDouble.Text);
        }

        if (aggregate.HasDecision)
        {
            return Loops.Nest(
                aggregate.Index,
                () => Write(aggregate.Body).Text,
                (items, lambda, _) => $"{Expr}.Sum({items}, {lambda})"
            );
        }

        if (aggregate.Fold == Fold.Sum)
        {
            return Loops.Nest(
                aggregate.Index,
                () => Write(aggregate.Body).AsDouble.Text,
                (items, lambda, _) => LibraryTypes.Linq("Sum", items, lambda)
            );
        }

        var values = Loops.Select(aggregate.Index, () => Write(aggregate.Body).AsDouble.Text);
        return $"{_names.Library("Indexes")}.{aggregate.Fold}({values})";
    }

    private string WriteList(PriceList list)
    {
        string Entries(Func<Node, Code> write) =>
            string.Join(", ", list.Entries.Select(entry => $"({write(entry.Quantity)}, {write(entry.Value)})"));
        if (list.Index.IsScalar)
        {
            return $"[{Entries(Write)}]";
        }

        if (list.Entries.Count == 1)
        {
            return Loops.Select(list.Index, () => Entries(node => Write(node).AsDouble));
        }

        return Loops.Nest(
            list.Index,
            () => $"new (double, double)[] {{ {Entries(Write)} }}",
            (items, lambda, _) => LibraryTypes.Linq("SelectMany", items, lambda)
        );
    }

    private Code WriteConditional(Conditional conditional)
    {
        Func<Node, Code> branch = conditional.HasDecision && conditional.Type == DataType.Bool ? AsRelation : Write;
        var then = branch(conditional.Then);
        var otherwise = branch(conditional.Else);
        return new(
            $"{Write(conditional.Condition).At(Precedence.Or)} ? {then.At(Precedence.Or)} : {otherwise}",
            Precedence.Conditional,
            then.IsInt && otherwise.IsInt
        );
    }

    private Code WriteRelation(Node node)
    {
        switch (node)
        {
            case Comparison { Linear: { } linear }:
                return AsRelation(linear);
            case Comparison comparison:
                var method = comparison.Operator switch
                {
                    "<=" => "AtMost",
                    ">=" => "AtLeast",
                    _ => "Equal",
                };
                return new($"{Relation}.{method}({Write(comparison.Left)}, {Write(comparison.Right)})");
            case Junction { IsAnd: true }:
                return new($"{Relation}.All({string.Join(", ", node.Children.Select(AsRelation))})");
            default:
                var isExcused = Join([.. node.Children.Take(node.Children.Count - 1)], isAnd: false);
                var otherwise = Write(node.Children[^1]);
                return new(
                    $"{isExcused.At(Precedence.Or)} ? {Relation}.Holds(true) : {otherwise}",
                    Precedence.Conditional
                );
        }
    }
}
