using System.Collections.Immutable;
using System.Diagnostics;
using Basic.Reference.Assemblies;
using Concave.Analyzers;
using Concave.Benchmarks.Instances;
using Concave.Benchmarks.Measuring;
using Concave.Benchmarks.Storing;
using Concave.Benchmarks.Writing;
using Concave.Generator;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace Concave.Benchmarks.Suites;

/// <summary>
/// The time that generator and analyzers add to each keystroke in a model of 200 declarations, with nothing cached but
/// compiled code.
/// </summary>
internal static class CompilerSuite
{
    private const int Groups = 40;
    private const int WarmUps = 40;
    private const int Samples = 21;
    private const string ModelFile = "large.concave";
    private const string SourceFile = "Large.cs";

    private static readonly Lazy<MetadataReference[]> References = new(() =>
        [
            .. Net100.References.All,
            .. new[] { typeof(Solution), typeof(Piece), typeof(Google.OrTools.LinearSolver.Solver) }.Select(type =>
                MetadataReference.CreateFromFile(type.Assembly.Location)
            ),
        ]
    );

    private static readonly string Text =
        """
            table Sites(key name, opening >= 0, scale >= 0, capacity)
            table Customers(key name, demand)
            table Lanes(key site: Sites, key customer: Customers, rate)

            """ + string.Concat(Enumerable.Range(0, Groups).Select(TextGroup));

    private static readonly string Annotated =
        """
            using System; using System.Collections.Generic; using System.Linq; using Concave;
            record Site(string Name, [NonNegative] double Opening, [NonNegative] double Scale);
            record Customer(string Name, double Demand);
            record Lane(Site Site, Customer Customer, double Rate);
            [ConcaveModel] partial class Large
            {
                public List<Site> Sites = []; public List<Customer> Customers = []; public List<Lane> Lanes = [];

            """
        + string.Concat(Enumerable.Range(0, Groups).Select(AnnotatedGroup))
        + "}";

    private static readonly string Plain =
        "using System; using Concave; [ConcaveModel] partial class Large { [NonNegative] public double Scale = 2;\n"
        + string.Concat(
            Enumerable
                .Range(0, Groups)
                .Select(k =>
                    $"""
                        [Variable(Min = 0)] private partial double Make{k}();
                        [Variable(Min = 0)] private partial double Buy{k}();
                        [Cost] double Making{k}() => Costs.Setup(50, Make{k}()) + Scale * Math.Pow(Make{k}(), 0.6);
                        [Cost] double Buying{k}() => {k + 1} * Buy{k}();
                        [Constraint] bool Met{k}() => Make{k}() + Buy{k}() == {k + 10};

                        """
                )
        )
        + "}";

    public static Exhibit[] Declare()
    {
        var table = new Table(
            "typing",
            "200 declarations",
            "Generator",
            "Analyzers",
            "Together",
            "The compiler's own binding of that code"
        );
        var typing = new Solver("typing", Role.Own, (_, instance, _) => MeasureEdits(instance.Folder));
        Add("Model file", new("typing model file", () => Sources("").Text(ModelFile, Text)));
        Add("Annotated C#, no LINQ", new("typing plain C#", () => Sources(Plain)));
        Add("Annotated C#, 80 LINQ sums", new("typing C# with LINQ", () => Sources(Annotated)));
        return [table];

        void Add(string label, Case subject)
        {
            var trial = typing.On(subject);
            table.Add(
                label,
                Cell.Number(trial, Figure.GeneratorMs, "F0", " ms"),
                Cell.Number(trial, Figure.AnalyzersMs, "F0", " ms"),
                Cell.Each([trial], Together),
                Cell.Number(trial, Figure.BindingMs, "F0", " ms")
            );
        }
    }

    private static Instance Sources(string source) => new Instance(model: null).Text(SourceFile, source);

    private static string Together(Result result) =>
        Format.Number(result[Figure.GeneratorMs] + result[Figure.AnalyzersMs], "F0", " ms");

    // These run in the benchmark's own process, which stays warm as an editor's does.
    private static Result MeasureEdits(string folder)
    {
        var source = File.ReadAllText(Path.Combine(folder, SourceFile));
        var modelPath = Path.Combine(folder, ModelFile);
        var text = File.Exists(modelPath) ? File.ReadAllText(modelPath) : null;
        var times = Enumerable
            .Range(0, WarmUps + Samples)
            .Select(edit => Measure(text is null ? null : $"{text}# {edit}", $"{source}// {edit}"))
            .ToList()
            .Skip(WarmUps);
        var (generating, analysing) = times.OrderBy(time => time.Generating + time.Analysing).ElementAt(Samples / 2);
        var bindings = Enumerable.Range(0, Samples).Select(_ => Binding(source));
        return new Result(Ending.Done)
            .With(Figure.GeneratorMs, generating)
            .With(Figure.AnalyzersMs, analysing)
            .With(Figure.BindingMs, text is null ? bindings.Order().ElementAt(Samples / 2) : double.NaN);
    }

    private static string TextGroup(int k) =>
        $"""
            var ship{k}[l in Lanes] >= 0
            let load{k}[s in Sites] = sum(ship{k}[l] for l in Lanes where l.site == s)
            cost building{k}[s in Sites] = setup(s.opening, load{k}[s]) + s.scale * load{k}[s]^0.6
            cost haulage{k}[l in Lanes] = l.rate * ship{k}[l]
            constraint served{k}[c in Customers]: sum(ship{k}[l] for l in Lanes where l.customer == c) == c.demand

            """;

    private static string AnnotatedGroup(int k) =>
        $"[Variable(Min = 0)] private partial double Ship{k}(Lane lane);\n"
        + $"double Load{k}(Site site) => Lanes.Where(l => l.Site == site).Sum(l => Ship{k}(l));\n"
        + $"[Cost] double Building{k}(Site site) => "
        + $"Costs.Setup(site.Opening, Load{k}(site)) + site.Scale * Math.Pow(Load{k}(site), 0.6);\n"
        + $"[Cost] double Haulage{k}(Lane lane) => lane.Rate * Ship{k}(lane);\n"
        + $"[Constraint] bool Served{k}(Customer customer) => "
        + $"Lanes.Where(l => l.Customer == customer).Sum(l => Ship{k}(l)) == customer.Demand;\n";

    private static CSharpCompilation Project(string source) =>
        CSharpCompilation.Create(
            "User",
            [CSharpSyntaxTree.ParseText(source, path: SourceFile)],
            References.Value,
            new(OutputKind.DynamicallyLinkedLibrary)
        );

    // No generator that reads method bodies can take less than this.
    private static double Binding(string source)
    {
        var project = Project(source);
        var semantics = project.GetSemanticModel(project.SyntaxTrees[0]);
        var clock = Stopwatch.StartNew();
        foreach (var body in project.SyntaxTrees[0].GetRoot().DescendantNodes().OfType<ArrowExpressionClauseSyntax>())
        {
            semantics.GetTypeInfo(body.Expression);
        }

        return clock.Elapsed.TotalMilliseconds;
    }

    private static (double Generating, double Analysing) Measure(string? text, string source)
    {
        ImmutableArray<AdditionalText> files = text is null ? [] : [new ModelText(text)];
        var run = CSharpGeneratorDriver
            .Create([new ConcaveGenerator().AsSourceGenerator()], files)
            .RunGeneratorsAndUpdateCompilation(Project(source), out var output, out _);

        // As an editor does, analyse the user's own files and not the generated one.
        ImmutableArray<DiagnosticAnalyzer> analyzers = [new ModelFileAnalyzer(), new AnnotatedModelAnalyzer()];
        var analysis = output.WithAnalyzers(
            analyzers,
            new CompilationWithAnalyzersOptions(
                new(files),
                null,
                concurrentAnalysis: false,
                logAnalyzerExecutionTime: true
            )
        );
        var result = (
            text is null
                ? analysis.GetAnalysisResultAsync(output.GetSemanticModel(output.SyntaxTrees.First()), null, default)
                : analysis.GetAnalysisResultAsync(files[0], default)
        )
            .GetAwaiter()
            .GetResult();
        Trace.Assert(
            result.GetAllDiagnostics().IsEmpty && output.SyntaxTrees.Last().Length > 20_000,
            "The model must be sound, and its class generated."
        );
        return (
            run.GetTimingInfo().GeneratorTimes[0].ElapsedTime.TotalMilliseconds,
            result.AnalyzerTelemetryInfo.Values.Sum(info => info.ExecutionTime.TotalMilliseconds)
        );
    }

    private sealed class ModelText(string text) : AdditionalText
    {
        public override string Path => ModelFile;

        public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(text);
    }
}
