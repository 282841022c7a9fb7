using System.Collections.Concurrent;
using System.Collections.Immutable;
using Basic.Reference.Assemblies;
using Concave.Analyzers;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Concave.Tests.Support;

/// <summary>C# files and model files, taken through the generator and the analyzers as a build takes them.</summary>
internal sealed class UserProject
{
    private static readonly ImmutableArray<DiagnosticAnalyzer> Analyzers =
    [
        new ModelFileAnalyzer(),
        new AnnotatedModelAnalyzer(),
    ];

    private readonly ImmutableArray<AdditionalText> _models;
    private readonly ImmutableArray<Diagnostic> _fromGenerator;

    public UserProject(params (string Path, string Text)[] files)
    {
        Files = files;
        _models = [.. files.Where(file => !IsCSharp(file.Path)).Select(file => new ModelText(file.Path, file.Text))];
        var trees = files
            .Where(file => IsCSharp(file.Path))
            .Select(file => CSharpSyntaxTree.ParseText(file.Text, Compiler.ParseOptions, file.Path));
        Compiler
            .Driver([.. _models])
            .RunGeneratorsAndUpdateCompilation(Empty.AddSyntaxTrees(trees), out var output, out _fromGenerator);
        Compilation = output;
    }

    public IReadOnlyList<(string Path, string Text)> Files { get; }

    public Compilation Compilation { get; }

    // Each reference slows every look-up of a name, so the framework is cut down to what models use.
    private static CSharpCompilation Empty { get; } =
        Compiler
            .Project()
            .RemoveReferences(
                Net100.References.All.Except([
                    Net100.References.SystemRuntime,
                    Net100.References.SystemCollections,
                    Net100.References.SystemLinq,
                    Net100.References.SystemTextJson,
                    Net100.References.netstandard,
                ])
            );

    public static bool IsCSharp(string path) => path.EndsWith(".cs", StringComparison.Ordinal);

    /// <summary>All that the generator and the analyzers report in a build, their own crashes included.</summary>
    public async Task<IReadOnlyList<Diagnostic>> Diagnose() =>
        [
            .. _fromGenerator
                .Concat(await Analysis().GetAnalyzerDiagnosticsAsync())
                .OrderBy(diagnostic => diagnostic.Location.GetLineSpan().Path, StringComparer.Ordinal)
                .ThenBy(diagnostic => diagnostic.Location.SourceSpan.Start),
        ];

    /// <summary>
    /// The same for one C# file, as an editor asks for it. This is quicker, as generated code is not compiled.
    /// </summary>
    public async Task<IReadOnlyList<Diagnostic>> Diagnose(string path)
    {
        var crashes = new ConcurrentQueue<Diagnostic>();
        var semantics = Compilation.GetSemanticModel(Compilation.SyntaxTrees.Single(tree => tree.FilePath == path));
        var found = await Analysis((_, _, crash) => crashes.Enqueue(crash))
            .GetAnalyzerSemanticDiagnosticsAsync(semantics, null, default);
        return [.. _fromGenerator, .. found, .. crashes];
    }

    /// <summary>Each diagnostic's id, file and the text that it underlines.</summary>
    public async Task<IEnumerable<(string Id, string Path, string Text)>> Blamed() =>
        from diagnostic in await Diagnose()
        let path = diagnostic.Location.GetLineSpan().Path
        let span = diagnostic.Location.SourceSpan
        select (diagnostic.Id, path, Files.Single(file => file.Path == path).Text[span.Start..span.End]);

    public async Task AssertClean()
    {
        Assert.Empty(await Diagnose());
        Assert.Empty(Compiler.Complaints(Compilation));
    }

    private CompilationWithAnalyzers Analysis(Action<Exception, DiagnosticAnalyzer, Diagnostic>? onCrash = null) =>
        Compilation.WithAnalyzers(
            Analyzers,
            new CompilationWithAnalyzersOptions(
                new(_models),
                onCrash,
                concurrentAnalysis: false,
                logAnalyzerExecutionTime: false
            )
        );
}
