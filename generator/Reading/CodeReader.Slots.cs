using Concave.Language.Model;
using Concave.Language.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

// The variables of code that is written out step by step, and their declarations.
internal sealed partial class CodeReader
{
    private const string WhereToStore =
        "Keep decisions in a local number, or in a new local array, list or dictionary of numbers.";

    /// <summary>
    /// Gives each variable of a body a slot, and copies into theirs the parameters that could be seen to change.
    /// </summary>
    private Scope BindVariables(Scope scope, Steps steps)
    {
        var routine = steps.Routine;
        foreach (
            var (parameter, value) in scope
                .Values.Where(held => held.Key is IParameterSymbol && Effects.IsDeclaredIn(held.Key, routine.Function))
                .OrderBy(held => ((IParameterSymbol)held.Key).Ordinal)
                .Select(held => (held.Key, held.Value))
        )
        {
            scope = scope.With(parameter, BindParameter(parameter, value, steps));
        }

        var declarations = routine
            .Body.DescendantNodes(node => !Effects.IsFunction(node) && node is not QueryExpressionSyntax)
            .Where(node =>
                node
                    is VariableDeclaratorSyntax
                        or SingleVariableDesignationSyntax
                        or ForEachStatementSyntax
                        or CatchDeclarationSyntax
            );
        foreach (
            var local in declarations.Select(sources.Declared).OfType<ILocalSymbol>().Where(local => !local.IsConst)
        )
        {
            var slot = NewSlot(local, routine.Holds(local));
            scope = scope.With(local, slot.Current(sources.Span(local), RangeOfChanging(local, scope, routine)));
        }

        return scope;
    }

    private Slot NewSlot(ISymbol variable, bool holdsDecisions) =>
        new(variable, NewName(variable.Name), holdsDecisions);

    private Value BindParameter(ISymbol parameter, Value value, Steps steps)
    {
        var isAssigned = steps.Routine.Effects.Any(effect =>
            effect.Root.Is(parameter) && (effect.Kind == EffectKind.Variable || parameter.ValueType()!.IsValueType)
        );
        if (value.Node is not { } node || (!isAssigned && (node.HasDecision || node is LocalRead or Literal)))
        {
            return value.Node is null ? value : value with { Source = null };
        }

        var slot = NewSlot(parameter, node.HasDecision || steps.Routine.Holds(parameter));
        if (slot.HoldsDecisions)
        {
            WriteHolder(parameter.DeclaringSyntaxReferences[0].GetSyntax(), slot, node, steps);
        }
        else
        {
            steps.Line([CanName(slot.Type) ? slot.Type.FullName() : "var", " ", slot.Name, " = ", Host.Arg(node), ";"]);
        }

        return slot.Current(node.Span, isAssigned ? null : node);
    }

    /// <summary>
    /// Something whose range holds a number that changes. Of one that is grown or scaled, only the sign is known.
    /// </summary>
    private Node? RangeOfChanging(ILocalSymbol local, Scope scope, Routine routine)
    {
        if (
            !local.Type.IsNumber()
            || routine.Holds(local)
            || local.DeclaringSyntaxReferences[0].GetSyntax() is not VariableDeclaratorSyntax variable
        )
        {
            return null;
        }

        var span = sources.Span(local);
        var one = new Literal(span, 1.0);
        var meanings = new Meanings(
            sources,
            scope.With(local, new(new Aggregate(span, Fold.Sum, IndexSet.Empty, one)))
        );
        var changes = routine.Effects.Where(effect => effect.Root.Is(local)).Select(effect => effect.Site).ToList();
        var values = changes.ConvertAll(change =>
            change switch
            {
                AssignmentExpressionSyntax
                {
                    Left: IdentifierNameSyntax,
                    OperatorToken.Text: "=" or "+=" or "*=" or "/="
                } assignment => meanings.Of(assignment.Right),
                _ => change.Kind() is SyntaxKind.PreIncrementExpression or SyntaxKind.PostIncrementExpression
                    ? one
                    : null,
            }
        );
        values.AddRange(variable.Initializer is { Value: var start } ? [meanings.Of(start)] : []);
        if (values.Count == 0 || values.Contains(null))
        {
            return null;
        }

        var isOnlySet = changes.TrueForAll(change =>
            change.IsKind(SyntaxKind.SimpleAssignmentExpression)
            && !Assignments.Uses(change, local, sources).Skip(1).Any()
        );
        var any = values.Aggregate(isOnlySet ? values[0]! : one, (a, b) =>
            new Conditional(span, new Literal(span, true), a, b!)
        );
        return isOnlySet ? any : new Aggregate(span, Fold.Sum, IndexSet.Empty, any);
    }

    private Scope WriteDeclaration(VariableDeclarationSyntax declaration, Scope scope, Steps steps)
    {
        foreach (var variable in declaration.Variables)
        {
            if (scope.Find(sources.Declared(variable))?.Slot is not { Type: not IErrorTypeSymbol } slot)
            {
                steps.Line(sources.Broken(sources.Span(variable)));
                continue;
            }

            var value = variable.Initializer?.Value;
            scope = scope.With(
                slot.Symbol,
                slot.HoldsDecisions || (value is not null && Involves(value, scope))
                    ? DeclareHolder(variable, new(slot.Symbol, slot.Name, holdsDecisions: true), scope, steps)
                    : DeclareData(declaration.Type, variable, slot, scope, steps)
            );
        }

        return scope;
    }

    private Value DeclareData(TypeSyntax type, VariableDeclaratorSyntax variable, Slot slot, Scope scope, Steps steps)
    {
        var value = variable.Initializer?.Value;
        IEnumerable<object> start = value is null ? [] : [" = ", .. CopyData(value, scope).Parts];
        steps.Line([.. CopyData(type, scope).Parts, " ", slot.Name, .. start, ";"]);
        var isFixed =
            value is not null
            && slot.Type.IsNumber()
            && type is not RefTypeSyntax
            && !steps.Routine.IsChanged(slot.Symbol);
        return isFixed
            ? slot.Current(sources.Span(variable), new Meanings(sources, scope).Of(value!))
            : scope.Find(slot.Symbol)!;
    }

    private Value DeclareHolder(VariableDeclaratorSyntax variable, Slot slot, Scope scope, Steps steps)
    {
        var span = sources.Span(variable);
        var value = variable.Initializer?.Value;
        var isChanged = steps.Routine.IsChanged(slot.Symbol);
        var isSteady =
            value is not null && !isChanged && !Assignments.DeclaredIn(value).Any() && steps.Routine.IsSteady(value);
        if (Slot.NumbersIn(slot.Type) is not null && Effects.IsNew(value) && (!isSteady || IsReadByPlace(slot, steps)))
        {
            steps.Line([
                .. Slot.Lifted(slot.Type)!,
                " ",
                slot.Name,
                " = ",
                .. Orderly(value!, scope, steps, (syntax, at) => NewCollection(syntax, slot, at, steps)),
                ";",
            ]);
            return slot.Current(span);
        }

        if (!slot.Type.IsNumber() && !slot.Type.IsBool())
        {
            // A query, a lambda or a tuple is read again wherever it is used.
            var culprit = Slot.NumbersIn(slot.Type) is null ? "type" : "variable";
            var why =
                isChanged || value is null
                    ? $"would have to hold decisions, which this {culprit} cannot. {WhereToStore}"
                    : "uses something that is changed afterwards. "
                        + "Copy that to a variable that keeps its value, or end the query with ToList().";
            var held = isSteady ? ReadValue(value!, scope) : new(sources.Untranslatable(variable, why));
            steps.Line(held.Node is { HasError: true } error ? [error] : []);
            return held;
        }

        var node = value is null
            ? Host.Data(span, Host.TypeOf(slot.Type), $"default({slot.Type.FullName()})")
            : Orderly(value, scope, steps, Read);
        if (isSteady && (slot.Type.IsBool() || LinearForms.IsExtreme(node)))
        {
            steps.Line(node.HasError ? [node] : []);
            return new(node);
        }

        WriteHolder(variable, slot, node, steps);
        return isSteady && node.HasDecision ? new(Host.Spelt(node, Slot.Pinned(slot.Name))) : slot.Current(span);
    }

    private bool IsReadByPlace(Slot slot, Steps steps) =>
        Slot.IsDictionary(slot.Type)
        || Assignments
            .Uses(steps.Routine.Body, slot.Symbol, sources)
            .Any(use =>
                use.Parent
                    is ElementAccessExpressionSyntax
                        or MemberAccessExpressionSyntax { Name.Identifier.Text: "Count" or "Length" }
            );

    private void WriteHolder(SyntaxNode at, Slot slot, Node value, Steps steps)
    {
        if (Slot.NumbersIn(slot.Type) is not null || Slot.Lifted(slot.Type) is not { } type)
        {
            steps.Line(sources.Untranslatable(at, $"cannot hold decisions. {WhereToStore}"));
            return;
        }

        steps.Line([.. type, " ", slot.Name, " = ", .. Stored(slot, value, sign: 1, steps), ";"]);
    }

    /// <summary>
    /// Code for a value that goes into a slot. The sign is that with which it is added, or zero if it is not.
    /// </summary>
    private static object[] Stored(Slot slot, Node value, int sign, Steps steps)
    {
        if (slot.Type.IsBool())
        {
            steps.Note(value);
            return Steps.AsRelation(value);
        }

        value = Host.Number(value);
        slot.Addends = sign == 0 ? null : slot.Addends;
        slot.Addends?.Add((sign, value));

        return [Host.Arg(Compacted(value))];
    }

    /// <summary>
    /// A value that is built from its own past, such as a balance with interest, would double in size at each step.
    /// </summary>
    private static Node Compacted(Node value) =>
        value.Walk().Any(part => part is Opaque)
            ? Host.Spelt(value, new([Host.Expr, ".Compact(", Host.Arg(value), ")"]))
            : value;

    /// <summary>Once a total has had its last change, what was added to it says what its curvature is.</summary>
    private static Scope Settle(Scope scope, StatementSyntax after, Steps steps)
    {
        var settled = scope.Values.Where(held =>
            held.Value is { Slot: { HoldsDecisions: true } slot, IsSettled: false }
            && slot.Symbol.Is(held.Key)
            && !slot.Type.IsBool()
            && held.Key.DeclaringSyntaxReferences[0].GetSyntax()
                is VariableDeclaratorSyntax { Parent.Parent: { } declaration }
            && declaration.Parent == after.Parent
            && declaration.SpanStart <= after.SpanStart
            && !steps.Routine.Effects.Any(effect => effect.Root.Is(held.Key) && effect.Site.SpanStart >= after.Span.End)
        );
        foreach (var held in settled)
        {
            var value = held.Value;
            var slot = held.Value.Slot!;
            scope = scope.With(
                held.Key,
                value with
                {
                    Node = value.Node is { } node ? slot.Total(node.Span, node.Code!) : null,
                    IsSettled = true,
                }
            );
        }

        return scope;
    }

    /// <summary>An entry of a dictionary of decisions.</summary>
    private static Value Pair(SourceSpan span, ITypeSymbol dictionary, object entry)
    {
        var types = ((INamedTypeSymbol)dictionary).TypeArguments;
        return new(null)
        {
            Members = new Dictionary<string, Value>
            {
                ["Key"] = new(new HostData(span, Host.TypeOf(types[0]), Slot.Pinned(entry, ".Key"))),
                ["Value"] = new(Slot.Held(span, types[1], entry, ".Value")),
            },
        };
    }
}
