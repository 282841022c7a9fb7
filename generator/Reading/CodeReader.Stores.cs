using Concave.Language.Diagnostics;
using Concave.Language.Model;
using Concave.Language.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Concave.Generator.Reading;

// Among steps, the statements that change a variable or a collection.
internal sealed partial class CodeReader
{
    /// <summary>An expression that stands as a statement, for what it changes.</summary>
    private void WriteEffect(ExpressionSyntax effect, Scope scope, Steps steps)
    {
        var span = sources.Span(effect);
        switch (effect)
        {
            case var _ when !Involves(effect, scope):
                steps.Line([.. CopyData(effect, scope).Parts, ";"]);
                break;
            case AssignmentExpressionSyntax
            {
                Left: IdentifierNameSyntax total,
                OperatorToken.Text: "=",
                Right: BinaryExpressionSyntax { OperatorToken.Text: "+" or "-" } sum
            }
                when sum.Left is IdentifierNameSyntax
                    && sources.Symbol(sum.Left).Is(sources.Symbol(total))
                    && sources.Type(total).Type.IsNumber():
                WriteStore(
                    effect,
                    total,
                    sum.OperatorToken.Text + "=",
                    Orderly(sum.Right, scope, steps, Read),
                    scope,
                    steps
                );
                break;
            case AssignmentExpressionSyntax assignment:
                WriteAssignment(assignment, scope, steps);
                break;
            case var _ when AdditionIn(effect) is (var target, var op, null):
                WriteStore(effect, target, op, new Literal(span, 1.0), scope, steps);
                break;
            case InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access } call
                when Held(access.Expression, scope) is { Slot: { HoldsDecisions: true } slot, Node: null }:
                steps.Line([
                    slot.Name,
                    .. CollectionCall(call, access.Name.Identifier.ValueText, slot, scope, steps),
                    ";",
                ]);
                break;
            case InvocationExpressionSyntax
            {
                Expression: MemberAccessExpressionSyntax { Name.Identifier.Text: "ForEach" } list,
                ArgumentList.Arguments: [var action]
            }
                when sources.Type(list.Expression).Type is { Name: "List" } type
                    && Bare(action.Expression) is LambdaExpressionSyntax
                    && !Involves(list.Expression, scope):
                var item = NewName(NameFor([action.Expression]));
                var turn = Apply(
                    action.Expression,
                    scope,
                    [new(new HostData(span, Host.TypeOf(type.ItemType()), Slot.Pinned(item)))]
                );
                steps.Line([.. CopyData(list, scope).Parts, "(", item, " => ", Host.Arg(turn), ");"]);
                break;
            case InvocationExpressionSyntax call
                when sources.Symbol(call) is IMethodSymbol method && sources.Body(method) is not null:
                steps.Line([Host.Indexes, ".Scoped(() => ", Host.Arg(Orderly(call, scope, steps, Read)), ");"]);
                break;
            default:
                steps.Line(
                    effect.ContainsDiagnostics
                        ? sources.Broken(span)
                        : sources.Untranslatable(
                            effect,
                            $"hands a decision to code that cannot be read. {WhereToStore}"
                        )
                );
                break;
        }
    }

    private void WriteAssignment(AssignmentExpressionSyntax assignment, Scope scope, Steps steps)
    {
        var op = assignment.OperatorToken.Text;
        var slot = Held(assignment.Left, scope)?.Slot;
        if (
            op == "="
            && slot is { HoldsDecisions: true }
            && slot.Symbol.Is(sources.Symbol(assignment.Left))
            && Slot.NumbersIn(slot.Type) is not null
            && Effects.IsNew(assignment.Right)
        )
        {
            slot.Addends = null;
            steps.Line([
                slot.Name,
                " = ",
                .. Orderly(assignment.Right, scope, steps, (syntax, at) => NewCollection(syntax, slot, at, steps)),
                ";",
            ]);
            return;
        }

        var type = sources.Type(assignment.Left).Type;
        var isKnown = type.IsBool()
            ? op is "=" or "&="
            : type.IsNumber() && (op is "=" or "+=" or "-=" or "*=" || (op == "/=" && !type.IsInteger()));
        WriteStore(
            assignment,
            assignment.Left,
            op,
            isKnown
                ? Orderly(assignment.Right, scope, steps, Read)
                : sources.Untranslatable(assignment, $"cannot be translated. {WhereToStore}"),
            scope,
            steps
        );
    }

    private void WriteStore(SyntaxNode at, ExpressionSyntax target, string op, Node value, Scope scope, Steps steps)
    {
        var element = target as ElementAccessExpressionSyntax;
        var name = element?.Expression ?? target;
        var held = name is IdentifierNameSyntax ? Held(name, scope) : null;
        var slot = held?.Slot;
        value = held?.Node is { HasError: true } refused ? refused : value;
        if (IsRunningExtreme(at, value))
        {
            var advice =
                "Test each item in the loop instead, or declare a variable for it and bound it by each in a constraint.";
            value = sources.Error(
                Rule.NotSeparable,
                value.Span,
                $"{value.Span.Quoted} is not separable: it combines different decisions. {advice}"
            );
        }

        // A collection may be filled through a parameter, but a parameter that is a number is only a copy.
        var isReached =
            slot is not null && (element is null ? slot.Symbol.Is(sources.Symbol(name)) : slot.HoldsDecisions);
        WriteStore(
            at,
            isReached ? slot : null,
            element is null ? [] : [.. DataParts(element.ArgumentList, "An index", scope, steps)],
            op,
            value,
            steps
        );
    }

    /// <summary>
    /// Whether a value is the greatest or least so far, of decisions that differ from one turn of a loop to the next.
    /// </summary>
    private static bool IsRunningExtreme(SyntaxNode at, Node value)
    {
        if (
            value is not Call { Function: Function.Min or Function.Max }
            || !value.Children.Any(child => child is Opaque)
        )
        {
            return false;
        }

        var heads = at.Ancestors()
            .OfType<StatementSyntax>()
            .Where(outer => outer is ForStatementSyntax or CommonForEachStatementSyntax)
            .Select(loop => TextSpan.FromBounds(loop.SpanStart, Plainness.BodyOf(loop).SpanStart))
            .ToList();
        var picks = value
            .Walk()
            .SelectMany(node => node is Element ? node.Children : (node as Aggregate)?.Index.Expressions ?? []);
        return picks
            .SelectMany(pick => pick.Walk())
            .Any(node =>
                node.Code is { Parts: [HostCode.Name] } && heads.Exists(head => head.Contains(node.Span.Start))
            );
    }

    private void WriteStore(SyntaxNode at, Slot? slot, object[] index, string op, Node value, Steps steps)
    {
        if (value.HasError || slot is null || (value.HasDecision && !slot.HoldsDecisions))
        {
            steps.Line(
                value.HasError
                    ? value
                    : sources.Untranslatable(at, $"stores a decision where it cannot be followed. {WhereToStore}")
            );
        }
        else if (!slot.HoldsDecisions)
        {
            steps.Line([slot.Name, $" {op} ", Host.Arg(Host.Cast(value, Host.TypeOf(slot.Type))), ";"]);
        }
        else if (op == "&=")
        {
            steps.Line([
                slot.Name,
                " = ",
                Host.Relation,
                ".All(",
                slot.Name,
                ", ",
                .. Stored(slot, value, sign: 0, steps),
                ");",
            ]);
        }
        else
        {
            var sign = op switch
            {
                "+=" => 1,
                "-=" => -1,
                _ => 0,
            };
            steps.Line([slot.Name, .. index, $" {op} ", .. Stored(slot, value, sign, steps), ";"]);
        }
    }
}
