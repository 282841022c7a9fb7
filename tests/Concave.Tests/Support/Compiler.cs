using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.Loader;
using Basic.Reference.Assemblies;
using Concave.Generator;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace Concave.Tests.Support;

/// <summary>A user's project, compiled in memory with the generator.</summary>
internal static class Compiler
{
    private static readonly Dictionary<string, ReportDiagnostic> SdkDefaults = new()
    {
        ["CS1701"] = ReportDiagnostic.Suppress,
        ["CS1702"] = ReportDiagnostic.Suppress,
    };

    public static CSharpParseOptions ParseOptions { get; } = new(LanguageVersion.Latest, DocumentationMode.Diagnose);

    public static ImmutableArray<MetadataReference> References { get; } =
    [
        .. Net100.References.All,
        .. new[] { typeof(Solution), typeof(Piece), typeof(Google.OrTools.LinearSolver.Solver) }.Select(type =>
            MetadataReference.CreateFromFile(type.Assembly.Location)
        ),
    ];

    public static CSharpCompilation Project(params string[] sources) =>
        CSharpCompilation.Create(
            "User",
            [
                CSharpSyntaxTree.ParseText(
                    "global using System; global using System.Collections.Generic; global using System.Linq;",
                    ParseOptions,
                    "Usings.cs"
                ),
                .. sources.Select((source, k) => CSharpSyntaxTree.ParseText(source, ParseOptions, $"Source{k}.cs")),
            ],
            References,
            new(
                OutputKind.DynamicallyLinkedLibrary,
                nullableContextOptions: NullableContextOptions.Enable,
                warningLevel: 9999,
                specificDiagnosticOptions: SdkDefaults
            )
        );

    public static GeneratorDriver Driver(params AdditionalText[] models) =>
        CSharpGeneratorDriver.Create(
            [new ConcaveGenerator().AsSourceGenerator()],
            models,
            ParseOptions,
            driverOptions: new(default, trackIncrementalGeneratorSteps: true)
        );

    public static Compilation Generate(string? model, params string[] sources)
    {
        var driver = Driver(model is null ? [] : [new ModelText("model.concave", model)])
            .RunGeneratorsAndUpdateCompilation(Project(sources), out var output, out _);
        Assert.Null(driver.GetRunResult().Results[0].Exception);
        return output;
    }

    /// <summary>The compiler's errors and warnings, apart from missing documentation in the user's own code.</summary>
    public static IEnumerable<Diagnostic> Complaints(Compilation compilation) =>
        compilation
            .GetDiagnostics()
            .Where(diagnostic =>
                diagnostic.Severity >= DiagnosticSeverity.Warning
                && (diagnostic.Id != "CS1591" || IsGenerated(diagnostic))
            );

    public static bool IsGenerated(Diagnostic diagnostic) =>
        diagnostic.Location.SourceTree?.FilePath.EndsWith(".g.cs", StringComparison.Ordinal) == true;

    public static Assembly Load(Compilation compilation)
    {
        var complaints = Complaints(compilation)
            .Select(diagnostic =>
                $"{diagnostic}\n{diagnostic.Location.SourceTree?.GetText().Lines[diagnostic.Location.GetLineSpan().StartLinePosition.Line]}"
            );
        Assert.True(!complaints.Any(), string.Join("\n", complaints));
        using var image = new MemoryStream();
        Assert.True(compilation.Emit(image).Success);
        image.Position = 0;
        return new AssemblyLoadContext(null, isCollectible: true).LoadFromStream(image);
    }

    /// <summary>Runs statements that end in a return, beside a model file or other sources.</summary>
    public static T Evaluate<T>(string statements, string? model, params string[] sources)
    {
        var probe = $"using Concave; internal static class Probe {{ public static object? Run() {{ {statements} }} }}";
        return (T)
            Load(Generate(model, [.. sources, probe]))
                .GetType("Probe")!
                .GetMethod("Run")!
                .CreateDelegate<Func<object?>>()()!;
    }
}

internal sealed class ModelText(string path, string text) : AdditionalText
{
    public override string Path => path;

    public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(text);
}
