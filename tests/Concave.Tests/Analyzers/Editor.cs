using Concave.CodeFixes;
using Concave.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;

namespace Concave.Tests.Analyzers;

/// <summary>Asks for code fixes and applies them, as an editor does.</summary>
internal static class Editor
{
    /// <summary>Applies the one fix for the last diagnostic, and checks that nothing is wrong afterwards.</summary>
    public static async Task<UserProject> Fix(string id, params (string Path, string Text)[] files)
    {
        var operations = await Assert.Single(await Offers(id, files)).GetOperationsAsync(default);
        var changed = operations.OfType<ApplyChangesOperation>().Single().ChangedSolution.Projects.Single();
        var result = new UserProject(
            await Task.WhenAll(
                files.Select(async file => (file.Path, (await Find(changed, file.Path).GetTextAsync()).ToString()))
            )
        );
        await result.AssertClean();
        return result;
    }

    public static async Task<List<CodeAction>> Offers(string id, params (string Path, string Text)[] files)
    {
        var diagnostic = (await new UserProject(files).Diagnose())[^1];
        Assert.Equal(id, diagnostic.Id);
        var project = new AdhocWorkspace()
            .AddProject("User", LanguageNames.CSharp)
            .WithParseOptions(Compiler.ParseOptions)
            .WithMetadataReferences(Compiler.References);
        foreach (var (name, text) in files)
        {
            project = (
                UserProject.IsCSharp(name)
                    ? project.AddDocument(name, SourceText.From(text), filePath: name)
                    : project.AddAdditionalDocument(name, text, filePath: name)
            ).Project;
        }

        // In an editor, a diagnostic's locations lie in the workspace's own trees.
        var path = diagnostic.Location.GetLineSpan().Path;
        var targets = await Task.WhenAll(
            diagnostic.AdditionalLocations.Select(async target =>
                (await ((Document)Find(project, target.SourceTree!.FilePath)).GetSyntaxTreeAsync())!.GetLocation(
                    target.SourceSpan
                )
            )
        );
        diagnostic = Diagnostic.Create(diagnostic.Descriptor, diagnostic.Location, targets, diagnostic.Properties, "");

        var actions = new List<CodeAction>();
        CodeFixProvider[] providers = UserProject.IsCSharp(path)
            ? [new AnnotationFixProvider(), new PartialFixProvider()]
            : [new ModelFileFixProvider()];
        foreach (var provider in providers.Where(provider => provider.FixableDiagnosticIds.Contains(id)))
        {
            await provider.RegisterCodeFixesAsync(
                new(Find(project, path), diagnostic, (action, _) => actions.Add(action), default)
            );
        }

        return actions;
    }

    private static TextDocument Find(Project project, string path) =>
        project.Documents.Concat(project.AdditionalDocuments).Single(document => document.FilePath == path);
}
