using Concave.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Emit;

/// <summary>
/// What any other part of a model's class must repeat: the types around it, and the signatures of its variables.
/// </summary>
internal static class PartialClass
{
    private static readonly SymbolDisplayFormat Annotated =
        SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(
            SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier
        );

    public static string NamespaceOf(INamedTypeSymbol type) =>
        type.ContainingNamespace.IsGlobalNamespace ? "" : type.ContainingNamespace.ToDisplayString();

    /// <summary>The type's name as the compiler looks it up.</summary>
    public static string MetadataName(INamedTypeSymbol type) =>
        $"{NamespaceOf(type).Replace("@", "")}.{string.Join("+", AnnotatedModel.Nesting(type).Reverse().Select(owner => owner.MetadataName))}".TrimStart(
            '.'
        );

    public static void Write(INamedTypeSymbol type, CodeWriter code, Action writeMembers)
    {
        var owners = AnnotatedModel.Nesting(type).Reverse().ToList();
        foreach (var owner in owners)
        {
            var keyword =
                (owner.IsRecord ? "record " : "")
                + (
                    owner.TypeKind == TypeKind.Interface ? "interface"
                    : owner.IsValueType ? "struct"
                    : "class"
                );
            code.Line(
                $"partial {keyword} {CSharp.Escape(owner.Name)}{(owner.Arity > 0 ? $"<{string.Join(", ", owner.TypeParameters.Select(parameter => CSharp.Escape(parameter.Name)))}>" : "")}"
            );
            code.Open();
        }

        writeMembers();
        owners.ForEach(_ => code.Close());
    }

    /// <summary>
    /// The variables that lack a body. Even one with an error gets one, or the compiler would bury that error under its
    /// own.
    /// </summary>
    public static IEnumerable<ISymbol> Unimplemented(INamedTypeSymbol type) =>
        type.GetMembers()
            .Where(member =>
                member
                    is IMethodSymbol
                        {
                            IsPartialDefinition: true,
                            IsGenericMethod: false,
                            PartialImplementationPart: null
                        }
                        or IPropertySymbol
                        {
                            IsPartialDefinition: true,
                            SetMethod: null,
                            PartialImplementationPart: null
                        }
                && member.IsVariable()
            );

    public static string Signature(ISymbol member)
    {
        var parameters = member
            .Parameters()
            .Select(parameter =>
                $"{((ParameterSyntax)parameter.DeclaringSyntaxReferences[0].GetSyntax()).Modifiers} {parameter.Type.ToDisplayString(Annotated)} {CSharp.Escape(parameter.Name)}".TrimStart()
            );
        var modifiers = ((MemberDeclarationSyntax)member.DeclaringSyntaxReferences[0].GetSyntax()).Modifiers.Select(
            modifier => modifier.Text
        );
        return $"{string.Join(" ", modifiers)} {member.ValueType()!.ToDisplayString(Annotated)} {CSharp.Escape(member.Name)}{(member is IMethodSymbol ? $"({string.Join(", ", parameters)})" : "")}";
    }
}
