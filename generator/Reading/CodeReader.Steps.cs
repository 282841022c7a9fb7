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
            parts.SelectMany((part, k) => Data(part, "A loop's counter").Prepend(k > 0 ? ", " : ""));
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
        if (
            choice.Else is null
            && only
                is ExpressionStatementSyntax
                {
                    Expression: AssignmentExpressionSyntax { OperatorToken.Text: "+=" or "-=" } addition
                }
            && sources.Effects.In(choice).All(effect => !effect.IsCertain || effect.Site == addition)
            && !Involves(
                (addition.Left as ElementAccessExpressionSyntax)?.ArgumentList ?? (SyntaxNode)addition.Left,
                scope
            )
        )
        {
            var span = sources.Span(choice);
            WriteAssignment(addition, scope, steps, () =>
                Choose(
                    choice,
                    Read(choice.Condition, scope),
                    () => Read(addition.Right, scope),
                    () => new Literal(span, 0.0)
                )
            );
            return;
        }

        steps.Line(DependsOnDecision(choice));
    }

    private ErrorNode DependsOnDecision(IfStatementSyntax choice) =>
        sources.Untranslatable(
            choice.Condition,
            "depends on a decision, so what it guards can only add to a total, set a number, or in a constraint 'return false'."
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

    /// <summary>
    /// Reads an expression, which as a formula may be evaluated in another order than it was written, or in parts more
    /// than once. So among decisions, an effect may stand only where that cannot happen.
    /// </summary>
    private T Orderly<T>(ExpressionSyntax syntax, Scope scope, Steps steps, Func<ExpressionSyntax, Scope, T> read)
    {
        var effects = sources
            .Effects.In(syntax)
            .Where(effect => effect.IsCertain || (effect.Kind == EffectKind.State && steps.Routine.IsStateful));
        if (effects.FirstOrDefault(effect => !IsInOrder(effect.Site, syntax, scope)) is { } stray)
        {
            steps.Line(
                sources.Untranslatable(
                    stray.Site,
                    "changes something inside an expression with decisions. Move it to a statement of its own."
                )
            );
        }

        return read(syntax, scope);
    }

    private bool IsInOrder(SyntaxNode site, ExpressionSyntax whole, Scope scope)
    {
        // Data is copied as it is, so all that matters is the way from the largest piece of data around the effect.
        var piece = site.AncestorsAndSelf()
            .TakeWhile(outer => outer != whole.Parent && (outer == site || !Involves(outer, scope)))
            .Last();
        var selector = piece.Ancestors().TakeWhile(whole.Contains).OfType<LambdaExpressionSyntax>().LastOrDefault();
        if (
            selector is
            {
                Parent.Parent.Parent: InvocationExpressionSyntax
                {
                    Expression: MemberAccessExpressionSyntax { Name.Identifier.Text: "Sum" } sum
                } call
            }
        )
        {
            // The selector of a sum over stored items runs once for each, in order, and its own body is checked when it
            // is read.
            var isStored =
                sum.Expression is IdentifierNameSyntax
                && Held(sum.Expression, scope) is null or { Slot: not null }
                && sources.Body(sources.Symbol(sum.Expression) ?? sources.Model) is null;
            return isStored
                && sources.Symbol(call) is IMethodSymbol method
                && method.IsLinq()
                && IsInOrder(call, whole, scope);
        }

        var isValue =
            piece == whole
            || (
                piece is ExpressionSyntax
                && sources.Type(piece).Type is var type
                && (type.IsNumber() || piece.Parent is ParenthesizedExpressionSyntax)
            );
        return isValue
            && piece
                .Ancestors()
                .TakeWhile(whole.Contains)
                .All(outer =>
                    outer switch
                    {
                        ParenthesizedExpressionSyntax
                        or CastExpressionSyntax
                        or PrefixUnaryExpressionSyntax { OperatorToken.Text: "-" or "+" } => true,
                        BinaryExpressionSyntax { OperatorToken.Text: "+" or "-" } => true,
                        BinaryExpressionSyntax { OperatorToken.Text: "*" or "/" } product => Involves(
                            product.Left,
                            scope
                        ) != Involves(product.Right, scope),
                        _ => false,
                    }
                );
    }
}
