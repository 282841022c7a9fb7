using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

/// <summary>
/// How the code of a declaration and of its helpers may differ from arithmetic on real numbers. It goes by types
/// alone, so as not to share a mistake with the reader. A needless yes only makes a check at run time more lenient.
/// </summary>
internal sealed class MethodArithmetic(Sources sources, ISymbol member)
{
    private readonly List<SyntaxNode> _code = CodeReachedFrom(member, sources);

    public bool UsesFloat => _code.OfType<ExpressionSyntax>().Any(node => TypeOf(node) == SpecialType.System_Single);

    public bool MayOverflow =>
        _code.Any(node =>
            node.Kind()
                is SyntaxKind.MultiplyExpression
                    or SyntaxKind.MultiplyAssignmentExpression
                    or SyntaxKind.AddAssignmentExpression
                    or SyntaxKind.SubtractAssignmentExpression
            && TypeOf(node) is >= SpecialType.System_SByte and <= SpecialType.System_UInt32
        );

    public bool MayUnderflow =>
        _code.Any(node =>
            node.Kind() is SyntaxKind.SubtractExpression or SyntaxKind.SubtractAssignmentExpression
            && TypeOf(node) is SpecialType.System_UInt32 or SpecialType.System_UInt64
        );

    /// <summary>The comparisons whose outcome rounding can change.</summary>
    public IEnumerable<SyntaxNode> Comparisons => _code.Where(ComparesFractions);

    private static List<SyntaxNode> CodeReachedFrom(ISymbol member, Sources sources)
    {
        var code = new HashSet<SyntaxNode>();
        var seen = new HashSet<ISymbol>(Symbols.Comparer) { member };
        var pending = new Stack<ISymbol>(seen);
        while (pending.Count > 0)
        {
            var nodes = sources.Body(pending.Pop())?.DescendantNodesAndSelf().ToList() ?? [];
            code.UnionWith(nodes);
            var uses = nodes.Where(node => node is SimpleNameSyntax or ElementAccessExpressionSyntax);
            foreach (var used in uses.Select(sources.Symbol).OfType<ISymbol>())
            {
                var mayTakeDecision = used.Parameters().Count > 0 || used is IMethodSymbol { IsExtensionMethod: true };
                if ((mayTakeDecision || sources.Decides(used)) && seen.Add(used.OriginalDefinition))
                {
                    pending.Push(used);
                }
            }
        }

        return [.. code];
    }

    private static SpecialType Underlying(ITypeSymbol? type) =>
        type switch
        {
            INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable => nullable
                .TypeArguments[0]
                .SpecialType,
            _ => type?.SpecialType ?? SpecialType.None,
        };

    private SpecialType TypeOf(SyntaxNode node) => Underlying(sources.Type(node).Type);

    private bool ComparesFractions(SyntaxNode node) =>
        node switch
        {
            BinaryExpressionSyntax { OperatorToken.Text: "==" or "!=" or "<" or "<=" or ">" or ">=" } comparison =>
                MayBeFraction(comparison.Left) || MayBeFraction(comparison.Right),
            RelationalPatternSyntax pattern => MayBeFraction(pattern.Expression),
            ConstantPatternSyntax pattern => MayBeFraction(pattern.Expression),
            InvocationExpressionSyntax call when sources.Symbol(call)?.Name is "Equals" or "CompareTo" =>
                call.ArgumentList.Arguments.Any(argument => MayBeFraction(argument.Expression)),
            _ => false,
        };

    private bool MayBeFraction(ExpressionSyntax operand)
    {
        var type = sources.Type(operand);
        return new[] { type.Type, type.ConvertedType }.Any(candidate =>
            candidate is ITypeParameterSymbol
            || Underlying(candidate) is >= SpecialType.System_Decimal and <= SpecialType.System_Double
        );
    }
}
