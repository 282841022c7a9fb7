using System.Text.RegularExpressions;
using Concave.Tests.Support;

namespace Concave.Tests.Generator;

public class ParameterRangeTests
{
    private const string OverInts = """
        [Variable(Min = 1, Max = 4)] private partial double X(int i);
        [Cost] double Total(int i) => i * X(i);
        """;

    private const string Mode = "enum Mode { Road, Rail, Sea }";

    [Theory]
    [InlineData("", "readonly List<int> _items = [1, 2]; public IReadOnlyList<int> Items => _items;")]
    [InlineData(
        "",
        "List<int> _items = [1, 2]; public List<int> Items { get { return this._items; } set => _items = value; }"
    )]
    [InlineData("", "readonly List<int> _items = [1, 2]; public IReadOnlyList<int> Items => _items.AsReadOnly();")]
    [InlineData("", "int[]? _items; public int[] Items => _items ??= [1, 2];")]
    [InlineData(
        "",
        "readonly List<int> _all = [1, 2]; public IList<int> Items { get; } public M() => Items = _all.AsReadOnly();"
    )]
    [InlineData("(int[] items)", "public int[] Items { get; } = items;")]
    [InlineData("(int[] items)", "public int[] Items => items;")]
    [InlineData(
        "(IEnumerable<int> items)",
        "readonly List<int> _items = [.. items]; public IEnumerable<int> Items => _items;"
    )]
    [InlineData(
        "(int[] items)",
        "public List<int> Items { get; init; } = items?.ToList() ?? throw new ArgumentException();"
    )]
    [InlineData("", "public Dictionary<int, double> Fees { get; } = new() { [1] = 7, [2] = 9 };")]
    [InlineData(
        "",
        "SortedList<int, int> _fees = new() { [1] = 7, [2] = 9 }; public IDictionary<int, int> Fees => _fees;"
    )]
    [InlineData("", "public int[] Items => [1, 2]; public Dictionary<int, double> Fees { get; } = new() { [5] = 7 };")]
    public async Task A_parameter_finds_its_one_collection(string header, string members)
    {
        var source = BareModel.Source(members + OverInts, header: header);
        var arguments = header.Length == 0 ? "" : "[1, 2]";
        Assert.Empty(await new UserProject(("M.cs", source)).Diagnose());
        Assert.Equal(3, Compiler.Evaluate<double>($"return new M({arguments}).Solve().Objective;", null, source));
    }

    [Theory]
    [InlineData("readonly int[] _all = [1, 2]; public IEnumerable<int> Large => _all.Where(i => i > 1);")]
    [InlineData("static readonly int[] Usual = [1, 2]; public int[] Items { get; set; } = Usual;")]
    [InlineData(
        "public Dictionary<int, double> Fees { get; } = []; public Dictionary<int, double> Tolls { get; } = [];"
    )]
    public async Task Different_collections_need_a_choice(string members) =>
        Assert.Equal(["CCV204", "CCV204"], (await Diagnose(members + OverInts)).Select(diagnostic => diagnostic.Id));

    [Theory]
    [InlineData("[In(nameof(Fees))] string name", 2)]
    [InlineData("Depot depot, [In(nameof(Depot.Stock))] string name", 3)]
    [InlineData("Depot depot, [In(nameof(StockOf))] string name", 3)]
    [InlineData("[In(nameof(Tolls))] Mode mode", 1)]
    [InlineData("Mode mode", 3)]
    public void Keys_are_a_range_where_named_and_an_enum_keeps_all_its_values(string parameters, int count)
    {
        var members = $$"""
            public string[] Names => ["z"];
            public IReadOnlyDictionary<string, double> Fees => new Dictionary<string, double> { ["a"] = 1, ["b"] = 2 };
            public Dictionary<Mode, double> Tolls => new() { [Mode.Sea] = 1 };
            public Depot[] Depots { get; } = [new(new() { ["a"] = 1, ["b"] = 2, ["c"] = 3 })];
            Dictionary<string, int> StockOf(Depot depot) => depot.Stock;
            [Variable(Min = 1, Max = 4)] private partial double X { get; }
            [Cost] double Total({{parameters}}) => X;
            """;
        var types = Mode + " record Depot(Dictionary<string, int> Stock);";
        Assert.Equal(count, BareModel.Evaluate<double>(members, "return model.Solve().Objective;", types));
    }

    [Fact]
    public void A_null_dictionary_is_named() =>
        Assert.Equal(
            "Fees is null.",
            Assert
                .Throws<ModelException>(() =>
                    BareModel.Evaluate<object>(
                        "public Dictionary<int, double> Fees { get; } = null!;" + OverInts,
                        "return model.Solve();"
                    )
                )
                .Message
        );

    [Theory]
    [InlineData("int[] Demand = [3, 5];", "int week", "X(week) >= Demand[week]", 8)]
    [InlineData("List<int> Orders = [3, 5];", "int t", "X(t) >= Due(t); int Due(int week) => Orders[week]", 8)]
    [InlineData("int[] Sold = [3, 5];", "int t", "t == 0 || X(t) >= Sold[t - 1]", 3)]
    [InlineData("int[] CapacityPerWeek = [3, 5, 7];", "int week", "X(week) >= week", 3)]
    [InlineData("Mode[] Banned = [Mode.Sea];", "Mode m", "Banned.Contains(m) || X(m) >= 4", 8)]
    [InlineData(
        "Mode[] Slow = [Mode.Sea];",
        "Mode m",
        "X(m) >= Least(m); int Least(Mode of) => Slow.Contains(of) ? 1 : 2",
        5
    )]
    [InlineData(
        "HashSet<Mode> ExcludedModes = [Mode.Sea];",
        "Mode m",
        "ExcludedModes.Any(e => e == m) || X(m) >= 1",
        2
    )]
    public async Task A_doubtful_range_is_warned_of_and_the_advice_works(
        string data,
        string parameter,
        string rule,
        double optimum
    )
    {
        string Members(string mark) =>
            $"""
                public {data}
                [Variable(Min = 0, Max = 9)] private partial double X({mark}{parameter});
                [Cost] double Total({mark}{parameter}) => X({parameter.Split(' ')[1]});
                [Constraint] bool Need({mark}{parameter}) => {rule};
                """;

        var warnings = await Diagnose(Members(""));
        Assert.Equal(["CCV205", "CCV205", "CCV205"], warnings.Select(warning => warning.Id));
        var message = warnings[0].GetMessage(null);
        var added = Regex.Match(message, "add '(.*?)'").Groups[1].Value;
        var marks = Regex.Matches(message, @"\[In\(nameof\(\w+\)\)\]");
        var corrected = Members(marks[0].Value) + added;
        Assert.Empty(await Diagnose(corrected));
        Assert.Empty(await Diagnose(Members(marks[1].Value)));
        Assert.Equal(optimum, BareModel.Evaluate<double>(corrected, "return model.Solve().Objective;", Mode), 1e-9);
    }

    [Theory]
    [InlineData("int[] Items = [1, 2];", "int i", "X(i) >= Items[0]")]
    [InlineData("int[] Weeks = [0, 1]; double[] Demand = [3, 5];", "int t", "X(t) >= Demand[t]")]
    [InlineData(
        "int[] Weeks = [0, 1];",
        "int t",
        "At(t) >= At(t - 1); double At(int k) => Weeks.Contains(k) ? X(k) : 0"
    )]
    [InlineData("int[] DemandWeeks = [0, 1];", "int t", "X(t) >= 1")]
    [InlineData("int[] Weights = [3, 5];", "int w", "w * X(w) >= 1")]
    [InlineData("IReadOnlyList<Mode> Modes = [Mode.Sea];", "Mode m", "!Modes.Contains(m) || X(m) >= 1")]
    [InlineData("Mode[] Available = [Mode.Sea];", "Mode m", "X(m) >= 1")]
    public async Task An_ordinary_range_gets_no_warning(string data, string parameter, string rule) =>
        Assert.Empty(
            await Diagnose(
                $"""
                public {data}
                [Variable(Min = 0, Max = 9)] private partial double X({parameter});
                [Constraint] bool Need({parameter}) => {rule};
                """
            )
        );

    private static Task<IReadOnlyList<Microsoft.CodeAnalysis.Diagnostic>> Diagnose(string members) =>
        new UserProject(("M.cs", BareModel.Source(members, Mode))).Diagnose();
}
