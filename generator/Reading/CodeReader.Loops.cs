using Concave.Language.Model;
using Concave.Language.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

// Plain loops with decisions: those that add to totals become sums, and those that return false become conjunctions.
internal sealed partial class CodeReader
{
    private Node RunLoop(StatementSyntax loop, Scope scope, Flow flow)
    {
        var span = sources.Span(loop);
        var body = Plainness.BodyOf(loop);
        if (Plainness.Exits(loop).Any())
        {
            return new Junction(
                span,
                isAnd: true,
                [.. Turns(loop, body, scope, Fold.All, _ => new Literal(span, true)), flow.Next(scope)]
            );
        }

        var totals = Assignments.ChangedIn(loop, sources);
        return Update(totals, scope, flow, total =>
        {
            var sums = Turns(loop, body, FromZero(totals, span, scope), Fold.Sum, after => after.Find(total)!.Node!);
            var sum = new Addition(
                span,
                [(1, Host.Number(scope.Find(total)!.Node!)), .. sums.Select(part => (1, part))]
            );
            return Host.Cast(sum, Host.TypeOf(total.ValueType()));
        });
    }

    private static Scope FromZero(IEnumerable<ISymbol> totals, SourceSpan span, Scope scope) =>
        totals.Aggregate(scope, (inner, total) =>
            inner.With(total, new(Host.Cast(new Literal(span, 0.0), Host.TypeOf(total.ValueType()))))
        );

    /// <summary>What one turn of a loop gives, folded over all turns.</summary>
    private List<Node> Turns(
        StatementSyntax loop,
        StatementSyntax body,
        Scope scope,
        Fold fold,
        Func<Scope, Node> result
    ) =>
        [
            .. Headers(loop, scope)
                .Select(header =>
                {
                    var run = header.Run;
                    var inner = header.Scope;
                    var rest = body is BlockSyntax block ? block.Statements.ToList() : [body];

                    // A test at the top of the body is a filter, which may be a look-up.
                    while (
                        rest is [IfStatementSyntax { Else: null, Condition: var test } choice, ..]
                        && run.Loops.Count > 0
                        && !Involves(test, inner)
                        && !Assignments.DeclaredIn(test).Any()
                    )
                    {
                        var branch = choice.Statement is BlockSyntax { Statements: var statements }
                            ? statements.ToList()
                            : [choice.Statement];
                        if (branch is not [ContinueStatementSyntax] && rest.Count > 1)
                        {
                            break;
                        }

                        (run, rest) = branch is [ContinueStatementSyntax]
                            ? (Filtered(run, test, ReadSkip(test, inner)), rest.GetRange(1, rest.Count - 1))
                            : (Filtered(run, test, ReadFilter(test, inner)), branch);
                    }

                    return Over(
                        run,
                        loop,
                        fold,
                        Run(rest, 0, inner, new(result) { Continue = result, MayThrow = false })
                    );
                }),
        ];

    /// <summary>The filter that is the opposite of a test for skipping.</summary>
    private Node ReadSkip(ExpressionSyntax test, Scope scope)
    {
        var kept = new Negation(sources.Span(test), Read(test, scope));
        return
            Bare(test) is BinaryExpressionSyntax { RawKind: (int)SyntaxKind.NotEqualsExpression } differs
            && Equalities.OfOperator(differs, sources) is <= Equality.Reference and var equality
            ? new Comparison(kept.Span, Read(differs.Left, scope), "==", Read(differs.Right, scope))
            {
                Equality = equality,
                Code = new([Host.Arg(kept)], Tightness.Unary),
            }
            : kept;
    }

    private IEnumerable<(Stretch Run, Scope Scope)> Headers(StatementSyntax loop, Scope scope)
    {
        switch (loop)
        {
            case ForEachStatementSyntax each when sources.Declared(each) is ILocalSymbol item:
                return ReadSequence(each.Expression, scope, item.Name)
                    .Select(run => (run, scope.With(item, Converted(run.Item, each, item))));
            case ForEachVariableStatementSyntax each when !Involves(each.Expression, scope):
                return ReadSequence(each.Expression, scope)
                    .Select(run => (run, Deconstructed(each.Variable, run.Item.Node!, scope)));
            case ForStatementSyntax
            {
                Declaration.Variables: [{ Initializer.Value: var first } counter],
                Condition: BinaryExpressionSyntax test
            } counted when Plainness.CounterOf(counted, sources) is { } index:
                var from = RequireData(Read(first, scope), "A range");
                var to = RequireData(Read(test.Right, scope), "A range");
                var numbers = Each(
                    Host.Data(
                        sources.Span(test),
                        new HostType("range"),
                        Host.Indexes,
                        ".Range(",
                        Host.Arg(from),
                        ", ",
                        to,
                        test.OperatorToken.Text == "<" ? " - 1)" : ")"
                    ),
                    index.Type,
                    counter,
                    index.Name
                );
                return [(numbers, scope.With(index, numbers.Item))];
            default:
                var refused = loop.ContainsDiagnostics
                    ? sources.Broken(sources.Span(loop))
                    : sources.Untranslatable(
                        loop,
                        "is a loop that cannot be translated. Use foreach, or count up by one."
                    );
                return [(Each(refused, null, loop, "item"), scope)];
        }
    }

    /// <summary>An item as the type that its loop gives it, which is a cast.</summary>
    private Value Converted(Value value, ForEachStatementSyntax loop, ILocalSymbol item)
    {
        if (value.Node is not { } node || loop.Type.IsVar)
        {
            return value;
        }

        var isRounded =
            node.HasDecision && item.Type.IsInteger() && !sources.Type(loop.Expression).Type.ItemType().IsInteger();
        return new(isRounded ? sources.Untranslatable(loop.Type, Rounds) : Host.Cast(node, Host.TypeOf(item.Type)));
    }

    private Scope Deconstructed(ExpressionSyntax variables, Node item, Scope scope) =>
        variables
            .DescendantNodes()
            .OfType<SingleVariableDesignationSyntax>()
            .Select(sources.Declared)
            .OfType<ISymbol>()
            .Aggregate(scope, (inner, variable) =>
            {
                var pattern = CopyData(variables, scope);
                var value = Host.Data(
                    item.Span,
                    Host.TypeOf(variable.ValueType()),
                    [
                        Host.Indexes,
                        ".Scoped(() => { ",
                        .. pattern.Parts,
                        " = ",
                        Host.Arg(item),
                        "; return ",
                        new HostCode.Name(scope.Copied[variable]),
                        "; })",
                    ]
                );
                return inner.With(variable, new(value));
            });
}
