using Concave.Language.Diagnostics;
using Concave.Language.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

// The LINQ methods that end a query over decisions in one number or one condition.
internal sealed partial class CodeReader
{
    private const string Folds =
        "Over decisions, a query ends in Sum, Average, Count or an Aggregate that adds, "
        + "or in a constraint also All, Any, Max or Min.";

    private Node ReadFold(InvocationExpressionSyntax call, IMethodSymbol method, Scope scope)
    {
        var (source, arguments) = LinqParts(call, method);
        var type = method.ReturnType;
        if (source is null || (!type.IsNumber() && !type.IsBool()))
        {
            return type.IsNullableNumber()
                ? RefuseNullable(call)
                : sources.Untranslatable(call, $"cannot be translated. {Folds}");
        }

        var span = sources.Span(call);
        var hasSelector = arguments is [var only] && sources.Type(only).ConvertedType?.TypeKind == TypeKind.Delegate;
        return method.Name switch
        {
            "Sum" => Sum(call, Runs(), Selected),
            "Average" when Runs() is var runs && runs.TrueForAll(run => run.Weight is null) => new Product(
                span,
                Sum(call, runs, Selected),
                Sum(call, runs, _ => new Literal(span, 1.0)),
                divides: true
            ),
            "Count" or "LongCount" => Sum(call, Runs(), run =>
                hasSelector ? IndicatorOf(Selected(run)) : new Literal(span, 1.0)
            ),
            "All" => All(call, Runs(), Selected),
            "Any" => Any(call, Runs(), run => hasSelector ? Selected(run) : new Literal(span, true)),
            "Min" or "Max" when hasSelector || arguments.Count == 0 => Extreme(
                call,
                method.Name == "Max",
                Runs(),
                Selected
            ),
            "Aggregate" => ReadAggregate(call, source, arguments, scope),
            _ => sources.Untranslatable(call, $"cannot be translated. {Folds}"),
        };

        List<Stretch> Runs() => ReadSequence(source, scope, NameFor(arguments));

        Node Selected(Stretch run) =>
            arguments is [var selector] ? Apply(selector, scope, [run.Item]) : run.Item.Node ?? Refuse(call);
    }

    private Node Sum(SyntaxNode at, List<Stretch> runs, Func<Stretch, Node> addend)
    {
        var span = sources.Span(at);
        var parts = runs.ConvertAll(run => Over(run, at, Fold.Sum, addend(run)));
        return parts is [var only]
            ? only
            : new Addition(span, [(1, new Literal(span, 0.0)), .. parts.Select(part => (1, part))]);
    }

    private Node All(SyntaxNode at, List<Stretch> runs, Func<Stretch, Node> condition)
    {
        var span = sources.Span(at);
        var parts = runs.ConvertAll(run => Over(run, at, Fold.All, condition(run)));
        return parts is [var only] ? only : new Junction(span, isAnd: true, [new Literal(span, true), .. parts]);
    }

    private Node Any(SyntaxNode at, List<Stretch> runs, Func<Stretch, Node> condition)
    {
        var span = sources.Span(at);
        var parts = runs.ConvertAll(run =>
        {
            var holds = condition(run);
            holds = run.Weight is { } kept ? new Junction(span, isAnd: true, [kept, holds]) : holds;
            return run.Loops.Count == 0 ? holds : _logic.Any(span, new(run.Loops), holds) ?? LeavesChoice(holds);
        });
        return parts.DefaultIfEmpty(new Literal(span, false)).Aggregate((a, b) => _logic.Or(span, a, b));
    }

    private Node Extreme(SyntaxNode at, bool isMax, List<Stretch> runs, Func<Stretch, Node> value)
    {
        var span = sources.Span(at);
        if (runs.Count == 0 || runs.Exists(run => run.Weight is not null))
        {
            return Refuse(at);
        }

        return runs.Select(run =>
                run.Loops.Count == 0
                    ? Host.Number(value(run))
                    : new Aggregate(span, isMax ? Fold.Max : Fold.Min, new(run.Loops), Host.Number(value(run)))
            )
            .Aggregate((a, b) => new Call(span, isMax ? Function.Max : Function.Min, a, b));
    }

    /// <summary>An <c>Aggregate</c> whose step adds to the total so far something that does not depend on it.</summary>
    private Node ReadAggregate(
        InvocationExpressionSyntax call,
        ExpressionSyntax source,
        List<ExpressionSyntax> arguments,
        Scope scope
    )
    {
        var span = sources.Span(call);
        if (
            arguments.Count <= 2
            && Bare(arguments[^1]) is LambdaExpressionSyntax { ExpressionBody: { } body } step
            && sources.Symbol(step) is IMethodSymbol { Parameters: [var total, var item] }
            && total.Type.IsNumber()
            && IsAddend(total)
        )
        {
            var zero = new Value(Host.Cast(new Literal(span, 0.0), Host.TypeOf(total.Type)));
            var sum = Sum(call, ReadSequence(source, scope, item.Name), run => Apply(step, scope, [zero, run.Item]));
            if (arguments is [var seed, _])
            {
                return new Addition(span, [(1, Number(seed, scope)), (1, sum)]);
            }

            // With no seed the first item is taken as it is, so the step must do no more to the others.
            if (
                Bare(body) is BinaryExpressionSyntax { Left: IdentifierNameSyntax, Right: IdentifierNameSyntax }
                && IsAddend(item)
            )
            {
                return sum;
            }
        }

        return sources.Untranslatable(
            call,
            "does more than add to a total. Write it as '(total, item) => total + ...' with a seed, or as a loop."
        );

        bool IsAddend(ISymbol variable) =>
            Assignments.Uses(arguments[^1], variable, sources).ToList() is [var use]
            && use.AncestorsAndSelf()
                .TakeWhile(part => part.Parent is not LambdaExpressionSyntax)
                .All(part =>
                    part.Parent switch
                    {
                        BinaryExpressionSyntax { OperatorToken.Text: "-" } difference => difference.Left == part,
                        var outer => outer
                            is ParenthesizedExpressionSyntax
                                or BinaryExpressionSyntax { OperatorToken.Text: "+" },
                    }
                )
            && use.Ancestors().OfType<LambdaExpressionSyntax>().First() == Bare(arguments[^1]);
    }

    private Node Over(Stretch run, SyntaxNode at, Fold fold, Node body)
    {
        var span = sources.Span(at);
        body = fold == Fold.Sum ? Host.Number(body) : body;
        if (run.Weight is { } kept)
        {
            body =
                fold == Fold.Sum
                    ? Choose(at, kept, () => body, () => new Literal(span, 0.0))
                    : _logic.Or(span, _logic.Not(kept), body);
        }

        var whole = run.Loops.Count == 0 ? body : new Aggregate(span, fold, new(run.Loops), body);
        var isDataAlone = fold == Fold.All && !whole.HasDecision && !whole.HasError && run.Loops.Count > 0;
        return isDataAlone ? sources.Untranslatable(at, "tests data alone. Move it into a method of its own.") : whole;
    }

    private Node IndicatorOf(Node condition) =>
        Logic.Indicator(condition)
        ?? sources.Error(
            Rule.NotLinear,
            condition.Span,
            $"{condition.Span.Quoted} cannot be counted, as only a single bool variable can. "
                + "Declare one for it, and tie the two with a constraint such as 'amount <= most * (used ? 1 : 0)'."
        );

    private Node LeavesChoice(Node condition) =>
        condition.HasError
            ? condition
            : sources.Error(
                Rule.NotLinear,
                condition.Span,
                $"{condition.Span.Quoted} leaves a choice, which a linear constraint cannot. "
                    + "Model the choice with a binary variable."
            );
}
