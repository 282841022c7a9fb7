using Concave.Generator.Emit;
using Concave.Language.Diagnostics;
using Concave.Language.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

// Operators between two values.
internal sealed partial class CodeReader
{
    private Node ReadBinary(BinaryExpressionSyntax syntax, Scope scope)
    {
        var span = sources.Span(syntax);
        if (
            syntax.Kind()
                is SyntaxKind.LogicalAndExpression
                    or SyntaxKind.LogicalOrExpression
                    or SyntaxKind.BitwiseAndExpression
                    or SyntaxKind.BitwiseOrExpression
            && sources.Type(syntax).Type.IsBool()
        )
        {
            return ReadJunction(syntax, scope);
        }

        if (
            syntax.OperatorToken.Text is "==" or "!=" or "^"
            && sources.Type(syntax.Left).ConvertedType.IsBool()
            && sources.Type(syntax.Right).ConvertedType.IsBool()
        )
        {
            var left = Read(syntax.Left, scope);
            return _logic.Same(span, left, Read(syntax.Right, scope), isSame: syntax.OperatorToken.Text == "==")
                ?? LeavesChoice(left);
        }

        if (sources.Type(syntax.Left).ConvertedType.IsNullableNumber())
        {
            return ReadNullable(syntax, scope);
        }

        if (!sources.Type(syntax.Left).ConvertedType.IsNumber() || !sources.Type(syntax.Right).ConvertedType.IsNumber())
        {
            return Refuse(syntax);
        }

        switch (syntax.OperatorToken.Text)
        {
            case "+" or "-":
                // A long sum is a deep tree in C#, but must be flat here.
                var addends = new List<(int Sign, ExpressionSyntax Syntax)>();
                ExpressionSyntax rest = syntax;
                for (
                    ;
                    rest is BinaryExpressionSyntax { OperatorToken.Text: "+" or "-" } sum
                        && (rest == syntax || (sources.Type(sum).Type.IsNumber() && Involves(sum, scope)));
                    rest = sum.Left
                )
                {
                    addends.Add((sum.OperatorToken.Text == "+" ? 1 : -1, sum.Right));
                }

                return new Addition(
                    span,
                    [
                        .. addends
                            .Append((Sign: 1, Syntax: rest))
                            .Reverse()
                            .Select(addend => (addend.Sign, Number(addend.Syntax, scope))),
                    ]
                );
            case "/" when sources.Type(syntax).Type.IsInteger():
                return sources.Untranslatable(
                    syntax,
                    "is a whole-number division, which rounds a decision. Divide by a double."
                );
            case "*" or "/":
                return Algebra.Multiply(
                    span,
                    Number(syntax.Left, scope),
                    Number(syntax.Right, scope),
                    syntax.OperatorToken.Text == "/"
                );
            case "<=" or ">=" or "==" or "!=" or "<" or ">":
                Comparisons.Add(syntax);
                return LinearForms.Compare(
                    span,
                    Number(syntax.Left, scope),
                    syntax.OperatorToken.Text,
                    Number(syntax.Right, scope)
                );
            default:
                return Refuse(syntax);
        }
    }

    /// <summary>
    /// A comparison with a limit that may be null. As in C#, it is then false, unless it is <c>!=</c>.
    /// </summary>
    private Node ReadNullable(BinaryExpressionSyntax syntax, Scope scope)
    {
        var span = sources.Span(syntax);
        var op = syntax.OperatorToken.Text;
        var isLimitLeft = Involves(syntax.Right, scope);
        var (limit, amount) = isLimitLeft ? (syntax.Left, syntax.Right) : (syntax.Right, syntax.Left);
        if (
            op is not ("<=" or ">=" or "==" or "!=" or "<" or ">")
            || Involves(limit, scope)
            || !sources.Type(amount).Type.IsNumber()
        )
        {
            return RefuseNullable(syntax);
        }

        var given = Reusable(new(Read(limit, scope)), limit).Node!;
        var number = Host.Number(
            Member(given, "Value", Host.TypeOf(((INamedTypeSymbol)sources.Type(limit).ConvertedType!).TypeArguments[0]))
        );
        var comparison = isLimitLeft
            ? LinearForms.Compare(span, number, op, Number(amount, scope))
            : LinearForms.Compare(span, Number(amount, scope), op, number);
        return new Conditional(
            span,
            Member(given, "HasValue", DataType.Bool),
            comparison,
            new Literal(span, op == "!=")
        );
    }

    private ErrorNode RefuseNullable(SyntaxNode syntax) =>
        sources.Untranslatable(
            syntax,
            "mixes a decision with a number that may be null. Give that a value first, with '?? 0' or '.Value'."
        );
}
