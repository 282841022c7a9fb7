using System.Text;
using Concave.Generator.Emit;
using Concave.Generator.Reading;
using Concave.Language;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Concave.Generator;

/// <summary>
/// Turns each model into a class that builds and solves its problem. The analyzers report what is wrong with it.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class ConcaveGenerator : IIncrementalGenerator
{
    /// <summary>How the names of the files for C# models end.</summary>
    internal const string AnnotatedSuffix = ".model.g.cs";

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var rootNamespace = context.AnalyzerConfigOptionsProvider.Select(
            (options, _) => options.GlobalOptions.TryGetValue("build_property.RootNamespace", out var name) ? name : ""
        );

        var models = context
            .AdditionalTextsProvider.Where(ModelFiles.IsModel)
            .Select((file, _) => ModelFiles.Check(file))
            .WithTrackingName("CheckTextModel");

        var sources = models
            .Combine(context.CompilationProvider.Combine(rootNamespace))
            .Select((pair, _) => Place(pair.Left, pair.Right.Left, pair.Right.Right))
            .Select((placed, _) => TextModelWriter.Write(placed.Source, placed.Surroundings))
            .WithTrackingName("WriteTextModel");

        var classes = context
            .SyntaxProvider.ForAttributeWithMetadataName(
                AnnotatedModel.AttributeName,
                (node, _) => node is TypeDeclarationSyntax,
                Write
            )
            .Where(source => source is not null)
            .WithTrackingName("WriteAnnotatedModel");

        context.RegisterSourceOutput(sources.Collect(), (output, all) => Add(output, all, ".g.cs"));
        context.RegisterSourceOutput(classes.Collect(), (output, all) => Add(output, all!, AnnotatedSuffix));
    }

    private static (CheckedModel Source, Surroundings Surroundings) Place(
        CheckedModel source,
        Compilation compilation,
        string rootNamespace
    ) => (source, Surroundings.ForModelFile(compilation, rootNamespace, ModelNames.ClassOf(source.Model)));

    private static GeneratedSource? Write(GeneratorAttributeSyntaxContext context, CancellationToken cancellation) =>
        context.TargetSymbol is INamedTypeSymbol type
            ? AnnotatedModelWriter.Write(
                RecentModels.Read(type, context.SemanticModel.Compilation, cancellation),
                PartialClass.Unimplemented(type)
            )
            : null;

    // File names must differ whatever their case. A model that is declared twice is reported, not generated twice.
    private static void Add(SourceProductionContext output, IEnumerable<GeneratedSource> sources, string suffix)
    {
        foreach (
            var alike in sources
                .GroupBy(source => source.Name)
                .GroupBy(same => same.Key, StringComparer.OrdinalIgnoreCase)
        )
        {
            foreach (var (source, number) in alike.Select((same, number) => (same.First(), number)))
            {
                output.AddSource(
                    $"{source.Name.TrimStart('@')}{(number > 0 ? $".{number}" : "")}{suffix}",
                    SourceText.From(source.Text, Encoding.UTF8, SourceHashAlgorithm.Sha256)
                );
            }
        }
    }
}
