using System.Globalization;
using Concave.CompilerServices;
using Concave.Functions;
using Concave.Mip;
using Concave.Native;
using Concave.Problems;
using Concave.Tests.Approximating;
using Concave.Tests.Support;
using Google.OrTools.LinearSolver;

namespace Concave.Tests.Mip;

public sealed class MipFileTests
{
    private const string Maximising = "var x in [0, 4]\ngain profit = 3 * x + 100";

    private static readonly string[] Labels =
    [
        "ship[São Paulo, 東京]",
        "a b",
        "a_b",
        "3rd",
        "e5",
        "E",
        "end",
        "free",
        "Bounds",
        "st",
        "RHS",
        "RANGES",
        "NAME",
        "OBJSENSE",
        "MARKER",
        "obj",
        "inflow",
        "nano",
        "inf",
        "x<=1",
        "\\ note",
        "* note",
        "",
        ".5",
        "line\nbreak",
        "max",
        "subject",
        "to",
        "BND",
        "obj~constant",
        "obj~filler",
        new('y', 400),
        new('y', 401),
        new('y', 98),
        .. Enumerable.Range(1, 14).Select(length => new string('z', length)),
    ];

    private static readonly (string Model, double Optimum, bool Maximises)[] KnownOptima =
    [
        ("var x in [1, 4]\ncost c = 3 * x + 100", 103, false),
        ("var x in [1, 4]\ncost c = 3 * x - 100", -97, false),
        (Maximising, 112, true),
        ("var x in [0, 4]\ngain g = 3 * x\ncost c = 20 + setup(5, x)", -13, true),
        ("var x in [2, 9]\ncost c = points(x, [0: 0, 4: 20, 9: 30])\nconstraint need: x >= 6", 24, false),
        ("var x\nvar y <= -2\ncost c = x - y + 1\nconstraint span: -7.5 <= x <= 3", -4.5, false),
        ("var n integer >= 0\ngain g = n + 0.25\nconstraint span: 1 <= 2 * n <= 75", 37.25, true),
        ("var n integer\ncost c = n + 2\nconstraint least: 2 * n >= -15", -5, false),
        ("var n integer <= -3\ngain g = n + 1", -2, true),
        ("var n integer in [-6.5, 2.5]\ncost c = n", -6, false),
        ("var x in [3, 3]\nvar n integer in [2, 2]\ncost c = x + n + 1", 6, false),
        ("var x in [0, 4]\nconstraint need: x >= 1", 0, false),
        ("var x in [0, 4]\ngain g = 7\nconstraint idle: 0 * x <= 1", 7, true),
        ("cost c = 7", 7, false),
    ];

    public static TheoryData<string, string> ReadersAndFiles { get; } =
        new()
        {
            { Readers.Highs, "m.mps" },
            { Readers.Highs, "m.lp" },
            { Readers.Cbc, "m.mps" },
            { Readers.Cbc, "m.lp" },
            { Readers.Glpk, "m.mps" },
            { Readers.Glpk, "m.lp" },
        };

    [SkippableTheory]
    [MemberData(nameof(ReadersAndFiles))]
    public void Another_solver_finds_the_same_optimum_whatever_the_names(string reader, string file)
    {
        using var culture = new Culture("de-DE");
        using var folder = new TempFolder();
        var random = new Random(5);
        for (var trial = 0; trial < 10; trial++)
        {
            var maximises = trial % 2 == 1;
            var mip = RandomProgram(maximises ? ObjectiveSense.Maximize : ObjectiveSense.Minimize, random);
            MipFile.Write(mip, folder[file]);
            using var own = new OrToolsMip(mip);
            Assert.Equal(Optimum(own.Solver), ModelOptimum(reader, folder[file], maximises), 1e-6);
        }
    }

    [SkippableTheory]
    [MemberData(nameof(ReadersAndFiles))]
    public void Another_solver_finds_the_known_optimum(string reader, string file)
    {
        foreach (var (model, optimum, maximises) in KnownOptima)
        {
            using var folder = new TempFolder();
            Export(model, folder, file);
            var found = ModelOptimum(reader, folder[file], maximises);
            Assert.True(Math.Abs(found - optimum) < 1e-6, $"{found} is not {optimum}, the optimum of:\n{model}");
        }
    }

    [SkippableTheory]
    [MemberData(nameof(ReadersAndFiles))]
    public void An_exported_example_is_within_epsilon_of_the_optimum(string reader, string file)
    {
        AssertWithinEpsilon("warehouses", "default", reader, file);
        AssertWithinEpsilon("warehouses", "paper", reader, file);
        AssertWithinEpsilon("advertising", "default", reader, file);
    }

    [Fact]
    public void The_extension_may_be_in_capitals() =>
        AssertWithinEpsilon("advertising", "default", Readers.Highs, "m.MPS");

    [Theory]
    [InlineData(Maximising, "m.mps", true)]
    [InlineData(Maximising, "m.lp", false)]
    [InlineData("var x in [0, 4]\ncost c = x", "m.mps", false)]
    public void A_negated_objective_is_announced(string model, string file, bool isNegated)
    {
        using var folder = new TempFolder();
        var run = Export(model, folder, file);
        Assert.Equal(isNegated, run.Out.Contains("minimises the negated objective"));
        Assert.Equal(isNegated, File.ReadAllText(folder[file]).Contains("minimises the negated objective"));
    }

    [Fact]
    public void Long_names_are_cut_to_what_CBC_keeps_and_stay_distinct()
    {
        var mip = new PortableMip(RandomProgram(ObjectiveSense.Minimize, new Random(1)));
        string[] names = [.. mip.Columns.Select(column => column.Name), .. mip.Rows.Select(row => row.Name)];
        Assert.Equal(100, names.Max(name => name.Length));
        Assert.Distinct(mip.Columns.Select(column => column.Name));
        Assert.Distinct(mip.Rows.Select(row => row.Name));
    }

    [Theory]
    [InlineData("m.mps")]
    [InlineData("m.lp")]
    public void Numbers_are_written_exactly(string file)
    {
        using var folder = new TempFolder();
        using var mip = FixedChargeMip.Of(
            new SmallModel(new Domain(0, Math.PI)).Cost((0.1 + 0.2) * SmallModel.X).Finish(),
            0.01
        );
        mip.WriteTo(folder[file]);
        Assert.All([Math.PI, 0.1 + 0.2], number =>
            Assert.Contains(number.ToString("R", CultureInfo.InvariantCulture), File.ReadAllText(folder[file]))
        );
    }

    private static NamedMip RandomProgram(ObjectiveSense sense, Random random)
    {
        var mip = new NamedMip(sense) { Offset = (100 * random.NextDouble()) - 50 };
        Interval[] bounds =
        [
            Interval.All,
            Interval.NonNegative,
            new(double.NegativeInfinity, -1),
            new(-4, 7),
            Interval.Point(2),
        ];
        foreach (var label in Labels)
        {
            var isInteger = random.Next(3) == 0;
            var column = mip.AddColumn(label, bounds[random.Next(bounds.Length)], isInteger, random.NextDouble() - 0.5);
            mip.AddRow(label, new(-9.25, 11.5), [(column, 1 + random.NextDouble())]);
        }

        var total = mip.AddColumn("total", Interval.All, false, 1.5e-3);
        mip.AddRow("sum", Interval.Point(0.1), [(0, 1), (1, 1.0 / 3), (total, -1)]);
        mip.AddRow("empty", new(-1, double.PositiveInfinity), []);
        mip.AddRow("loose", Interval.All, [(0, 1)]);
        return mip;
    }

    private static Tool Export(string model, TempFolder folder, string file)
    {
        File.WriteAllText(folder["model.concave"], model);
        var run = Tool.Run("export", folder["model.concave"], "--to", folder[file]);
        Assert.True(run.ExitCode == 0, run.Error);
        return run;
    }

    private static void AssertWithinEpsilon(string example, string formulation, string reader, string file)
    {
        using var culture = new Culture("de-DE");
        using var folder = new TempFolder();
        var model = Repository.ExampleModel(example);
        var export = Tool.Run("export", model, "--epsilon", "0.05", "--to", folder[file], "--formulation", formulation);
        Assert.Equal(0, export.ExitCode);
        var solve = Tool.Run("solve", model, "--json", "--gap", "1e-6");
        var maximises = solve.Json.GetProperty("sense").GetString() == "maximize";
        Assert.InRange(ModelOptimum(reader, folder[file], maximises) / solve.Objective, 1 - 1e-5, 1.05);
    }

    private static double ModelOptimum(string reader, string path, bool maximises)
    {
        var optimum = Readers.Optimum(reader, path);
        return maximises && Readers.IsMps(path) ? -optimum : optimum;
    }

    private static double Optimum(Solver solver)
    {
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        Assert.Equal(Solver.ResultStatus.OPTIMAL, solver.Solve(parameters));
        return solver.Objective().Value();
    }
}
