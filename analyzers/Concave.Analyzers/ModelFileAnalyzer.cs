using System.Collections.Immutable;
using Concave.Generator;
using Concave.Generator.Emit;
using Concave.Language;
using Concave.Language.Diagnostics;
using Concave.Language.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace Concave.Analyzers;

/// <summary>Reports what is wrong in a project's <c>.concave</c> files.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ModelFileAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => Descriptors.All;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics
        );
        context.RegisterAdditionalFileAction(Analyze);
    }

    private static void Analyze(AdditionalFileAnalysisContext context)
    {
        if (!ModelFiles.IsModel(context.AdditionalFile))
        {
            return;
        }

        var own = Check(context.AdditionalFile);
        var namesake = context
            .Options.AdditionalFiles.TakeWhile(other => other.Path != context.AdditionalFile.Path)
            .FirstOrDefault(other => ModelFiles.IsModel(other) && Check(other).Class == own.Class);
        var findings = namesake is null ? own.Source.Findings : own.Source.Findings.Prepend(Clash(own, namesake.Path));
        foreach (var finding in findings)
        {
            context.ReportDiagnostic(
                Diagnostic.Create(Descriptors.Of(finding.Rule), Locate(finding.Span), finding.Message)
            );
        }
    }

    private static CheckedFile Check(AdditionalText file) => new(ModelFiles.Check(file));

    private static Finding Clash(CheckedFile file, string firstPath) =>
        new(
            Rule.RepeatedName,
            file.Source.Model.NameSpan,
            $"The class '{file.Class}' is already generated from '{firstPath}'. "
                + "Give this model another name, with 'model NAME'."
        );

    private static Location Locate(SourceSpan span) =>
        Location.Create(
            span.File.Path,
            TextSpan.FromBounds(span.Start, span.End),
            new(Position(span.File, span.Start), Position(span.File, span.End))
        );

    private static LinePosition Position(SourceFile file, int offset) =>
        new(file.Locate(offset).Line, file.Locate(offset).Column);

    private sealed record CheckedFile(CheckedModel Source)
    {
        public string Class { get; } = ModelNames.ClassOf(Source.Model);
    }
}
