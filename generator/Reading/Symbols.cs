using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;

namespace Concave.Generator.Reading;

/// <summary>Questions about C# symbols.</summary>
internal static class Symbols
{
    private static readonly ConditionalWeakTable<ISymbol, string> FullNames = new();

    public static SymbolEqualityComparer Comparer => SymbolEqualityComparer.Default;

    /// <summary>The attributes of the Concave library with this name, such as <c>Cost</c>.</summary>
    public static IEnumerable<AttributeData> Attributes(this ISymbol symbol, string name) =>
        symbol
            .GetAttributes()
            .Where(attribute =>
                attribute.AttributeClass
                    is { ContainingNamespace: { Name: "Concave", ContainingNamespace.IsGlobalNamespace: true } } type
                && type.Name.Length == name.Length + nameof(Attribute).Length
                && type.Name.StartsWith(name, StringComparison.Ordinal)
            );

    public static bool Has(this ISymbol symbol, string attribute) => symbol.Attributes(attribute).Any();

    public static bool IsVariable(this ISymbol symbol) => symbol.Has("Variable") || symbol.Has("Flow");

    public static bool Is(this ISymbol? a, ISymbol? b) => Comparer.Equals(a, b);

    public static string FullName(this ISymbol symbol) =>
        FullNames.GetValue(symbol, named => named.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat));

    public static bool IsInteger(this ITypeSymbol? type) =>
        type?.SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_UInt64;

    public static bool IsNumber(this ITypeSymbol? type) =>
        type?.SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_Double;

    public static bool IsNullableNumber(this ITypeSymbol? type) =>
        type
            is INamedTypeSymbol
            {
                OriginalDefinition.SpecialType: SpecialType.System_Nullable_T,
                TypeArguments: [var inner]
            }
        && inner.IsNumber();

    /// <summary>The receiver of an instance member of an extension block.</summary>
    public static IParameterSymbol? ExtensionReceiver(this ISymbol member) =>
        member is { IsStatic: false, ContainingType.IsExtension: true }
            ? member.ContainingType.ExtensionParameter
            : null;

    public static bool IsBool(this ITypeSymbol? type) => type?.SpecialType == SpecialType.System_Boolean;

    public static bool IsLinq(this IMethodSymbol method) =>
        method.ContainingType is { Name: "Enumerable", ContainingNamespace.Name: "Linq" };

    public static bool IsMath(this IMethodSymbol method) =>
        method.IsStatic
        && (
            method.ContainingType is { Name: "Math" or "MathF", ContainingNamespace.Name: "System" }
            || method.ContainingType.IsNumber()
        );

    /// <summary>The type of a field, property, local or parameter, or what a method returns.</summary>
    public static ITypeSymbol? ValueType(this ISymbol symbol) =>
        symbol switch
        {
            IFieldSymbol field => field.Type,
            IPropertySymbol property => property.Type,
            IMethodSymbol method => method.ReturnType,
            ILocalSymbol local => local.Type,
            IParameterSymbol parameter => parameter.Type,
            _ => null,
        };

    public static IReadOnlyList<IParameterSymbol> Parameters(this ISymbol symbol) =>
        (symbol as IMethodSymbol)?.Parameters ?? (symbol as IPropertySymbol)?.GetMethod?.Parameters ?? [];

    /// <summary>What a collection holds. A string is not a collection.</summary>
    public static ITypeSymbol? ItemType(this ITypeSymbol? type) =>
        type is null || type.SpecialType == SpecialType.System_String
            ? null
            : type
                .AllInterfaces.Prepend(type as INamedTypeSymbol)
                .FirstOrDefault(face =>
                    face?.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T
                )
                ?.TypeArguments[0];

    /// <summary>The members that the user wrote in a type and its bases, derived first.</summary>
    public static IEnumerable<ISymbol> WrittenMembers(this ITypeSymbol type)
    {
        for (var owner = type; owner is { SpecialType: not SpecialType.System_Object }; owner = owner.BaseType)
        {
            foreach (
                var member in owner
                    .GetMembers()
                    .Where(member =>
                        member.CanBeReferencedByName && !member.IsImplicitlyDeclared && !IsGenerated(member)
                    )
            )
            {
                yield return member;
            }
        }
    }

    /// <summary>
    /// The parameters of a class's primary constructor, which its members can use as they would fields.
    /// </summary>
    public static IEnumerable<IParameterSymbol> PrimaryParameters(this INamedTypeSymbol type) =>
        type
            .InstanceConstructors.Where(constructor =>
                constructor.DeclaringSyntaxReferences.Any(reference =>
                    reference.GetSyntax() is Microsoft.CodeAnalysis.CSharp.Syntax.TypeDeclarationSyntax
                )
            )
            .SelectMany(constructor => constructor.Parameters);

    /// <summary>The types that a type is made of, itself included.</summary>
    public static IEnumerable<ITypeSymbol> Constituents(this ITypeSymbol type) =>
        (
            type switch
            {
                IArrayTypeSymbol array => array.ElementType.Constituents(),
                INamedTypeSymbol named => named.TypeArguments.SelectMany(Constituents),
                _ => [],
            }
        ).Prepend(type);

    private static bool IsGenerated(ISymbol member) =>
        member.Locations is [{ SourceTree: { } tree }, ..]
        && tree.FilePath.EndsWith(ConcaveGenerator.AnnotatedSuffix, StringComparison.Ordinal)
        && !member.IsVariable();
}
