using Concave.Generator.Reading;
using Microsoft.CodeAnalysis;

namespace Concave.Generator.Emit;

/// <summary>
/// Follows the way that the library's <c>Keys</c> takes from a row to its name, so that the trimmer can be told to
/// keep the properties on that way.
/// </summary>
internal sealed class ReflectedTypes(Sources sources)
{
    public static readonly string[] NamingProperties = ["Name", "Id", "Key", "Code"];

    // A generic type can name itself by an ever larger one.
    private const int MostLevels = 8;

    private readonly HashSet<ITypeSymbol> _visited = new(Symbols.Comparer);
    private readonly SortedSet<string> _names = new(StringComparer.Ordinal);

    /// <summary>The types that are reflected on to show these keys, as <c>typeof</c> takes them.</summary>
    public IEnumerable<string> Behind(IEnumerable<ITypeSymbol> keys)
    {
        foreach (var key in keys)
        {
            Visit(key, level: 0);
        }

        return _names;
    }

    private static IEnumerable<IPropertySymbol> Properties(ITypeSymbol type) =>
        type.WrittenMembers()
            .OfType<IPropertySymbol>()
            .Where(property => property is { DeclaredAccessibility: Accessibility.Public, IsStatic: false });

    private static bool IsNaming(IPropertySymbol property) => NamingProperties.Contains(property.Name);

    private static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceOrTypeSymbol scope) =>
        scope
            .GetMembers()
            .OfType<INamespaceOrTypeSymbol>()
            .SelectMany(member => member is INamedTypeSymbol type ? TypesIn(type).Prepend(type) : TypesIn(member));

    private bool CanBeNamed(INamedTypeSymbol type) =>
        sources.IsAccessible(type)
        && !type.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == nameof(ObsoleteAttribute));

    private void Visit(ITypeSymbol key, int level)
    {
        if (level > MostLevels || key is not INamedTypeSymbol type || key is IErrorTypeSymbol || !_visited.Add(key))
        {
            return;
        }

        if (type.IsTupleType || type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T)
        {
            VisitAll(type.TypeArguments, level);
            return;
        }

        var properties = Properties(type).ToList();
        var naming = properties.FindAll(IsNaming);
        var shown = naming.Count > 0 ? naming : properties.FindAll(property => Properties(property.Type).Any(IsNaming));
        if (shown.Count > 0 && AnnotatedModel.Nesting(type).All(CanBeNamed))
        {
            // An attribute cannot hold a type parameter.
            _names.Add((type.IsGenericType ? type.ConstructUnboundGenericType() : type).FullName());
        }

        VisitAll(shown.Select(property => property.Type), level);
        if (type.IsAbstract)
        {
            VisitAll(TypesIn(sources.Model.ContainingAssembly.GlobalNamespace).Where(Implements), level);
        }

        bool Implements(INamedTypeSymbol other) => sources.Compilation.HasImplicitConversion(other, type);
    }

    private void VisitAll(IEnumerable<ITypeSymbol> types, int level)
    {
        foreach (var type in types)
        {
            Visit(type, level + 1);
        }
    }
}
