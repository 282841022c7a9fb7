using Concave.Language.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

// Plain statements are run symbolically: each is read together with what comes after it, and the result is the value
// returned.
internal sealed partial class CodeReader
{
    private static bool OnlyAssigns(StatementSyntax? statement) =>
        statement switch
        {
            null or LocalDeclarationStatementSyntax => true,
            BlockSyntax block => block.Statements.All(OnlyAssigns),
            IfStatementSyntax choice => OnlyAssigns(choice.Statement) && OnlyAssigns(choice.Else?.Statement),
            _ => statement
                is ExpressionStatementSyntax { Expression: AssignmentExpressionSyntax { Left: IdentifierNameSyntax } },
        };

    private Node Run(StatementSyntax statement, Scope scope, Flow flow) => Guarded(statement, () => statement switch
            {
                BlockSyntax block => Run(block.Statements, 0, scope, flow),
                EmptyStatementSyntax
                or LocalFunctionStatementSyntax
                or LocalDeclarationStatementSyntax { IsConst: true } => flow.Next(scope),
                LocalDeclarationStatementSyntax
                {
                    UsingKeyword.RawKind: 0,
                    Declaration: { Type: not RefTypeSyntax, Variables: var variables }
                } => Declare(variables, 0, scope, flow),
                ReturnStatementSyntax { Expression: { } value } => Read(value, scope),
                ThrowStatementSyntax when flow.MayThrow => Throwing(statement, scope),
                ContinueStatementSyntax when flow.Continue is { } next => next(scope),
                BreakStatementSyntax when flow.Break is { } next => next(scope),
                ExpressionStatementSyntax
                {
                    Expression: AssignmentExpressionSyntax { Left: IdentifierNameSyntax target } assignment
                } when sources.Symbol(target) is { } variable => Assign(assignment, variable, scope, flow),
                IfStatementSyntax choice => RunIf(choice, scope, flow),
                SwitchStatementSyntax choice => SwitchOn(choice.Expression, scope, value =>
                    RunSwitch(choice, value, 0, scope, flow with { Break = flow.Next })
                ),
                CommonForEachStatementSyntax or ForStatementSyntax => RunLoop(statement, scope, flow),
                _ => statement.ContainsDiagnostics
                    ? sources.Broken(sources.Span(statement))
                    : sources.Untranslatable(statement, $"cannot be translated. {StepsSupported}"),
            });

    private Node Run(IReadOnlyList<StatementSyntax> statements, int next, Scope scope, Flow flow) =>
        next == statements.Count
            ? flow.Next(scope)
            : Run(statements[next], scope, flow with { Next = after => Run(statements, next + 1, after, flow) });

    private Node Declare(SeparatedSyntaxList<VariableDeclaratorSyntax> variables, int next, Scope scope, Flow flow)
    {
        if (next == variables.Count)
        {
            return flow.Next(scope);
        }

        var syntax = variables[next];
        if (sources.Declared(syntax) is not ILocalSymbol { Type: not IErrorTypeSymbol } local)
        {
            return sources.Broken(sources.Span(syntax));
        }

        var rest = flow with { Next = after => Declare(variables, next + 1, after, flow) };
        return syntax.Initializer is { Value: var value }
            ? Store(
                local,
                value is InitializerExpressionSyntax items
                    ? new(
                        Host.Data(
                            sources.Span(value),
                            Host.TypeOf(local.Type),
                            [$"new {local.Type.FullName()} ", .. CopyData(items, scope).Parts]
                        )
                    )
                    : ReadValue(value, scope),
                value,
                scope,
                rest
            )
            : rest.Next(
                scope.With(
                    local,
                    new(Host.Data(sources.Span(syntax), Host.TypeOf(local.Type), $"default({local.Type.FullName()})"))
                )
            );
    }

    private Node Store(ISymbol variable, Value value, ExpressionSyntax source, Scope scope, Flow flow) =>
        Named(
            variable.Name,
            value,
            named => flow.Next(scope.With(variable, named)),
            hasEffects: Assignments.DeclaredIn(source).Any()
        );

    private Node Assign(AssignmentExpressionSyntax syntax, ISymbol variable, Scope scope, Flow flow)
    {
        var span = sources.Span(syntax);
        var op = syntax.OperatorToken.Text[0];
        if (op == '=')
        {
            return Store(variable, ReadValue(syntax.Right, scope), syntax.Right, scope, flow);
        }

        var before = scope.Find(variable)?.Node ?? Refuse(syntax);
        var change = Read(syntax.Right, scope);
        var a = Host.Number(before);
        var b = Host.Number(change);
        var after = op is '+' or '-'
            ? new Addition(span, [(1, a), (op == '+' ? 1 : -1, b)])
            : Algebra.Multiply(span, a, b, op == '/');
        var type = Host.TypeOf(variable.ValueType());
        var value =
            after.HasDecision || type == DataType.Number
                ? after
                : Host.Cast(
                    new HostData(span, new HostType(""), new([before, $" {op} ", change], Tightness.Loose))
                    {
                        Meaning = after,
                    },
                    type
                );
        return Store(variable, new(value), syntax.Right, scope, flow);
    }

    private Node RunIf(IfStatementSyntax choice, Scope scope, Flow flow)
    {
        Node Branches(Flow onward) =>
            Choose(
                choice,
                Read(choice.Condition, scope),
                () => Run(choice.Statement, scope, onward),
                () => choice.Else is { } other ? Run(other.Statement, scope, onward) : onward.Next(scope)
            );

        // Where a branch leaves, what follows is read once for each branch. Otherwise each variable that it sets
        // becomes a choice.
        var changed = Assignments.ChangedIn(choice, sources).FindAll(variable => scope.Find(variable) is not null);
        return
            Plainness.Exits(choice).Any()
            || !OnlyAssignsOrLoops(choice)
            || Assignments.LeakedBy(choice, sources).Count > 0
            || changed.Exists(variable => scope.Find(variable)!.Node is null)
            ? Branches(flow)
            : Update(changed, scope, flow, variable =>
                Branches(new(after => after.Find(variable)!.Node ?? Refuse(choice)) { MayThrow = false })
            );

        static bool OnlyAssignsOrLoops(StatementSyntax statement) =>
            statement
                .DescendantNodes(node => node is StatementSyntax or ElseClauseSyntax)
                .OfType<StatementSyntax>()
                .All(inner =>
                    inner is BlockSyntax or IfStatementSyntax or CommonForEachStatementSyntax or ForStatementSyntax
                    || OnlyAssigns(inner)
                );
    }

    /// <summary>Gives some variables new values, all worked out from the old ones, and goes on.</summary>
    private Node Update(List<ISymbol> variables, Scope scope, Flow flow, Func<ISymbol, Node> valueOf)
    {
        var values = variables.ConvertAll(variable => valueOf(variable));
        return Next(0, scope);

        Node Next(int k, Scope after) =>
            k == variables.Count
                ? flow.Next(after)
                : Named(variables[k].Name, new(values[k]), value => Next(k + 1, after.With(variables[k], value)));
    }

    private Node RunSwitch(SwitchStatementSyntax choice, Node value, int next, Scope scope, Flow flow)
    {
        var cases = choice.Sections.Where(section => !section.Labels.Any(SyntaxKind.DefaultSwitchLabel)).ToList();
        if (next == cases.Count)
        {
            return choice.Sections.Except(cases).FirstOrDefault() is { } otherwise
                ? Run(otherwise.Statements, 0, scope, flow)
                : flow.Next(scope);
        }

        List<Node> tests =
        [
            .. cases[next]
                .Labels.Select(label =>
                    label is CasePatternSwitchLabelSyntax pattern
                        ? Matches(value, pattern.Pattern, pattern.WhenClause, scope)
                        : Matches(value, ((CaseSwitchLabelSyntax)label).Value, null, scope)
                ),
        ];
        return Choose(
            choice,
            new Junction(tests[0].Span, isAnd: false, tests),
            () => Run(cases[next].Statements, 0, scope, flow),
            () => Guarded(choice, () => RunSwitch(choice, value, next + 1, scope, flow))
        );
    }

    /// <summary>What comes after a statement, and after each way of jumping out of it.</summary>
    private sealed record Flow(Func<Scope, Node> Next)
    {
        public Func<Scope, Node>? Continue { get; init; }

        public Func<Scope, Node>? Break { get; init; }

        /// <summary>
        /// Whether the value being worked out is the method's own, so that a throw can stand in for it.
        /// </summary>
        public bool MayThrow { get; init; } = true;
    }
}
