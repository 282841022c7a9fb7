using Concave.Language.Diagnostics;
using Concave.Language.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

// A body that changes things is written out step by step, and runs while the problem is built. Its data and its control
// flow are the user's own; only the variables that hold decisions change type, from numbers to expressions.
internal sealed partial class CodeReader
{
    private const string StepsSupported =
        "Code with decisions can use local variables, arrays, lists and dictionaries, if, switch, loops and return.";

    private Node ReadSteps(Routine routine, Scope scope)
    {
        var outer = _isStateful;
        _isStateful |= routine.IsStateful;
        var node = Lambda(routine, steps =>
        {
            var inner = BindVariables(scope, steps);
            if (routine.Body is BlockSyntax block)
            {
                WriteAll(block.Statements, inner, steps);
            }
            else if (routine.IsVoid)
            {
                WriteEffect((ExpressionSyntax)routine.Body, inner, steps);
            }
            else
            {
                steps.Return(Orderly((ExpressionSyntax)routine.Body, inner, steps, Read));
            }
        });
        _isStateful = outer;
        return node;
    }

    /// <summary>Writes steps into a lambda that is called at once, and gives what they return.</summary>
    private Node Lambda(Routine routine, Action<Steps> write)
    {
        var type = routine.Type;
        var steps = new Steps(routine, new(routine, sources), NewName("required"));
        var span = sources.Span(routine.Body);
        if (type is null || (!steps.HasDecisions && !routine.IsVoid && !CanName(type)))
        {
            return Refuse(routine.Body);
        }

        write(steps);
        return steps.Finish(span);
    }

    private void WriteAll(IReadOnlyList<StatementSyntax> statements, Scope scope, Steps steps)
    {
        for (var next = 0; next < statements.Count; next++)
        {
            var statement = statements[next];
            if (
                statement.Parent == steps.Routine.Body
                && statement is IfStatementSyntax choice
                && LeavesOnDecision(choice, scope, steps)
            )
            {
                steps.Return(ReadLeaving(choice, [.. statements.Skip(next + 1)], scope, steps));
                return;
            }

            scope = Settle(Write(statement, scope, steps), statement, steps);
        }
    }

    /// <summary>Writes a statement, and gives the scope after it.</summary>
    private Scope Write(StatementSyntax statement, Scope scope, Steps steps)
    {
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
        switch (statement)
        {
            case EmptyStatementSyntax
            or LocalFunctionStatementSyntax
            or LocalDeclarationStatementSyntax { IsConst: true }:
                break;
            case LocalDeclarationStatementSyntax { UsingKeyword.RawKind: 0 } declaration:
                return WriteDeclaration(declaration.Declaration, scope, steps);
            case var _
                when !Involves(statement, scope)
                    && !DeclaresDecisions(statement, steps)
                    && Plainness.Exits(statement).All(IsJump):
                steps.Line([.. CopyData(statement, scope).Parts]);
                break;
            case BlockSyntax block:
                steps.Block(() => WriteAll(block.Statements, scope, steps));
                break;
            case ExpressionStatementSyntax { Expression: var effect }:
                WriteEffect(effect, scope, steps);
                break;
            case ReturnStatementSyntax { Expression: var value }:
                steps.Return(value is null ? null : Orderly(value, scope, steps, Read));
                break;
            case IfStatementSyntax choice when Involves(choice.Condition, scope):
                WriteDecided(choice, scope, steps);
                break;
            case ForStatementSyntax or CommonForEachStatementSyntax when steps.Plainness.Of(statement):
                WriteFormula(statement, scope, steps);
                break;
            default:
                WriteControl(statement, scope, steps);
                break;
        }

        return scope;

        static bool IsJump(StatementSyntax exit) => exit is BreakStatementSyntax or ContinueStatementSyntax;
    }

    /// <summary>An <c>if</c> on a decision. Both of its branches count, so they must be formulas.</summary>
    private void WriteDecided(IfStatementSyntax choice, Scope scope, Steps steps)
    {
        var throws = choice.DescendantNodes().Any(node => node is ThrowStatementSyntax or ThrowExpressionSyntax);
        if (!throws && steps.Plainness.Of(choice) && Assignments.LeakedBy(choice, sources).Count == 0)
        {
            WriteFormula(choice, scope, steps);
            return;
        }

        var only = choice.Statement is BlockSyntax { Statements: [var single] } ? single : choice.Statement;
        var change = (only as ExpressionStatementSyntax)?.Expression;
        var isAlone =
            choice.Else is null && sources.Effects.In(choice).All(effect => !effect.IsCertain || effect.Site == change);
        if (!isAlone || AdditionIn(change) is not var (target, op, amount) || !sources.Type(target).Type.IsNumber())
        {
            steps.Line(DependsOnDecision(choice));
            return;
        }

        var span = sources.Span(choice);
        var added = Choose(
            choice,
            Read(choice.Condition, scope),
            () => amount is null ? new Literal(span, 1.0) : Read(amount, scope),
            () => new Literal(span, 0.0)
        );
        WriteStore(change!, target, op, added, scope, steps);
    }

    /// <summary>The parts of <c>+=</c>, <c>-=</c>, <c>++</c> or <c>--</c>. The last two have no amount.</summary>
    private static (ExpressionSyntax Target, string Operator, ExpressionSyntax? Amount)? AdditionIn(
        ExpressionSyntax? change
    ) =>
        change switch
        {
            AssignmentExpressionSyntax { OperatorToken.Text: "+=" or "-=" } sum => (
                sum.Left,
                sum.OperatorToken.Text,
                sum.Right
            ),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" } step => (
                step.Operand,
                step.OperatorToken.Text[0] + "=",
                null
            ),
            PostfixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" } step => (
                step.Operand,
                step.OperatorToken.Text[0] + "=",
                null
            ),
            _ => null,
        };

    private ErrorNode DependsOnDecision(IfStatementSyntax choice) =>
        sources.Untranslatable(
            choice.Condition,
            "depends on a decision, so what it guards can only add to a total, set a number, "
                + "or in a constraint 'return false'."
        );

    /// <summary>
    /// Reads a plain statement as a formula for each variable that it sets, or as a relation if it returns false.
    /// </summary>
    private void WriteFormula(StatementSyntax statement, Scope scope, Steps steps)
    {
        var span = sources.Span(statement);
        var exits = Plainness.Exits(statement).ToList();
        var changed = Assignments.ChangedIn(statement, sources);
        if (exits.Count > 0)
        {
            var isRequirement = exits.TrueForAll(Plainness.ReturnsFalse) && changed.Count == 0 && steps.HasDecisions;
            steps.Require(
                isRequirement
                    ? Scoped(Run(statement, scope, new(_ => new Literal(span, true))))
                    : DependsOnDecision((IfStatementSyntax)statement)
            );
            return;
        }

        // A total starts from nothing, so that what is added to it is known.
        var isLoop = statement is not IfStatementSyntax;
        var start = isLoop ? FromZero(changed, span, scope) : scope;
        var results = changed.ConvertAll(variable =>
            Run(statement, start, new(after => after.Find(variable)?.Node ?? Refuse(statement)) { MayThrow = false })
        );
        var names = changed.ConvertAll(_ => NewName("result"));
        for (var k = 0; k < changed.Count; k++)
        {
            steps.Line(["var ", names[k], " = ", Host.Arg(Scoped(results[k])), ";"]);
        }

        for (var k = 0; k < changed.Count; k++)
        {
            var result = Host.Spelt(results[k], Slot.Pinned(names[k]));
            WriteStore(
                statement,
                scope.Find(changed[k])?.Slot is { } slot && slot.Symbol.Is(changed[k]) ? slot : null,
                [],
                isLoop ? "+=" : "=",
                result,
                steps
            );
        }
    }

    private static bool IsOnlyFalse(IfStatementSyntax choice) => Plainness.Exits(choice).All(Plainness.ReturnsFalse);

    private bool LeavesOnDecision(IfStatementSyntax choice, Scope scope, Steps steps) =>
        !IsOnlyFalse(choice) && Involves(choice.Condition, scope) && steps.Plainness.Of(choice);

    /// <summary>An early return on a decision, as a choice between its value and that of all that follows.</summary>
    private Node ReadLeaving(IfStatementSyntax choice, List<StatementSyntax> rest, Scope scope, Steps steps)
    {
        if (rest.TrueForAll(steps.Plainness.Of))
        {
            return Run([choice, .. rest], 0, scope, new(_ => sources.Broken(sources.Span(choice))));
        }

        // Both sides are evaluated, so what follows must leave alone all that the test and its branch use.
        var isApart =
            choice.Else is null
            && Assignments.ChangedIn(choice, sources).Count == 0
            && choice
                .DescendantNodes()
                .OfType<ExpressionSyntax>()
                .Where(part => part.Parent is StatementSyntax or EqualsValueClauseSyntax)
                .All(steps.Routine.IsSteady);
        var onward = isApart ? Lambda(steps.Routine, inner => WriteAll(rest, scope, inner)) : DependsOnDecision(choice);
        var uses = 0;
        return Run(choice, scope, new(_ => ++uses == 1 ? onward : DependsOnDecision(choice)));
    }

    /// <summary>Code that declares no variable where it stands.</summary>
    private static Node Scoped(Node node) =>
        node.Walk().Any(part => part.Code?.Parts.OfType<HostCode.Name>().Any() == true) && !Host.IsSimple(node)
            ? Host.Spelt(node, new([Host.Indexes, ".Scoped(() => ", Host.Arg(node), ")"]))
            : node;

    private IEnumerable<object> DataParts(SyntaxNode code, string place, Scope scope, Steps steps) =>
        Involves(code, scope) || (code is VariableDeclarationSyntax && DeclaresDecisions(code, steps))
            ?
            [
                sources.Error(
                    Rule.NeedsData,
                    sources.Span(code),
                    $"{place} must be known before solving, but {sources.Span(code).Quoted} depends on a decision."
                ),
            ]
            : CopyData(code, scope).Parts;

    private bool DeclaresDecisions(SyntaxNode code, Steps steps) =>
        code.DescendantNodes()
            .OfType<VariableDeclaratorSyntax>()
            .Any(variable => sources.Declared(variable) is { } local && steps.Routine.Holds(local));
}
