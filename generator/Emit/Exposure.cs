using Concave.Generator.Reading;
using Microsoft.CodeAnalysis;

namespace Concave.Generator.Emit;

/// <summary>How widely a property of a model's plan can show a type, from widest to narrowest.</summary>
internal enum Exposure
{
    Public,
    Internal,

    /// <summary>Not at all. No property of a nested class is visible to just the class around it.</summary>
    Hidden,
}

/// <summary>C#'s rule that a property's type must be at least as accessible as the property.</summary>
internal static class Exposures
{
    public static Exposure Of(ITypeSymbol type, INamedTypeSymbol model) =>
        type switch
        {
            IArrayTypeSymbol array => Of(array.ElementType, model),
            INamedTypeSymbol named and not IErrorTypeSymbol => AnnotatedModel
                .Nesting(named)
                .SelectMany(level => level.TypeArguments.Select(part => Of(part, model)).Append(OfLevel(level, model)))
                .Max(),
            _ => Exposure.Public,
        };

    private static Exposure OfLevel(INamedTypeSymbol type, INamedTypeSymbol model)
    {
        var access = type.DeclaredAccessibility;
        if (access == Accessibility.Public || AnnotatedModel.Nesting(model).Any(owner => IsAsNarrow(owner, type)))
        {
            return Exposure.Public;
        }

        var isInternal = access is Accessibility.Internal or Accessibility.ProtectedOrInternal;
        return isInternal && IsFriend(model, type) ? Exposure.Internal : Exposure.Hidden;
    }

    // Whether all code that can see the owner can see the type.
    private static bool IsAsNarrow(INamedTypeSymbol owner, INamedTypeSymbol type) =>
        type.DeclaredAccessibility switch
        {
            Accessibility.Internal => StaysInAssembly(owner, type),
            Accessibility.Protected => StaysInFamily(owner, type),
            Accessibility.ProtectedAndInternal => StaysInAssembly(owner, type) && StaysInFamily(owner, type),
            Accessibility.ProtectedOrInternal when owner.DeclaredAccessibility == Accessibility.ProtectedOrInternal =>
                IsFriend(owner, type) && Derives(owner.ContainingType, type.ContainingType),
            Accessibility.ProtectedOrInternal => StaysInAssembly(owner, type) || StaysInFamily(owner, type),
            _ => owner.DeclaredAccessibility == Accessibility.Private
                && Around(owner).Any(outer => outer.OriginalDefinition.Is(type.ContainingType?.OriginalDefinition)),
        };

    private static bool StaysInAssembly(INamedTypeSymbol owner, INamedTypeSymbol type) =>
        IsFriend(owner, type)
        && owner.DeclaredAccessibility
            is Accessibility.Private
                or Accessibility.Internal
                or Accessibility.ProtectedAndInternal;

    private static bool StaysInFamily(INamedTypeSymbol owner, INamedTypeSymbol type) =>
        owner.DeclaredAccessibility switch
        {
            Accessibility.Private => Around(owner).Any(outer => Derives(outer, type.ContainingType)),
            Accessibility.Protected or Accessibility.ProtectedAndInternal => Derives(
                owner.ContainingType,
                type.ContainingType
            ),
            _ => false,
        };

    private static bool IsFriend(INamedTypeSymbol owner, INamedTypeSymbol type) =>
        type.ContainingAssembly.GivesAccessTo(owner.ContainingAssembly);

    private static IEnumerable<INamedTypeSymbol> Around(INamedTypeSymbol type) => AnnotatedModel.Nesting(type).Skip(1);

    private static bool Derives(INamedTypeSymbol? type, INamedTypeSymbol? ancestor) =>
        type is not null
        && (type.OriginalDefinition.Is(ancestor?.OriginalDefinition) || Derives(type.BaseType, ancestor));
}
