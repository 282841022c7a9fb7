using Concave.Language.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

// Arrays, lists and dictionaries that hold decisions, in code that is written out step by step.
internal sealed partial class CodeReader
{
    /// <summary>The slot of the collection of decisions that an expression names, if it does.</summary>
    private Slot? CollectionAt(ExpressionSyntax syntax, Scope scope) =>
        Held(syntax, scope) is { Node: null, Slot: { HoldsDecisions: true } slot }
        && Slot.NumbersIn(slot.Type) is not null
            ? slot
            : null;

    /// <summary>Code that makes a new collection, with expressions for its numbers.</summary>
    private object[] NewCollection(ExpressionSyntax syntax, Slot slot, Scope scope, Steps steps)
    {
        syntax = Bare(syntax);
        var made = sources.Type(syntax).Type is var own && Slot.NumbersIn(own) is not null ? own! : slot.Type;
        if (syntax is ArrayCreationExpressionSyntax { Initializer: null, Type.RankSpecifiers: [var sizes] })
        {
            return ["new ", Host.Expr, .. DataParts(sizes, "A size", scope, steps)];
        }

        if (Slot.IsDictionary(made))
        {
            return NewDictionary(syntax, made, slot, scope, steps);
        }

        if (made is IArrayTypeSymbol { Rank: > 1 })
        {
            return
            [
                sources.Untranslatable(
                    syntax,
                    "cannot be translated. Make an array of several dimensions with its sizes alone, and then fill it."
                ),
            ];
        }

        return syntax is CollectionExpressionSyntax { Elements.Count: 0 }
            ? ["[]"]
            : ["[.. ", .. Items(syntax, scope, slot), "]"];
    }

    private object[] NewDictionary(ExpressionSyntax syntax, ITypeSymbol made, Slot slot, Scope scope, Steps steps)
    {
        if (syntax is CollectionExpressionSyntax { Elements.Count: 0 })
        {
            return ["[]"];
        }

        // One that starts as data is made as written, so that it keeps its comparer, and then copied.
        if (!Involves(syntax, scope) && made.Name is "Dictionary" or "SortedDictionary")
        {
            var data =
                syntax is ImplicitObjectCreationExpressionSyntax
                    ? Host.Cast(ReadData(syntax, scope), Host.TypeOf(made))
                    : ReadData(syntax, scope, isSequence: true);
            return [Host.Expr, ".Entries(", Host.Arg(data), ", number => (double)number)"];
        }

        if (
            syntax
                is InvocationExpressionSyntax
                {
                    Expression: MemberAccessExpressionSyntax { Name.Identifier.Text: "ToDictionary" } access,
                    ArgumentList.Arguments: [var key, var amount]
                }
            && !Involves(access.Expression, scope)
            && !Involves(key, scope)
        )
        {
            var type = sources.Type(access.Expression).Type.ItemType();
            var item = NewName(NameFor([amount.Expression]));
            var value = Apply(
                amount.Expression,
                scope,
                [new(new HostData(sources.Span(amount), Host.TypeOf(type), Slot.Pinned(item)))]
            );
            return
            [
                Host.Enumerable,
                ".ToDictionary(",
                .. CopyData(access.Expression, scope).Parts,
                ", ",
                .. CopyData(key.Expression, scope).Parts,
                ", ",
                item,
                " => (",
                Host.Expr,
                ")(",
                .. Stored(slot, value, sign: 1, steps),
                "))",
            ];
        }

        return
        [
            sources.Untranslatable(
                syntax,
                "cannot be translated. Make an empty Dictionary and then fill it, or use ToDictionary on data."
            ),
        ];
    }

    /// <summary>
    /// Code for a sequence's numbers, in order, as expressions. They count as added to a slot, if one is given.
    /// </summary>
    private object[] Items(ExpressionSyntax syntax, Scope scope, Slot? slot = null)
    {
        var span = sources.Span(syntax);
        List<object> parts = ["(", Host.Expr, "[])["];
        foreach (var run in ReadSequence(syntax, scope))
        {
            if (
                run.IsOutOfOrder
                || run.Weight is not null
                || run.Item.Node is not { } item
                || item.Type == DataType.Bool
            )
            {
                return
                [
                    sources.Untranslatable(
                        syntax,
                        "cannot be stored or walked through in order. "
                            + "Sort and filter the data first, and then select a number for each item."
                    ),
                ];
            }

            item = Host.Number(item);
            slot?.Addends?.Add((1, item));
            item = Compacted(item);
            parts.AddRange(
                run.Loops.Count == 0
                    ? [Host.Arg(item), ", "]
                    : [".. ", new Aggregate(span, Fold.Each, new(run.Loops), item), ", "]
            );
        }

        return [.. parts, "]"];
    }

    /// <summary>A call that puts decisions into a collection.</summary>
    private object[] CollectionCall(InvocationExpressionSyntax call, string method, Slot slot, Scope scope, Steps steps)
    {
        var arguments = call.ArgumentList.Arguments;
        switch (method, arguments)
        {
            case var _
                when arguments.Any(argument =>
                    argument.NameColon is not null
                    || sources.Effects.In(argument).Any(effect => effect.IsCertain && arguments.Count > 1)
                ):
                break;
            case ("Add", [var item]) when !Slot.IsDictionary(slot.Type):
                return [".Add(", .. Amount(item), ")"];
            case ("Add" or "TryAdd" or "Insert", [var place, var item]):
                return [$".{method}(", .. DataParts(place, "An index", scope, steps), ", ", .. Amount(item), ")"];
            case ("AddRange", [var items]):
                return
                [
                    ".AddRange(",
                    .. Orderly(items.Expression, scope, steps, (syntax, at) => Items(syntax, at, slot)),
                    ")",
                ];
        }

        return
        [
            sources.Untranslatable(
                call,
                "cannot be translated. A collection of decisions can be added to, "
                    + "read and set by index or key, and summed."
            ),
        ];

        object[] Amount(ArgumentSyntax argument) =>
            Stored(slot, Orderly(argument.Expression, scope, steps, Read), sign: 1, steps);
    }

    /// <summary>One number out of a collection of decisions; null for any other expression.</summary>
    private Node? ReadStored(ExpressionSyntax syntax, Scope scope)
    {
        var span = sources.Span(syntax);
        var type = sources.Type(syntax).Type;
        switch (syntax)
        {
            case ElementAccessExpressionSyntax element
                when type.IsNumber() && CollectionAt(element.Expression, scope) is { } slot:
                return Slot.Held(span, type, [slot.Name, .. Place(element.ArgumentList)]);
            case InvocationExpressionSyntax
            {
                Expression: MemberAccessExpressionSyntax access,
                ArgumentList.Arguments: var arguments
            } call
                when type.IsNumber()
                    && (CollectionAt(access.Expression, scope) ?? ValuesAt(access.Expression, scope)) is { } slot
                    && sources.Symbol(call) is IMethodSymbol method
                    && sources.Body(method) is null:
                object[] items = [slot.Name, Slot.IsDictionary(slot.Type) ? ".Values" : ""];
                object[] orDefault =
                [
                    "global::System.Collections.Generic.CollectionExtensions.GetValueOrDefault(",
                    slot.Name,
                    ", ",
                ];
                return (method.Name, arguments) switch
                {
                    ("GetValueOrDefault", [var key]) => Slot.Held(span, type, [.. orDefault, .. Place(key), ")"]),
                    ("GetValueOrDefault", [var key, var other]) => Slot.Held(
                        span,
                        type,
                        [.. orDefault, .. Place(key), ", ", Host.Arg(Number(other.Expression, scope)), ")"]
                    ),
                    ("First" or "Last", []) => Slot.Held(
                        span,
                        type,
                        [Host.Enumerable, $".{method.Name}(", .. items, ")"]
                    ),
                    ("Sum", []) => Total(slot, Slot.Pinned([Host.Expr, ".Sum(", .. items, ", item => item)"])),
                    _ => null,
                };
            default:
                return null;
        }

        IEnumerable<object> Place(SyntaxNode index) =>
            Involves(index, scope)
                ?
                [
                    sources.Untranslatable(
                        index,
                        "is an index that depends on a decision. An index must be known before solving."
                    ),
                ]
                : CopyData(index, scope).Parts;

        Node Total(Slot slot, HostCode code) =>
            scope.Find(slot.Symbol) is { IsSettled: true }
                ? slot.Total(span, code)
                : new Opaque(span, DataType.Number, code) { IsWhole = type.IsInteger() };
    }

    private Slot? ValuesAt(ExpressionSyntax syntax, Scope scope) =>
        Bare(syntax) is MemberAccessExpressionSyntax { Name.Identifier.Text: "Values" } access
            ? CollectionAt(access.Expression, scope)
            : null;

    /// <summary>The loop over a collection of decisions; null for any other expression.</summary>
    private List<Stretch>? StoredItems(ExpressionSyntax syntax, Scope scope, string name)
    {
        if (
            syntax is InvocationExpressionSyntax
            {
                Expression: MemberAccessExpressionSyntax { Name.Identifier.Text: "ToArray" } copy
            }
        )
        {
            return StoredItems(copy.Expression, scope, name);
        }

        var values = ValuesAt(syntax, scope);
        if ((values ?? CollectionAt(syntax, scope)) is not { Type: not IArrayTypeSymbol { Rank: > 1 } } slot)
        {
            return null;
        }

        var span = sources.Span(syntax);
        var run = Each(
            new HostData(span, new HostType("items"), Slot.Pinned(slot.Name, values is null ? "" : ".Values")),
            sources.Compilation.ObjectType,
            syntax,
            name
        );
        var item =
            values is null && Slot.IsDictionary(slot.Type)
                ? Pair(span, slot.Type, run.Item.Node!)
                : new(Slot.Held(span, Slot.NumbersIn(slot.Type), run.Item.Node!));
        return [run with { Item = item }];
    }
}
