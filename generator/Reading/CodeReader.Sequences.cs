using System.Collections.Immutable;
using Concave.Language.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

// LINQ in method form. A sequence is read as runs, one after another, each an item inside nested loops.
internal sealed partial class CodeReader
{
    private static readonly string[] Copying = ["ToList", "ToArray", "AsEnumerable"];
    private static readonly string[] Reordering =
    [
        "OrderBy",
        "OrderByDescending",
        "ThenBy",
        "ThenByDescending",
        "Reverse",
    ];

    private static (ExpressionSyntax? Source, List<ExpressionSyntax> Arguments) LinqParts(
        InvocationExpressionSyntax call,
        IMethodSymbol method
    )
    {
        var arguments = call.ArgumentList.Arguments.Select(argument => argument.Expression).ToList();
        if (method.ReducedFrom is not null)
        {
            return ((call.Expression as MemberAccessExpressionSyntax)?.Expression, arguments);
        }

        var hasNames = call.ArgumentList.Arguments.Any(argument => argument.NameColon is not null);
        return hasNames ? (null, []) : (arguments.FirstOrDefault(), [.. arguments.Skip(1)]);
    }

    private static string NameFor(List<ExpressionSyntax> arguments, string otherwise = "item") =>
        arguments.FirstOrDefault() switch
        {
            SimpleLambdaExpressionSyntax lambda => lambda.Parameter.Identifier.ValueText,
            ParenthesizedLambdaExpressionSyntax { ParameterList.Parameters: [var first, ..] } => first
                .Identifier
                .ValueText,
            _ => otherwise,
        };

    private List<Stretch> ReadSequence(ExpressionSyntax syntax, Scope scope, string name = "item")
    {
        List<Stretch>? runs = null;
        var guard = Guarded(syntax, () =>
        {
            runs = Structure(Bare(syntax), scope, name)
                ?? (
                    Involves(syntax, scope)
                        ? [new([], new(Refuse(syntax)))]
                        :
                        [
                            Each(
                                ReadData(syntax, scope, isSequence: true),
                                (sources.Type(syntax).Type ?? sources.Type(syntax).ConvertedType).ItemType(),
                                syntax,
                                name
                            ),
                        ]
                );
            return new Literal(sources.Span(syntax), 0.0);
        });
        return runs ?? [new([], new(guard))];
    }

    private Stretch Each(Node items, ITypeSymbol? itemType, SyntaxNode at, string name)
    {
        var local = NewLocal(
            name,
            at,
            new HostSource(itemType is null && !items.HasError ? Refuse(at) : items, Host.TypeOf(itemType))
        );
        return new([new(local, null)], new(new LocalRead(local.NameSpan, local)));
    }

    /// <summary>The loops of a query, or null where it is just data to loop over.</summary>
    private List<Stretch>? Structure(ExpressionSyntax syntax, Scope scope, string name) =>
        syntax switch
        {
            _ when StoredItems(syntax, scope, name) is { } stored => stored,
            _ when Held(syntax, scope) is { } held => held.Source is var (source, captured)
            && (held.Node is null || IsQuery(source))
                ? ReadSequence(source, captured, name)
                : null,
            QueryExpressionSyntax query => ReadQuery(query, scope),
            InvocationExpressionSyntax call when sources.Symbol(call) is IMethodSymbol method => method.IsLinq()
                ? ReadOperator(call, method, scope, name)
                : ReadSource(call, method, (call.Expression as MemberAccessExpressionSyntax)?.Expression, scope, name),
            _ when !Involves(syntax, scope) => null,
            CollectionExpressionSyntax { Elements: var elements } =>
            [
                .. elements.SelectMany(element =>
                    element is SpreadElementSyntax spread
                        ? ReadSequence(spread.Expression, scope, name)
                        : [Single(((ExpressionElementSyntax)element).Expression, scope)]
                ),
            ],
            ImplicitArrayCreationExpressionSyntax array =>
            [
                .. array.Initializer.Expressions.Select(element => Single(element, scope)),
            ],
            ArrayCreationExpressionSyntax { Initializer: { } initialiser } =>
            [
                .. initialiser.Expressions.Select(element => Single(element, scope)),
            ],
            InitializerExpressionSyntax items => [.. items.Expressions.Select(element => Single(element, scope))],
            BaseObjectCreationExpressionSyntax list
                when sources.Type(list).Type is { Name: "List" } type && Slot.NumbersIn(type) is not null =>
            [
                .. (list.ArgumentList?.Arguments ?? [])
                    .Where(argument => !sources.Type(argument.Expression).Type.IsInteger())
                    .SelectMany(argument => ReadSequence(argument.Expression, scope, name)),
                .. (list.Initializer?.Expressions ?? []).Select(element => Single(element, scope)),
            ],
            _ => sources.Symbol(syntax) is IPropertySymbol property
                ? ReadSource(syntax, property, (syntax as MemberAccessExpressionSyntax)?.Expression, scope, name)
                : null,
        };

    private Stretch Single(ExpressionSyntax element, Scope scope) =>
        new([], Reusable(ReadValue(element, scope), element));

    private bool IsQuery(ExpressionSyntax syntax) =>
        Bare(syntax) is QueryExpressionSyntax
        || (
            Bare(syntax) is InvocationExpressionSyntax call
            && sources.Symbol(call) is IMethodSymbol method
            && (method.IsLinq() || sources.Body(method) is ExpressionSyntax)
        );

    /// <summary>
    /// A helper of the model that returns a query is read through, so that its filter can become a look-up.
    /// </summary>
    private List<Stretch>? ReadSource(
        ExpressionSyntax syntax,
        ISymbol member,
        ExpressionSyntax? receiver,
        Scope scope,
        string name
    )
    {
        var body = sources.Body(member) switch
        {
            BlockSyntax { Statements: [ReturnStatementSyntax { Expression: { } returned }] } => returned,
            var other => other as ExpressionSyntax,
        };
        var isReadable =
            body is not null
            && receiver is null or ThisExpressionSyntax
            && scope.This is null
            && !CanBeOverridden(member, null)
            && !scope.Callers.Contains(member.OriginalDefinition, Symbols.Comparer)
            && member.ContainingType.Is(sources.Model)
            && member is not IMethodSymbol { IsGenericMethod: true }
            && !Assignments.DeclaredIn(syntax).Any();
        if (!isReadable)
        {
            return null;
        }

        var arguments = syntax is InvocationExpressionSyntax call
            ? ArgumentsOf(call, (IMethodSymbol)member, scope)
            : [];
        return arguments is not null && Enter(syntax, member, null, scope) is var (_, inner, parameters)
            ? ReadSequence(
                body!,
                parameters
                    .Zip(arguments, (parameter, value) => (parameter, value))
                    .Aggregate(inner, (bound, next) => bound.With(next.parameter, next.value)),
                name
            )
            : null;
    }

    private List<Stretch>? ReadOperator(InvocationExpressionSyntax call, IMethodSymbol method, Scope scope, string name)
    {
        var (source, arguments) = LinqParts(call, method);
        var lambda = arguments.FirstOrDefault() is { } first ? Bare(first) as LambdaExpressionSyntax : null;
        var parameters = lambda is null ? [] : (sources.Symbol(lambda) as IMethodSymbol)?.Parameters ?? [];
        var hasIndex =
            arguments.Count > 0
            && sources.Type(arguments[0]).ConvertedType
                is INamedTypeSymbol { DelegateInvokeMethod.Parameters.Length: 2 };
        List<Stretch> Upstream() => ReadSequence(source!, scope, NameFor(arguments, name));
        return method.Name switch
        {
            _ when source is null => null,
            _ when Copying.Contains(method.Name) => ReadSequence(source, scope, name),
            _ when Reordering.Contains(method.Name) && Involves(call, scope) => ReadSequence(source, scope, name)
                .ConvertAll(run => run with { IsOutOfOrder = true }),
            "Where" when !hasIndex =>
            [
                .. Upstream()
                    .Select(run =>
                        Filtered(
                            run,
                            call,
                            lambda is { ExpressionBody: { } test } && parameters is [var item]
                                ? ReadFilter(test, scope.With(item, run.Item))
                                : Apply(arguments[0], scope, [run.Item])
                        )
                    ),
            ],
            "Select" when !hasIndex =>
            [
                .. Upstream().Select(run => run with { Item = Project(arguments[0], scope, [run.Item]) }),
            ],
            "SelectMany"
                when (arguments.Count == 1 || Involves(call, scope))
                    && lambda is { ExpressionBody: { } inner }
                    && parameters is [var item] =>
            [
                .. from run in Upstream()
                from nested in Within(run, ReadSequence(inner, scope.With(item, run.Item), name))
                select arguments is [_, var result]
                    ? nested with
                    {
                        Item = Project(result, scope, [run.Item, nested.Item]),
                    }
                    : nested,
            ],
            _ when !Involves(call, scope) => null,
            "Join" when arguments is [var others, var key, var otherKey, var result] =>
            [
                .. from run in ReadSequence(source, scope, NameFor([key]))
                from nested in Within(run, ReadSequence(others, scope, NameFor([otherKey])))
                let matched = Filtered(
                    nested,
                    call,
                    Joined(call, Apply(key, scope, [run.Item]), Apply(otherKey, scope, [nested.Item]))
                )
                select matched with
                {
                    Item = Project(result, scope, [run.Item, nested.Item]),
                },
            ],
            "Concat" => [.. ReadSequence(source, scope, name), .. ReadSequence(arguments[0], scope, name)],
            "Append" => [.. ReadSequence(source, scope, name), Single(arguments[0], scope)],
            "Prepend" => [Single(arguments[0], scope), .. ReadSequence(source, scope, name)],
            "Select" when !Involves(source, scope) =>
            [
                Paired(
                    call,
                    [Host.Enumerable, ".Index(", Host.Arg(Read(source, scope)), ")"],
                    arguments[0],
                    scope,
                    "Item",
                    "Index"
                ),
            ],
            "Zip" when arguments is [var other, var selector] && !Involves(source, scope) && !Involves(other, scope) =>
            [
                Paired(
                    call,
                    [Host.Enumerable, ".Zip(", Host.Arg(Read(source, scope)), ", ", Host.Arg(Read(other, scope)), ")"],
                    selector,
                    scope,
                    "First",
                    "Second"
                ),
            ],
            _ => null,
        };
    }

    private Stretch Paired(
        SyntaxNode at,
        object[] pairs,
        ExpressionSyntax selector,
        Scope scope,
        params string[] members
    )
    {
        var types = (sources.Type(selector).ConvertedType as INamedTypeSymbol)
            ?.DelegateInvokeMethod?.Parameters.Select(parameter => Host.TypeOf(parameter.Type))
            .ToList();
        var run = Each(
            Host.Data(sources.Span(at), new HostType("pairs"), pairs),
            sources.Compilation.ObjectType,
            at,
            "pair"
        );
        return run with
        {
            Item = Project(
                selector,
                scope,
                [.. members.Select((member, k) => new Value(Member(run.Item.Node!, member, types?[k])))]
            ),
        };
    }

    private Value Project(ExpressionSyntax selector, Scope scope, IReadOnlyList<Value> items) =>
        Bare(selector) is LambdaExpressionSyntax { ExpressionBody: { } body } lambda
        && sources.Symbol(lambda) is IMethodSymbol { Parameters: var parameters }
        && parameters.Length == items.Count
            ? Reusable(
                ReadValue(
                    body,
                    Enumerable.Range(0, items.Count).Aggregate(scope, (bound, k) => bound.With(parameters[k], items[k]))
                ),
                body
            )
            : new(Apply(selector, scope, items));

    private Stretch Filtered(Stretch run, SyntaxNode at, Node condition)
    {
        if (condition.HasDecision)
        {
            var isYesOrNo = run.Weight is null && Logic.Indicator(condition) is not null;
            if (isYesOrNo)
            {
                return run with { Weight = condition };
            }

            condition = RequireData(condition, "A filter");
        }

        if (run.Loops is not [.., var last])
        {
            return run with { Item = new(condition.HasError ? condition : Refuse(at)) };
        }

        var both = last.Condition is null
            ? condition
            : new Junction(condition.Span, isAnd: true, [last.Condition, condition]);
        return run with { Loops = run.Loops.SetItem(run.Loops.Count - 1, last with { Condition = both }) };
    }

    /// <summary>
    /// Runs inside another. Several are taken one after another, and so not in the order of the outer items.
    /// </summary>
    private IEnumerable<Stretch> Within(Stretch outer, List<Stretch> runs) =>
        runs.Select(run =>
            run with
            {
                Loops = outer.Loops.AddRange(run.Loops),
                IsOutOfOrder = outer.IsOutOfOrder || run.IsOutOfOrder || (runs.Count > 1 && outer.Loops.Count > 0),
                Weight =
                    outer.Weight is not null && run.Weight is { } second
                        ? RequireData(second, "A second filter")
                        : outer.Weight ?? run.Weight,
            }
        );

    /// <summary>An item inside nested loops.</summary>
    private sealed record Stretch(ImmutableList<Loop> Loops, Value Item)
    {
        /// <summary>
        /// Whether the items come in another order than the user's code gives them, which a sum does not mind.
        /// </summary>
        public bool IsOutOfOrder { get; init; }

        /// <summary>A yes-or-no decision that says whether the item counts.</summary>
        public Node? Weight { get; init; }
    }
}
