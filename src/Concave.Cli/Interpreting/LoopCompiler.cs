using Concave.CompilerServices;
using Concave.Data;
using Concave.Language.Model;
using Concave.Problems;

namespace Concave.Cli.Interpreting;

/// <summary>
/// Compiles an index to a loop that calls a body for each item, with a look-up for each equality filter.
/// </summary>
internal sealed class LoopCompiler(World world)
{
    private readonly Dictionary<(Table, string), KeyIndex> _lookups = [];

    public Action<Action> Compile(IndexSet index) =>
        LoopPlan
            .For(index)
            .Select(Compile)
            .Reverse()
            .Aggregate(
                (Action<Action>)(body => body()),
                (inner, outer) => body => outer(() => inner(body)),
                loop => IsCrossProduct(index) ? Limited(index, loop) : loop
            );

    /// <summary>A body's values over an index.</summary>
    public Func<List<T>> Collect<T>(IndexSet index, Func<T> value)
    {
        var loop = Compile(index);
        var expected = 0;
        return () =>
        {
            var values = new List<T>(expected);
            var size = 0.0;
            var limit = typeof(T) == typeof(Expr) ? SizeLimit.Addends : SizeLimit.Elements;
            loop(() =>
            {
                var item = value();
                limit.Require(size += item is Expr addend ? addend.Size : 1);
                values.Add(item);
            });

            // The next sum is likely to be as long.
            expected = values.Count;
            return values;
        };
    }

    private static string PathOf(Node key) => key is ColumnRead read ? $"{PathOf(read.Row)}.{read.Column.Name}" : "";

    private static bool IsCrossProduct(IndexSet index) =>
        index.Loops.Count > 1
        && index.Loops.All(loop => loop.Condition is null)
        && !index
            .Expressions.SelectMany(end => end.Walk())
            .Any(node => node is LocalRead read && index.Locals.Contains(read.Local));

    /// <summary>
    /// The size of a cross product is known before its loops run, so one that is too large is refused at once.
    /// </summary>
    private Action<Action> Limited(IndexSet index, Action<Action> loop)
    {
        var sides = LoopPlan.For(index).Select(Items).ToArray();
        return body =>
        {
            SizeLimit.Elements.Require(sides.Aggregate(1.0, (size, items) => size == 0 ? 0 : size * items().Count()));
            loop(body);
        };
    }

    private Action<Action> Compile(LoopPlan plan)
    {
        var cell = world.Cell(plan.Local);
        var items = Items(plan);
        var guard = world.Data.CompileJunction(plan.Guards, isAnd: true);
        var filter = world.Data.CompileJunction(plan.Filters, isAnd: true);
        return body =>
        {
            foreach (var item in guard() != 0 ? items() : [])
            {
                cell.Value = item;
                if (filter() != 0)
                {
                    body();
                }
            }
        };
    }

    private Func<IEnumerable<int>> Items(LoopPlan plan)
    {
        if (plan.Local.Source is RangeSource range)
        {
            var first = world.Data.Compile(range.First);
            var last = world.Data.Compile(range.Last);
            return () => Indexes.Range(first(), last());
        }

        var table = ((TableSource)plan.Local.Source).Table;
        if (plan.Matches.Count == 0)
        {
            return () => Enumerable.Range(0, world.Rows(table).Count);
        }

        var lookup = Lookup(plan, table);
        var key = DataCompiler.Tuple([.. plan.Matches.Select(match => world.Data.Compile(match.Value))]);
        return () => lookup.All(key());
    }

    private KeyIndex Lookup(LoopPlan plan, Table table)
    {
        var name = (table, string.Join(",", plan.Matches.Select(match => PathOf(match.Key))));
        if (!_lookups.TryGetValue(name, out var lookup))
        {
            var wholeTable = new IndexSet([new(plan.Local, null)]);
            var columns = plan.Matches.Select(match =>
                match.Key is ColumnRead { Row: LocalRead } read
                    ? world.Column(read.Column)
                    : [.. Collect(wholeTable, world.Data.Compile(match.Key))()]
            );
            _lookups[name] = lookup = new([.. columns], world.Rows(table).Count);
        }

        return lookup;
    }
}
