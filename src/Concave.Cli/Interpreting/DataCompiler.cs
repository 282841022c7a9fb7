using Concave.CompilerServices;
using Concave.Language.Model;
using Concave.Problems;

namespace Concave.Cli.Interpreting;

/// <summary>Compiles expressions without decisions. Every value is a double, stored as a data set stores it.</summary>
internal sealed class DataCompiler(World world)
{
    private readonly Dictionary<Declaration, Func<int, double>> _lets = [];

    /// <summary>Several values in one array, which is reused from call to call.</summary>
    public static Func<double[]> Tuple(Func<double>[] parts)
    {
        var values = new double[parts.Length];
        return () =>
        {
            for (var k = 0; k < parts.Length; k++)
            {
                values[k] = parts[k]();
            }

            return values;
        };
    }

    public void Define(Definition let, Func<int, double> valueAt) => _lets[let] = valueAt;

    public Func<double> Compile(Node node) =>
        node switch
        {
            Literal literal when world.Texts.Encode(literal.Value) is var value => () => value,
            ParameterRead read when world.Parameters[read.Parameter] is var value => () => value,
            LocalRead read when world.Cell(read.Local) is var cell => () => cell.Value,
            ColumnRead read when (world.Column(read.Column), Compile(read.Row)) is var (column, row) => () =>
                column[(int)row()],
            RowLookup lookup => CompileLookup(lookup),
            EndRow end => () => Order.End(end.Table.Name, world.Rows(end.Table).Count, end.IsLast),
            NeighbourRow step when (world.Rows(step.Table).Count, Compile(step.Row)) is var (count, row) => () =>
                Order.Neighbour(step.Table.Name, count, (int)row(), step.IsNext),
            Element element
                when (_lets[element.Declaration], world.Spaces[element.Declaration].Place(element))
                    is var (valueAt, place) => () => valueAt(place()),
            Addition sum => CompileAddition(sum),
            Product product when (Compile(product.Left), Compile(product.Right)) is var (a, b) => product.Divides
                ? () => a() / b()
                : () => a() * b(),
            Call call => CompileCall(call),
            Aggregate aggregate when world.Loops.Collect(aggregate.Index, Compile(aggregate.Body)) is var values =>
                aggregate.Fold == Fold.Sum ? () => values().Sum()
                : aggregate.Fold == Fold.Min ? () => Indexes.Min(values())
                : () => Indexes.Max(values()),
            Conditional choice
                when (Compile(choice.Condition), Compile(choice.Then), Compile(choice.Else)) is var (test, a, b) =>
                () => test() != 0 ? a() : b(),
            Comparison comparison => CompileComparison(comparison),
            Junction junction => CompileJunction(junction.Children, junction.IsAnd),
            Negation negation when Compile(negation.Operand) is var operand => () => 1 - operand(),
            _ => throw new ArgumentException($"{node.GetType().Name} is not data.", nameof(node)),
        };

    public Func<double> CompileSubscript(Node node, bool isWhole) =>
        Compile(node) is var value && isWhole && node.Type == DataType.Number ? () => Indexes.Whole(value()) : value;

    public Func<double> CompileJunction(IReadOnlyList<Node> conditions, bool isAnd)
    {
        var tests = conditions.Select(Compile).ToArray();
        var decisive = isAnd ? 0 : 1;
        return () =>
        {
            foreach (var test in tests)
            {
                if (test() == decisive)
                {
                    return decisive;
                }
            }

            return 1 - decisive;
        };
    }

    public Func<IEnumerable<(double, double)>> CompileList(Node node)
    {
        var list = (PriceList)node;
        var entries = list
            .Entries.Select(entry => (Quantity: Compile(entry.Quantity), Value: Compile(entry.Value)))
            .ToArray();
        var groups = world.Loops.Collect(list.Index, () =>
            Array.ConvertAll(entries, entry => (entry.Quantity(), entry.Value()))
        );
        return () => groups().SelectMany(group => group);
    }

    private Func<double> CompileLookup(RowLookup lookup)
    {
        var table = lookup.Table;
        var rows = world.Keys(lookup.Table);
        var key = Tuple([.. lookup.Children.Select((value, k) => CompileSubscript(value, table.Keys[k].IsWhole))]);
        return () =>
            rows.First(key()) is >= 0 and var row
                ? row
                : throw Order.Missing(table.Name, world.Key(table.Keys.Select(column => column.Type).Zip(key())));
    }

    private Func<double> CompileAddition(Addition sum)
    {
        var addends = sum.Addends.Select(addend => (addend.Sign, Value: Compile(addend.Node))).ToArray();
        return () =>
        {
            var total = 0.0;
            foreach (var (sign, value) in addends)
            {
                total += sign * value();
            }

            return total;
        };
    }

    private Func<double> CompileCall(Call call)
    {
        var a = Compile(call.Children[0]);
        var b = call.Children is [_, not PriceList and var second] ? Compile(second) : null!;
        var list = call.Children is [_, PriceList entries] ? CompileList(entries) : null!;
        return call.Function switch
        {
            Function.Sqrt => () => Math.Sqrt(a()),
            Function.Log => () => Math.Log(a()),
            Function.Exp => () => Math.Exp(a()),
            Function.Abs => () => Math.Abs(a()),
            Function.Min => () => Math.Min(a(), b()),
            Function.Max => () => Math.Max(a(), b()),
            Function.Pow => () => Math.Pow(a(), b()),
            Function.Setup => () => Costs.Setup(a(), b()),
            Function.Tiers => () => Costs.Tiers(a(), list()),
            Function.AllUnits => () => Costs.AllUnits(a(), list()),
            _ => () => Costs.Points(a(), list()),
        };
    }

    private Func<double> CompileComparison(Comparison comparison)
    {
        var a = Compile(comparison.Left);
        var b = Compile(comparison.Right);
        return comparison.Operator switch
        {
            "==" => () => a() == b() ? 1 : 0,
            "!=" => () => a() != b() ? 1 : 0,
            "<" => () => a() < b() ? 1 : 0,
            "<=" => () => a() <= b() ? 1 : 0,
            ">" => () => a() > b() ? 1 : 0,
            _ => () => a() >= b() ? 1 : 0,
        };
    }
}
