using Concave.Language.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Reading;

/// <summary>
/// Works out what an equality means for its type, so that a look-up finds just the rows that the filter would.
/// </summary>
internal static class Equalities
{
    public static Equality OfOperator(BinaryExpressionSyntax equal, Sources sources)
    {
        var left = sources.Type(equal.Left).ConvertedType;
        var right = sources.Type(equal.Right).ConvertedType;
        if (left is null || right is null || sources.Symbol(equal) is not IMethodSymbol method)
        {
            return Equality.Other;
        }

        if (
            method is
            { MethodKind: MethodKind.BuiltinOperator, Parameters: [{ Type.SpecialType: SpecialType.System_Object }, _] }
        )
        {
            return Equality.Reference;
        }

        if (!left.Is(right))
        {
            return Equality.Other;
        }

        var known = OfType(left);
        var isUsersOwn =
            method.MethodKind == MethodKind.UserDefinedOperator
            && left.OriginalDefinition.SpecialType != SpecialType.System_Nullable_T;
        return known == Equality.Other && isUsersOwn ? Equality.Operator : known;
    }

    public static Equality OfEquals(ExpressionSyntax left, ExpressionSyntax right, Sources sources) =>
        sources.Type(left).Type is { } type && type.Is(sources.Type(right).ConvertedType)
            ? OfType(type)
            : Equality.Other;

    /// <summary>The types whose operator, <c>Equals</c> and hash code are known to agree.</summary>
    public static Equality OfType(ITypeSymbol type) =>
        type switch
        {
            INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable => OfType(
                nullable.TypeArguments[0]
            ),
            { SpecialType: SpecialType.System_Double or SpecialType.System_Single } => Equality.Floating,
            { TypeKind: TypeKind.Enum }
            or { SpecialType: >= SpecialType.System_Boolean and <= SpecialType.System_String } => Equality.Value,
            {
                Name: "Guid" or "DateTime" or "DateOnly" or "TimeOnly" or "TimeSpan" or "DateTimeOffset",
                ContainingNamespace.Name: "System"
            } => Equality.Value,

            // A record that writes its own Equals may have left the hash code behind.
            { IsRecord: true }
                when !type.WrittenMembers()
                    .Any(member => member.Name == "Equals" && !member.DeclaringSyntaxReferences.IsEmpty) =>
                Equality.Value,
            _ => Equality.Other,
        };
}
