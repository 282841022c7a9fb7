using System.Collections.Immutable;
using Concave.Language.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

// LINQ in query form.
internal sealed partial class CodeReader
{
    private List<Stretch>? ReadQuery(QueryExpressionSyntax query, Scope scope)
    {
        var clauses = query.Body.Clauses.Prepend(query.FromClause).ToList();
        var isPlain =
            query.Body is { Continuation: null, SelectOrGroup: SelectClauseSyntax }
            && !query.ContainsDiagnostics
            && UsesLinq(query)
            && clauses.TrueForAll(clause =>
                clause
                    is not (
                        FromClauseSyntax { Type: not null }
                        or JoinClauseSyntax { Into: not null }
                        or JoinClauseSyntax { Type: not null }
                    )
            );
        if (!isPlain || (!Involves(query, scope) && clauses.Exists(clause => clause is OrderByClauseSyntax)))
        {
            return null;
        }

        List<(Stretch Run, Scope Scope)> states = [(new([], new(null)), scope)];
        foreach (var clause in clauses)
        {
            states = [.. states.SelectMany(state => ReadClause(clause, state.Run, state.Scope))];
        }

        var selected = ((SelectClauseSyntax)query.Body.SelectOrGroup).Expression;
        return
        [
            .. states.Select(state => state.Run with { Item = Reusable(ReadValue(selected, state.Scope), selected) }),
        ];
    }

    /// <summary>
    /// Whether a query's clauses are those of .NET, and not methods of the user's with the same names.
    /// </summary>
    private bool UsesLinq(QueryExpressionSyntax query)
    {
        var semantics = sources.Semantics(query);
        return query
            .Body.Clauses.Select(clause => semantics.GetQueryClauseInfo(clause).OperationInfo.Symbol)
            .Append(semantics.GetSymbolInfo(query.Body.SelectOrGroup).Symbol)
            .All(method => method is null || method.ContainingNamespace.ToDisplayString() == "System.Linq");
    }

    private IEnumerable<(Stretch, Scope)> ReadClause(QueryClauseSyntax clause, Stretch run, Scope scope)
    {
        var variable = sources.Declared(clause);
        IEnumerable<(Stretch Run, Scope Scope)> Nested(ExpressionSyntax source) =>
            Within(run, ReadSequence(source, scope, variable!.Name))
                .Select(nested => (nested, scope.With(variable, nested.Item)));
        return clause switch
        {
            FromClauseSyntax from => Nested(from.Expression),
            JoinClauseSyntax join => Nested(join.InExpression)
                .Select(state =>
                    (
                        Filtered(
                            state.Run,
                            join,
                            Joined(
                                join,
                                Read(join.LeftExpression, state.Scope),
                                Read(join.RightExpression, state.Scope)
                            )
                        ),
                        state.Scope
                    )
                ),
            WhereClauseSyntax where => [(Filtered(run, where, ReadFilter(where.Condition, scope)), scope)],
            LetClauseSyntax let =>
            [
                (run, scope.With(variable!, Reusable(ReadValue(let.Expression, scope), let.Expression))),
            ],
            _ => [(run with { IsOutOfOrder = true }, scope)],
        };
    }

    // A join compares with Equals, and never matches null.
    private Node Joined(SyntaxNode join, Node key, Node otherKey)
    {
        var span = sources.Span(join);
        var left = RequireData(key, "A join");
        var right = RequireData(otherKey, "A join");
        var present = new HostData(span, DataType.Bool, new(["(object)", left, " is not null"], Tightness.Loose));
        return new Junction(
            span,
            isAnd: true,
            [
                present,
                new Comparison(span, left, "==", right)
                {
                    Code = new(["object.Equals(", Host.Arg(left), ", ", Host.Arg(right), ")"]),
                },
            ]
        );
    }
}
