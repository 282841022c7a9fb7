using Concave.Language.Diagnostics;
using Concave.Language.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

// Among steps, where an effect may stand within an expression.
internal sealed partial class CodeReader
{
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
