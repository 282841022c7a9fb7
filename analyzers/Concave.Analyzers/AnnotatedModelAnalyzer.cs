using System.Collections.Immutable;
using Concave.Generator.Reading;
using Concave.Language.Diagnostics;
using Concave.Language.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace Concave.Analyzers;

/// <summary>
/// Reports what is wrong in a project's <c>[ConcaveModel]</c> classes, and in the helpers that they call.
/// </summary>
/// <remarks>
/// A finding may lie in another file than its model, and two models may share it. So all models are read once, and each
/// file then reports its own findings. Editors show and fix only what is reported by the file that holds it.
/// </remarks>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class AnnotatedModelAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => Descriptors.All;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();

        // A model that some tool wrote is solved like any other, so its errors count.
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics
        );
        context.RegisterCompilationStartAction(start =>
        {
            if (start.Compilation.GetTypeByMetadataName(AnnotatedModel.AttributeName) is not { } attribute)
            {
                return;
            }

            // Not a Lazy, which would remember one request's cancellation and fail the next.
            var gate = new object();
            ILookup<SyntaxTree?, Diagnostic>? byFile = null;
            start.RegisterSemanticModelAction(file =>
            {
                lock (gate)
                {
                    byFile ??= Diagnose(start.Compilation, attribute, file.CancellationToken)
                        .ToLookup(diagnostic => diagnostic.Location.SourceTree);
                }

                // A model that inherits a declaration has better advice for it.
                var ofModels = byFile[file.SemanticModel.SyntaxTree].ToList();
                var misplaced = MisplacedDeclarations
                    .In(file.SemanticModel, file.CancellationToken)
                    .Where(found => !ofModels.Exists(known => IsSame(known, found)));
                foreach (var diagnostic in ofModels.Concat(misplaced))
                {
                    file.ReportDiagnostic(diagnostic);
                }
            });
        });
    }

    private static IEnumerable<Diagnostic> Diagnose(
        Compilation compilation,
        INamedTypeSymbol attribute,
        CancellationToken cancellation
    )
    {
        var trees = compilation.SyntaxTrees.ToLookup(tree => tree.FilePath);
        var seen = new HashSet<(Rule, Location)>();
        var models = TypesIn(compilation.Assembly.GlobalNamespace)
            .Where(type =>
                type.GetAttributes()
                    .Any(applied => SymbolEqualityComparer.Default.Equals(applied.AttributeClass, attribute))
            );
        foreach (var model in models)
        {
            foreach (var finding in RecentModels.Findings(model, compilation, cancellation))
            {
                // What lies outside this project is shown on the model's name.
                var location = Locate(finding.Span) ?? model.Locations[0];
                if (seen.Add((finding.Rule, location)))
                {
                    yield return Describe(finding, location);
                }
            }
        }

        Diagnostic Describe(Finding finding, Location location)
        {
            if (RemedyProperties.Write(finding.Remedy) is var (name, properties) && Locate(name) is { } target)
            {
                return Diagnostic.Create(Descriptors.Of(finding.Rule), location, [target], properties, finding.Message);
            }

            return Diagnostic.Create(Descriptors.Of(finding.Rule), location, finding.Message);
        }

        // Trees that a host made from strings may share a path.
        Location? Locate(SourceSpan span) =>
            span.File is null
                ? null
                : trees[span.File.Path]
                    .FirstOrDefault(tree =>
                        tree.Length == span.File.Text.Length && tree.GetText(cancellation).ToString() == span.File.Text
                    )
                    ?.GetLocation(TextSpan.FromBounds(span.Start, span.End));
    }

    private static bool IsSame(Diagnostic a, Diagnostic b) => a.Id == b.Id && a.Location == b.Location;

    private static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceOrTypeSymbol container) =>
        container is INamedTypeSymbol type
            ? type.GetTypeMembers().SelectMany(TypesIn).Prepend(type)
            : container.GetMembers().OfType<INamespaceOrTypeSymbol>().SelectMany(TypesIn);
}
