using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

/// <summary>
/// Says which code is plain: it can be read as a formula, whose parts may be evaluated in any order and any number of
/// times. Only what is listed here is. All other code is written out step by step, or refused.
/// </summary>
internal sealed class Plainness(Routine routine, Sources sources)
{
    /// <summary>The statements that leave some code: returns, and jumps to outside it.</summary>
    public static IEnumerable<StatementSyntax> Exits(SyntaxNode code) =>
        code.DescendantNodesAndSelf(node => !Effects.IsFunction(node))
            .OfType<StatementSyntax>()
            .Where(statement =>
                statement switch
                {
                    ReturnStatementSyntax or GotoStatementSyntax or YieldStatementSyntax => true,
                    BreakStatementSyntax or ContinueStatementSyntax => TargetOf(statement) is not { } target
                        || !code.Contains(target),
                    _ => false,
                }
            );

    public static bool ReturnsFalse(StatementSyntax exit) =>
        exit is ReturnStatementSyntax { Expression: { } value } && value.IsKind(SyntaxKind.FalseLiteralExpression);

    public static StatementSyntax BodyOf(StatementSyntax loop) =>
        (loop as ForStatementSyntax)?.Statement ?? ((CommonForEachStatementSyntax)loop).Statement;

    /// <summary>The counter of a loop that counts up by one to a limit, or null for any other <c>for</c>.</summary>
    public static ILocalSymbol? CounterOf(ForStatementSyntax loop, Sources sources) =>
        loop
            is {
                Declaration.Variables: [{ Initializer: not null } counter],
                Condition: BinaryExpressionSyntax { OperatorToken.Text: "<" or "<=" } test,
                Incrementors: [var step]
            }
        && sources.Declared(counter) is ILocalSymbol { Type.SpecialType: SpecialType.System_Int32 } index
        && sources.Symbol(test.Left).Is(index)
        && sources.Type(test.Right).Type.IsInteger()
        && step.Kind() is SyntaxKind.PostIncrementExpression or SyntaxKind.PreIncrementExpression
        && sources.Symbol(step.ChildNodes().First()).Is(index)
        && !Assignments.Uses(test.Right, index, sources).Any()
        && !Assignments.ChangedIn(loop.Statement, sources).Contains(index, Symbols.Comparer)
            ? index
            : null;

    /// <summary>Whether the whole body is plain. It must then change no variable from outside.</summary>
    public bool OfBody() =>
        routine.Effects.All(effect =>
            effect.Kind == EffectKind.State || sources.Effects.IsPrivate(effect, routine.Function)
        ) && (routine.Body is StatementSyntax block ? Of(block) : IsPure(routine.Body));

    public bool Of(StatementSyntax? statement) =>
        statement switch
        {
            null or EmptyStatementSyntax or LocalFunctionStatementSyntax or ContinueStatementSyntax => true,
            BlockSyntax block => block.Statements.All(Of),
            LocalDeclarationStatementSyntax { UsingKeyword.RawKind: 0, Declaration.Type: not RefTypeSyntax } => IsPure(
                statement
            ),
            ReturnStatementSyntax { Expression: not null } => IsPure(statement),
            ThrowStatementSyntax => IsPure(statement)
                && !statement.Ancestors().TakeWhile(routine.Body.Contains).Any(IsLoop),
            BreakStatementSyntax => TargetOf(statement) is SwitchStatementSyntax,
            ExpressionStatementSyntax { Expression: AssignmentExpressionSyntax assignment } => OfAssignment(assignment),
            IfStatementSyntax choice => IsPure(choice.Condition) && Of(choice.Statement) && Of(choice.Else?.Statement),
            SwitchStatementSyntax choice => IsPure(choice.Expression)
                && choice.Sections.All(section => section.Labels.All(IsPure) && section.Statements.All(Of)),
            ForStatementSyntax loop => CounterOf(loop, sources) is { } counter
                && !IsCaptured(counter, onlyLate: true)
                && IsPure(loop.Declaration!)
                && IsPure(loop.Condition!)
                && OfLoop(loop),
            ForEachStatementSyntax { AwaitKeyword.RawKind: 0, Type: not RefTypeSyntax } loop => IsEnumerable(
                loop.Expression
            ) && OfLoop(loop),
            ForEachVariableStatementSyntax loop => IsEnumerable(loop.Expression)
                && !routine.Touches(loop.Expression)
                && OfLoop(loop),
            _ => false,
        };

    private static bool IsLoop(SyntaxNode node) =>
        node is CommonForEachStatementSyntax or ForStatementSyntax or WhileStatementSyntax or DoStatementSyntax;

    private static SyntaxNode? TargetOf(StatementSyntax jump) =>
        jump.Ancestors()
            .FirstOrDefault(outer => IsLoop(outer) || (outer is SwitchStatementSyntax && jump is BreakStatementSyntax));

    private bool IsEnumerable(ExpressionSyntax items) =>
        IsPure(items) && sources.Type(items).Type.ItemType() is not null;

    private bool IsPure(SyntaxNode code) =>
        sources.Effects.In(code).All(effect => effect.Kind == EffectKind.State && !routine.IsStateful)
        && !code.DescendantNodesAndSelf(node => !Effects.IsFunction(node)).Any(routine.Fetches);

    private bool OfAssignment(AssignmentExpressionSyntax assignment)
    {
        if (
            assignment.Left is not IdentifierNameSyntax
            || sources.Symbol(assignment.Left)
                is not ((ILocalSymbol { IsRef: false } or IParameterSymbol) and var variable)
        )
        {
            return false;
        }

        var type = variable.ValueType();
        var isKnown = assignment.OperatorToken.Text switch
        {
            "=" => true,
            "+=" or "-=" or "*=" => type.IsNumber() && sources.Type(assignment.Right).Type.IsNumber(),
            "/=" => type.IsNumber() && !type.IsInteger() && sources.Type(assignment.Right).Type.IsNumber(),
            _ => false,
        };
        var isDesignated =
            variable.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() is SingleVariableDesignationSyntax;
        return isKnown && !isDesignated && IsPure(assignment.Right) && !IsCaptured(variable, onlyLate: false);
    }

    /// <summary>
    /// Whether a lambda, query or local function uses a variable, and so may see a later value than it was made with.
    /// One that is made and used within an expression that gives a number or a bool cannot.
    /// </summary>
    private bool IsCaptured(ISymbol variable, bool onlyLate) =>
        Assignments
            .Uses(routine.Body, variable, sources)
            .Any(use =>
            {
                var outers = use.Ancestors().TakeWhile(outer => outer != routine.Function).ToList();
                var closure = outers.FindLastIndex(outer =>
                    (Effects.IsFunction(outer) || outer is QueryExpressionSyntax)
                    && !Effects.IsDeclaredIn(variable, outer)
                );
                if (closure < 0 || outers[closure] is LocalFunctionStatementSyntax)
                {
                    return closure >= 0 && !onlyLate;
                }

                return !outers
                        .Skip(closure + 1)
                        .OfType<ExpressionSyntax>()
                        .Any(outer => sources.Type(outer).Type is var type && (type.IsNumber() || type.IsBool()))
                    && outers.Skip(closure + 1).OfType<StatementSyntax>().FirstOrDefault()
                        is not (CommonForEachStatementSyntax or ReturnStatementSyntax);
            });

    /// <summary>A loop with decisions that only adds to totals, or only returns false.</summary>
    private bool OfLoop(StatementSyntax loop)
    {
        var body = BodyOf(loop);
        if (!routine.Touches(body) || !Of(body))
        {
            return false;
        }

        var totals = Assignments.ChangedIn(loop, sources);
        var returns = Exits(loop).ToList();
        return returns.Count == 0
            ? totals.TrueForAll(total => Assignments.Uses(loop, total, sources).All(use => IsAddedTo(use, total, body)))
            : totals.Count == 0 && returns.TrueForAll(ReturnsFalse);
    }

    private bool IsAddedTo(IdentifierNameSyntax use, ISymbol total, StatementSyntax body)
    {
        if (
            use.Ancestors().OfType<StatementSyntax>().First()
                is not ExpressionStatementSyntax { Expression: AssignmentExpressionSyntax assignment }
            || !body.Contains(assignment)
            || !total.ValueType().IsNumber()
            || !sources.Symbol(assignment.Left).Is(total)
        )
        {
            return false;
        }

        // In "total = total + x", the second total is the leftmost addend.
        var first = assignment.Right;
        while (first is BinaryExpressionSyntax { OperatorToken.Text: "+" or "-" } sum)
        {
            first = sum.Left;
        }

        return assignment.OperatorToken.Text switch
        {
            "+=" or "-=" => use == assignment.Left,
            "=" => first is IdentifierNameSyntax
                && sources.Symbol(first).Is(total)
                && (use == assignment.Left || use == first),
            _ => false,
        };
    }
}
