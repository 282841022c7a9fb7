using Concave.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Concave.Generator.Emit;

/// <summary>Where a generated class stands. It compares by value, so that most edits generate nothing anew.</summary>
/// <param name="Namespace">Empty for the global one.</param>
/// <param name="Class">The name of the class.</param>
internal sealed record Surroundings(string Namespace, string Class)
{
    public static Surroundings Of(INamedTypeSymbol model) => new(PartialClass.NamespaceOf(model), model.Name);

    /// <summary>The place for a model file's class: as asked, as far as the project's own names leave room.</summary>
    public static Surroundings ForModelFile(Compilation compilation, string rootNamespace, string className)
    {
        var parts = new List<string>();
        var scope = compilation.Assembly.GlobalNamespace;
        foreach (var part in rootNamespace.Split(['.'], StringSplitOptions.RemoveEmptyEntries).Select(CSharp.Sanitise))
        {
            // A project called Planner may well have a class Planner outside any namespace.
            if (scope?.GetTypeMembers(part, arity: 0).IsEmpty == false)
            {
                break;
            }

            parts.Add(CSharp.Escape(part));
            scope = scope?.GetMembers(part).OfType<INamespaceSymbol>().FirstOrDefault();
        }

        var taken = (scope?.GetMembers() ?? [])
            .Where(member => member.Name.StartsWith(className, StringComparison.Ordinal) && !CanShareItsName(member))
            .Select(member => member.Name);
        var names = new NameScope(parts.Count == 0 ? taken.Concat(LibraryTypes.RootNamespaces) : taken);
        return new(string.Join(".", parts), names.Claim(className, "Model"));
    }

    // A partial class is the user's own part of the model, unless it is a model itself.
    private static bool CanShareItsName(INamespaceOrTypeSymbol member) =>
        member switch
        {
            INamedTypeSymbol { Arity: > 0 } or INamedTypeSymbol { IsFileLocal: true } => true,
            INamedTypeSymbol { IsStatic: false } type => IsPartialClass(type) && !type.Has("ConcaveModel"),
            _ => false,
        };

    private static bool IsPartialClass(INamedTypeSymbol type) =>
        type.DeclaringSyntaxReferences.All(part =>
            part.GetSyntax() is ClassDeclarationSyntax syntax && syntax.Modifiers.Any(SyntaxKind.PartialKeyword)
        );
}
