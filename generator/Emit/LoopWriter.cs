using System.Text.RegularExpressions;
using Concave.Language.Model;

namespace Concave.Generator.Emit;

/// <summary>Writes an index as LINQ, with a look-up for each equality filter.</summary>
internal sealed class LoopWriter(ModelNames names, ExpressionWriter expressions)
{
    private readonly Dictionary<string, string> _lookups = [];
    private readonly List<string> _undeclared = [];

    /// <summary>
    /// Wraps a body in a call for each loop. <paramref name="wrap"/> gets the items, the lambda, and whether the loop
    /// is innermost.
    /// </summary>
    public string Nest(IndexSet index, Func<string> body, Func<string, string, bool, string> wrap)
    {
        var plans = LoopPlan.For(index);
        return Level(0);

        string Level(int level) =>
            level == plans.Count
                ? body()
                : wrap(
                    Items(plans[level]),
                    $"{names.Loop(plans[level].Local.Name)} => {Level(level + 1)}",
                    level == plans.Count - 1
                );
    }

    /// <summary>The sequence of a body's values.</summary>
    public string Select(IndexSet index, Func<string> body) =>
        Nest(index, body, (items, lambda, isInnermost) =>
            isInnermost && IsIdentity(lambda)
                ? items
                : LibraryTypes.Linq(isInnermost ? "Select" : "SelectMany", items, lambda)
        );

    /// <summary>The declarations of the look-ups that were first used since the last call.</summary>
    public IReadOnlyList<string> TakeLookups()
    {
        List<string> declarations = [.. _undeclared];
        _undeclared.Clear();
        return declarations;
    }

    private static bool IsIdentity(string lambda) =>
        lambda.Split([" => "], StringSplitOptions.None) is [var parameter, var body] && parameter == body;

    private static string LastWord(string code) =>
        CSharp.Pascal(Regex.Match(code, @"[A-Za-z]\w*", RegexOptions.RightToLeft).Value);

    private string Items(LoopPlan plan)
    {
        var items = plan.Local.Source switch
        {
            RangeSource range =>
                $"{names.Library("Indexes")}.Range({expressions.Write(range.First)}, {expressions.Write(range.Last)})",
            HostSource host => expressions.Write(host.Items).At(Precedence.Primary),
            var source => names.Handle(((TableSource)source).Table),
        };
        var item = names.Loop(plan.Local.Name);
        if (plan.Matches.Count > 0)
        {
            var value = ExpressionWriter.Tuple(plan.Matches.Select(match => expressions.Write(match.Value).Text));
            items =
                Lookup(plan, items, item)
                + (plan.Matches[0].Equality == Equality.Operator ? $"({value})" : $"[{value}]");
        }

        if (plan.Filters.Count > 0)
        {
            items = LibraryTypes.Linq("Where", items, $"{item} => {expressions.Join(plan.Filters, isAnd: true)}");
        }

        return plan.Guards.Count > 0
            ? $"{names.Library("Indexes")}.When({expressions.Join(plan.Guards, isAnd: true)}, () => {items})"
            : items;
    }

    private string Lookup(LoopPlan plan, string source, string item)
    {
        var parts = plan.Matches.Select(match => expressions.Write(match.Key).AsDouble.Text);
        var key = $"{item} => {ExpressionWriter.Tuple(parts)}";
        var code = plan.Matches[0].Equality switch
        {
            Equality.Reference => $"{names.Library("Indexes")}.ByReference({source}, {key})",
            Equality.Operator => $"{names.Library("Indexes")}.ByOperator({source}, {key}, (a, b) => a == b)",
            _ => LibraryTypes.Linq("ToLookup", source, key),
        };

        // Loops that differ only in the name of their item share a look-up.
        var identity = code.Contains('"')
            ? code
            : Regex.Replace(code, $@"(?<![\w.]){Regex.Escape(item)}(?= =>|\.|\))", "$$");
        if (!_lookups.TryGetValue(identity, out var name))
        {
            var keys = plan.Matches.Select(match =>
                match.Key is LocalRead ? "Row" : LastWord(expressions.Write(match.Key).Text)
            );
            _lookups[identity] = name = names.Fresh($"{LastWord(source)}By{string.Join("And", keys)}");
            _undeclared.Add($"var {name} = {code};");
        }

        return name;
    }
}
