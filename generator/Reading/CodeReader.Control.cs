using Concave.Language.Diagnostics;
using Concave.Language.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

// Among steps, the control flow that data decides.
internal sealed partial class CodeReader
{
    /// <summary>Control flow that data decides.</summary>
    private void WriteControl(StatementSyntax statement, Scope scope, Steps steps)
    {
        switch (statement)
        {
            case IfStatementSyntax choice:
                steps.Line(["if (", .. Data(choice.Condition, "A condition"), ")"]);
                Nested(choice.Statement, scope);
                if (choice.Else is { } otherwise)
                {
                    steps.Line("else");
                    Nested(otherwise.Statement, scope);
                }

                break;
            case WhileStatementSyntax loop:
                steps.Line(["while (", .. Data(loop.Condition, "A loop's condition"), ")"]);
                Nested(loop.Statement, scope);
                break;
            case DoStatementSyntax loop:
                steps.Line("do");
                Nested(loop.Statement, scope);
                steps.Line(["while (", .. Data(loop.Condition, "A loop's condition"), ");"]);
                break;
            case ForStatementSyntax loop:
                IEnumerable<SyntaxNode> starts = loop.Declaration is { } counters
                    ? [counters]
                    : loop.Initializers.ToList<SyntaxNode>();
                steps.Line([
                    "for (",
                    .. List(starts),
                    "; ",
                    .. List(loop.Condition is { } test ? [test] : []),
                    "; ",
                    .. List(loop.Incrementors),
                    ")",
                ]);
                Nested(loop.Statement, scope);
                break;
            case CommonForEachStatementSyntax { AwaitKeyword.RawKind: 0 } loop:
                Nested(loop.Statement, WriteForEach(loop, scope, steps));
                break;
            case SwitchStatementSyntax choice:
                steps.Line(["switch (", .. Data(choice.Expression, "A switch"), ")"]);
                steps.Block(() =>
                {
                    foreach (var section in choice.Sections)
                    {
                        steps.Line([.. section.Labels.SelectMany(label => Data(label, "A case").Append(" "))]);
                        WriteAll(section.Statements, scope, steps);
                    }
                });
                break;
            default:
                steps.Line(sources.Untranslatable(statement, $"cannot be translated. {StepsSupported}"));
                break;
        }

        void Nested(StatementSyntax body, Scope inner) =>
            steps.Block(() => WriteAll(body is BlockSyntax block ? block.Statements.ToList() : [body], inner, steps));

        IEnumerable<object> Data(SyntaxNode code, string place) => DataParts(code, place, scope, steps);

        IEnumerable<object> List(IEnumerable<SyntaxNode> parts) =>
            Host.Separated(parts, part => Data(part, "A loop's counter"));
    }

    /// <summary>Writes the head of a <c>foreach</c>, and gives the scope of its body.</summary>
    private Scope WriteForEach(CommonForEachStatementSyntax loop, Scope scope, Steps steps)
    {
        if (!Involves(loop.Expression, scope))
        {
            var item = loop is ForEachStatementSyntax each ? scope.Find(sources.Declared(each))!.Slot! : null;
            IEnumerable<object> head = item is null
                ? CopyData(((ForEachVariableStatementSyntax)loop).Variable, scope).Parts
                : [.. CopyData(((ForEachStatementSyntax)loop).Type, scope).Parts, " ", item.Name];
            steps.Line(["foreach (", .. head, " in ", .. DataItems(loop.Expression, scope, steps), ")"]);
            return item is { HoldsDecisions: true }
                ? scope.With(item.Symbol, new Slot(item.Symbol, item.Name, false).Current(sources.Span(loop)))
                : scope;
        }

        var span = sources.Span(loop.Expression);
        var name = NewName("item");
        var isDictionary = Slot.IsDictionary(CollectionAt(loop.Expression, scope)?.Type);
        steps.Line(["foreach (var ", name, " in ", .. DecisionItems(loop.Expression, scope, steps), ")"]);
        var type = sources.Type(loop.Expression).Type;
        var value = isDictionary ? Pair(span, type!, name) : new(Slot.Held(span, type.ItemType(), name));
        return loop switch
        {
            ForEachStatementSyntax each when sources.Declared(each) is ILocalSymbol item => scope.With(
                item,
                Converted(value, each, item)
            ),
            ForEachVariableStatementSyntax
            {
                Variable: DeclarationExpressionSyntax
                {
                    Designation: ParenthesizedVariableDesignationSyntax { Variables: [var key, var amount] }
                }
            } when isDictionary => Bound(Bound(scope, key, value.Members!["Key"]), amount, value.Members!["Value"]),
            _ => Refused(),
        };

        Scope Bound(Scope inner, VariableDesignationSyntax designation, Value part) =>
            sources.Declared(designation) is { } symbol ? inner.With(symbol, part) : inner;

        Scope Refused()
        {
            steps.Line(Refuse(loop.Expression));
            return scope;
        }
    }

    /// <summary>
    /// Decisions to loop over. A query is worked out in full before the first turn, so the turns must not change it.
    /// </summary>
    private object[] DecisionItems(ExpressionSyntax items, Scope scope, Steps steps)
    {
        if (CollectionAt(items, scope) is { } slot)
        {
            return [slot.Name];
        }

        return Effects.IsNew(items) || steps.Routine.IsSteady(items)
            ? Orderly(items, scope, steps, (source, at) => Items(source, at))
            : [sources.Untranslatable(items, "uses something that the loop changes. End the query with ToList().")];
    }

    /// <summary>
    /// Data to loop over. An equality filter becomes a look-up, where nothing that it uses changes meanwhile.
    /// </summary>
    private IEnumerable<object> DataItems(ExpressionSyntax items, Scope scope, Steps steps)
    {
        var mayLookUp =
            IsQuery(items)
            && !_isStateful
            && sources.Type(items).Type.ItemType() is not null
            && steps.Routine.IsSteady(items);
        return
            mayLookUp
            && ReadSequence(items, scope) is [{ Loops: [{ Condition: not null }], Item.Node: LocalRead item } run]
            ? [new Aggregate(sources.Span(items), Fold.Each, new(run.Loops), item)]
            : CopyData(items, scope).Parts;
    }
}
