using Concave.Generator;
using Concave.Generator.Emit;
using Concave.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Concave.Tests.Generator;

/// <summary>No name of the user's may collide with one in generated code, or capture it.</summary>
public class NameCollisionTests
{
    private const string Small = "model Small var x in [4, 9] cost total = sqrt(x)";

    // It leads the generator through most of what it can write. Its capitals keep clear of the words to be tried.
    private const string ModelFile = """
        model MODEL
        table TABLE(key name, COLUMN >= 0 default 4)
        table Pairs(site: TABLE, weight)
        param PARAMETER >= 0 default 1
        var VARIABLE[LOOP in TABLE, t in 1..2] in [PARAMETER, max(9, setup(1, LOOP.COLUMN))]
        var spare in [0, 4]
        let LET[LOOP in TABLE] = sum(VARIABLE[LOOP, 1] * p.weight for p in Pairs where p.site == LOOP)
        flow FLOW[e in Pairs]: e.weight -> 0 carries 1 from d.weight to 0 for d in Pairs
        cost COST[LOOP in TABLE] = sqrt(LET[LOOP]) + min(LOOP.COLUMN for u in 1..2)
        cost rest_of = sqrt(spare) + sum(FLOW[e] for e in Pairs)
        constraint need[LOOP in TABLE]: VARIABLE[LOOP, 2] >= 2
        """;

    private const string Members = """
        public string[] Sites { get; } = ["a", "b"];
        [Concave.Variable(Min = 1, Max = 4)] private partial double X(string PARAMETER, System.DayOfWeek day);
        [Concave.Variable(Min = 4, Max = 9)] private partial double Y { get; }
        [Concave.Cost] private double Each(string PARAMETER) => X(PARAMETER, System.DayOfWeek.Monday);
        [Concave.Cost] private double Root => System.Math.Sqrt(Y);
        [Concave.Constraint] private bool Enough(string PARAMETER) => X(PARAMETER, System.DayOfWeek.Monday) >= 2;
        """;

    private static readonly Lazy<string[]> GeneratedWords = new(() =>
        [
            .. Compiler
                .Generate(ModelFile, Annotated())
                .SyntaxTrees.Where(tree => tree.FilePath.EndsWith(".g.cs", StringComparison.Ordinal))
                .SelectMany(tree => tree.GetRoot().DescendantTokens())
                .Where(token => token.IsKind(SyntaxKind.IdentifierToken))
                .Select(token => token.ValueText)
                .Distinct(),
        ]
    );

    public static TheoryData<string> PlacesInAModelFile =>
        ["MODEL", "TABLE", "COLUMN", "PARAMETER", "VARIABLE", "LOOP", "LET", "FLOW", "COST"];

    // The words that C# code could not declare without spoiling the test's own model.
    private static IEnumerable<string> FreeWords =>
        GeneratedWords.Value.Except([
            "var",
            "System",
            "Concave",
            "Google",
            "M",
            "Sites",
            "X",
            "Y",
            "Each",
            "Root",
            "Enough",
            "day",
            .. ModelNames.GeneratedMethods,
            .. ModelNames.ObjectMembers,
        ]);

    [Fact]
    public void A_variable_may_be_called_results()
    {
        const string Model = """
            model ResultsName
            var results[t in 1..2] in [1, 5]
            cost total[t in 1..2] = sqrt(results[t])
            """;
        var read = Compiler.Evaluate<(double, double)>(
            "var plan = new ResultsName().Solve(); return (plan.Objective, plan.Results[2]);",
            Model
        );
        Assert.Equal((2, 1), read);
    }

    [Theory]
    [MemberData(nameof(PlacesInAModelFile))]
    public void A_model_file_may_use_any_word_of_generated_code_or_of_CSharp(string place)
    {
        // To save time, the words are tried side by side in one model wherever the language lets them.
        var keywords = SyntaxFacts.GetKeywordKinds().Select(SyntaxFacts.GetText);
        var words = GeneratedWords
            .Value.Concat(keywords)
            .Select(CSharp.Camel)
            .Distinct()
            .Where(word => IsValid(place, word))
            .ToList();
        Assert.Contains("results", words);
        var texts =
            place == "MODEL"
                ? words.Select(word => Small.Replace("Small", word)).Append(ModelFile)
                : [ModelFile + string.Concat(words.Select(word => Declare(place, word)))];
        var files = texts.Select((text, number) => new ModelText($"{number}.concave", text));
        Compiler.Driver([.. files]).RunGeneratorsAndUpdateCompilation(Compiler.Project(), out var project, out _);
        Assert.DoesNotContain(project.SyntaxTrees, tree => tree.ToString().Contains("The model has errors"));
        Assert.Empty(Compiler.Complaints(project));
    }

    [Theory]
    [InlineData("public int WORD { get; set; }")]
    [InlineData("public class WORD;")]
    [InlineData("public static void WORD() { }")]
    public void A_model_may_have_members_named_as_anything_in_generated_code(string member)
    {
        var members = string.Concat(FreeWords.Select(word => member.Replace("WORD", "@" + word)));
        Assert.Equal(6, Solve(Annotated(members)), 1e-6);
    }

    [Fact]
    public void A_parameter_may_be_named_as_a_library_type()
    {
        Assert.Equal(6, Solve(Annotated().Replace("PARAMETER", "Results")), 1e-6);
        Assert.Equal(6, Solve(Annotated().Replace("PARAMETER", "Expr")), 1e-6);
    }

    [Theory]
    [InlineData("global using Other;", "namespace Other { public class WORD; public class WORD<T>; }")]
    [InlineData("global using static Other;", "public partial class Other { public class WORD; }")]
    [InlineData("", "global using WORD = System.Text.StringBuilder;")]
    [InlineData("", "namespace WORD { internal class Inside; }")]
    public void The_project_may_bring_any_word_of_generated_code_into_scope(string first, string declaration)
    {
        var declarations = FreeWords.Except(["MODEL"]).Select(word => declaration.Replace("WORD", "@" + word));
        var project = Compiler.Generate(ModelFile, first + string.Concat(declarations), Annotated());
        Assert.Empty(Compiler.Complaints(project));
    }

    [Theory]
    [InlineData("")]
    [InlineData("global using Other; namespace Other;")]
    public void The_users_extension_methods_do_not_stand_in_for_Linq(string header)
    {
        const string Extensions = """
            internal static class Extensions
            {
                public static T[] Where<T>(this IEnumerable<T> items, Func<T, bool> test) => [];
                public static U[] Select<T, U>(this IEnumerable<T> items, Func<T, U> map) => [];
                public static U[] SelectMany<T, U>(this IEnumerable<T> items, Func<T, IEnumerable<U>> map) => [];
                public static T[] Distinct<T>(this IEnumerable<T> items) => [];
                public static double Sum<T>(this IEnumerable<T> items, Func<T, double> value) => 0;
                public static int ToLookup<T, U>(this IEnumerable<T> items, Func<T, U> key) => 0;
            }
            """;
        const string Model = """
            model Grid
            var x[i in 1..3 where i > 1, j in 1..2] in [sum(k for k in 1..3 where k == i), 9]
            cost total[i in 2..3, j in 1..2] = x[i, j]
            """;
        const string Statements = "return (new Grid().Solve().Objective, new M().Solve().Objective);";
        var (file, annotated) = Compiler.Evaluate<(double, double)>(
            Statements,
            Model,
            header + Extensions,
            Annotated()
        );
        Assert.Equal(10, file, 1e-6);
        Assert.Equal(6, annotated, 1e-6);
    }

    [Theory]
    [InlineData("Shop", "", "Shop", "Small")]
    [InlineData("Shop", "namespace Shop { partial class Small; class Small<T>; }", "Shop", "Small")]
    [InlineData("Shop", "namespace Shop.Small { class Data; }", "Shop", "SmallModel")]
    [InlineData("Shop", "namespace Shop { record Small; enum SmallModel; }", "Shop", "SmallModel2")]
    [InlineData("Shop", "namespace Shop { [Concave.ConcaveModel] partial class Small; }", "Shop", "SmallModel")]
    [InlineData("Shop", "class Shop;", "", "Small")]
    [InlineData("Firm.Shop", "namespace Firm { class Shop; }", "Firm", "Small")]
    public void A_model_files_class_gives_way_to_the_projects_names(
        string rootNamespace,
        string source,
        string space,
        string name
    )
    {
        var project = Compiler.Project(source);
        var surroundings = Surroundings.ForModelFile(project, rootNamespace, "Small");
        Assert.Equal(new(space, name), surroundings);

        var generated = TextModelWriter.Write(ModelFiles.Check(new ModelText("a.concave", Small)), surroundings);
        var tree = CSharpSyntaxTree.ParseText(generated.Text, Compiler.ParseOptions);
        Assert.Empty(Compiler.Complaints(project.AddSyntaxTrees(tree)));
    }

    private static string Annotated(string more = "") =>
        $"[Concave.ConcaveModel] public partial class M {{ {Members} {more} }}";

    private static double Solve(string source) =>
        Compiler.Evaluate<double>("var model = new M(); return model.Recheck(model.Solve()).Objective;", null, source);

    private static bool IsValid(string place, string word)
    {
        var text = place == "MODEL" ? Small.Replace("Small", word) : ModelFile + Declare(place, word);
        return !ModelFiles.Check(new ModelText("a.concave", text)).HasErrors;
    }

    private static string Declare(string place, string word) =>
        "\n"
        + place switch
        {
            "TABLE" => $"table {word}(key name) constraint on_{word}[r in {word}]: spare >= 0",
            "COLUMN" => $"table with_{word}({word}) constraint on_{word}[r in with_{word}]: spare >= r.{word}",
            "PARAMETER" => $"param {word} default 0 constraint on_{word}: spare >= {word}",
            "VARIABLE" => $"var {word}[i in 1..2] in [0, 1] constraint on_{word}: {word}[1] >= 0",
            "LOOP" => $"constraint on_{word}[{word} in 1..2, j in 1..2]: spare >= sum({word} for k in 1..{word})",
            "LET" => $"let {word} = spare + 1 constraint on_{word}: {word} >= 0",
            "FLOW" => $"flow {word}[i in 1..2]: i -> 0 carries 1 from 1 to 0",
            _ => $"cost {word} = spare",
        };
}
