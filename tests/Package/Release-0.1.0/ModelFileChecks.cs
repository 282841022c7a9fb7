using System.Text;
using Concave;
using Google.OrTools.LinearSolver;

namespace Release;

/// <summary>The classes that model files become.</summary>
internal static class ModelFileChecks
{
    private static readonly SolveOptions Exact = new() { Gap = 1e-7 };

    public static void Run()
    {
        Plans();
        Data();
        Indexes();
        Routes();
        Engines();
        NoPlan();
        Pieces();
        Mips();
    }

    private static void Plans()
    {
        Supply.Site[] sites = [new("A", 10, 2, 100, true, 2, "west"), new("B", 5, 1, 4, true, 1, "north")];
        Supply.Customer[] customers = [new(Name: "C", Demand: 9)];
        Supply.Lane[] lanes = [new(sites[0], customers[0], 1), new(Site: sites[1], Customer: customers[0], Rate: 1)];
        var model = new Supply { Sites = sites, Customers = customers, Lanes = lanes, Exponent = 0.5 };
        var options = new SolveOptions { Gap = 1e-7, Threads = 1, TimeLimit = TimeSpan.FromMinutes(5) };
        var progress = new LastProgress();

        Supply.Plan plan = model.Solve(options: options, progress: progress, cancellationToken: default);
        Expect.Equal(SolveStatus.Solved, plan.Status);
        Expect.Equal(ObjectiveSense.Minimize, plan.Sense);
        Expect.True(plan.HasPlan && plan.Gap <= 1e-6 && plan.Elapsed > TimeSpan.Zero);
        Expect.Near(25, plan.Objective);
        Expect.Near(25, plan.Bound);
        Expect.Near(9, plan.Ship[lanes[0]]);
        Expect.Near(16, plan.Building[sites[0]]);
        Expect.True(progress.Last?.Bound <= 25.001);
        Expect.Near(25, model.SolveAsync(options, progress, CancellationToken.None).Result.Objective);

        plan.WriteReport(path: "library.html", title: "Our supply");
        Expect.Contains("Our supply", File.ReadAllText("library.html"));
        Expect.Near(25, new Wrapped(plan).Objective);

        sites[1] = sites[1] with { Scale = -1 };
        var error = Expect.Thrown<ModelException>(() => model.Solve());
        Expect.Contains("Sites, row 2, column Scale", error?.Errors.Single() ?? "");
    }

    private static void Data()
    {
        foreach (var path in new[] { "data/csv", "data/supply.json", "data/supply.xlsx" })
        {
            Expect.Near(25, Supply.Load(path).Solve().Objective);
        }

        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var options = new DataOptions
        {
            DecimalMark = DecimalMark.Comma,
            Encoding = Encoding.GetEncoding(1250),
            Parameters = new Dictionary<string, object> { ["exponent"] = 1.0 },
        };
        var model = Supply.Load(path: "data/polish", options: options);
        Expect.Equal(new("Łódź", 10, 2, 100, true, 2, "east"), model.Sites.Single());
        Expect.Near(37, model.Solve().Objective);

        var parameters = new Dictionary<string, object> { ["charge"] = 50 };
        var lots = LotSizing.Load("data/lots", new() { Parameters = parameters });
        LotSizing.Period first = lots.Periods[0];
        LotSizing.Break discount = lots.Breaks[1];
        Expect.Equal((1, 25.0), (first.Week, discount.Quantity));
        Expect.Near(30, lots.Solve().Order[first]);
        Expect.Near(125, lots.Solve().Objective);
    }

    private static void Indexes()
    {
        var plan = new Shapes().Solve(Exact);
        double[] terms = [plan.Tiered, plan.Quoted, plan.Discounted, plan.Curved, plan.Kinked, plan.ObjectiveValue];
        Expect.Equal("1400 70 800 -1 8 30", string.Join(" ", terms.Select(term => (int)Math.Round(term))));
        Expect.Near(2331, plan.Objective);

        Indexed<int, int, double> grid = plan.Grid;
        Indexed<int, int, int, double> cube = plan.Cube;
        Indexed<(int, int), double> pairs = grid;
        Expect.Near(6, grid[2, 3]);
        Expect.Near(6, cube[2, 2, 2]);
        Expect.Near(2, pairs[(1, 2)]);
        Expect.Near(18, pairs.Values.Sum());
        Expect.Equal((6, (1, 1)), (pairs.Count, pairs.Keys.First()));
        Expect.True(pairs.ContainsKey((2, 1)) && !pairs.TryGetValue((3, 1), out _));
        foreach (var ((row, column), value) in pairs)
        {
            Expect.Near(row * column, value);
        }
    }

    private static void Routes()
    {
        var model = Network.Load("data/network");
        var plan = model.Solve();
        Route<Network.Link> route = plan.TrafficRoutes[model.Demands[0]].Single();
        Expect.Equal("AB CB", string.Join(" ", route.Edges.Select(link => link.Name)));
        Expect.Near(9, route.Amount);
        Expect.Near(16, plan.Traffic[model.Links[0]]);
        Expect.Near(7, plan.Objective);
        Expect.Equal("flow", plan.Engine);
    }

    private static void Engines()
    {
        Expect.Equal("facility", new Depots().Solve(new() { Engine = EngineChoice.Auto }).Engine);
        Expect.Equal("general", new Depots().Solve(new() { Engine = EngineChoice.General }).Engine);
        Expect.Equal("transport", new Transport().Solve().Engine);
        Expect.Near(4, new Transport().Solve().Objective);

        var rounded = new Depots().Solve(new() { Engine = EngineChoice.Byrka });
        Expect.Near(13, rounded.Objective);
        Expect.True(rounded.EngineNote?.Length > 0);

        var campaign = new Campaign().Solve();
        Expect.Equal(ObjectiveSense.Maximize, campaign.Sense);
        Expect.Near(25, campaign.Reach - campaign.Outlay);
    }

    private static void NoPlan()
    {
        var plan = new Campaign { Least = 200 }.Solve();
        double objective = plan.Objective;
        Expect.Equal(SolveStatus.Infeasible, plan.Status);
        Expect.True(!plan.HasPlan && double.IsNaN(objective) && plan.Gap is null);
        Expect.Contains("committed", string.Concat(plan.Explanation));
        Expect.True(Expect.Thrown<InvalidOperationException>(() => _ = plan.Spend) is not null);
    }

    private static void Pieces()
    {
        var model = Supply.Load("data/csv");
        Supply.Approximation approximation = model.Approximate(epsilon: 0.02);
        CostApproximation building = approximation.Building[model.Sites[0]];
        Expect.Equal(0.02, approximation.Epsilon);
        Expect.True(approximation.Error <= 0.02001 && building.Error <= approximation.Error);
        Expect.True(building.Pieces.Count > 0 && building.Functions.Single().ValueAt(9) is >= 15.999 and <= 16.33);
        Expect.Equal(0.02, new WrappedApproximation(approximation).Epsilon);
    }

    private static void Mips()
    {
        var model = Supply.Load("data/csv");
        using Supply.Mip mip = model.BuildMip(epsilon: 0.001);
        mip.Solver.Add(mip.Ship[model.Lanes[1]] >= 4);
        Expect.Equal(Solver.ResultStatus.OPTIMAL, mip.Solver.Solve());
        Expect.Near(26 + (2 * Math.Sqrt(5)), mip.TrueObjective());
        Expect.Equal(0.001, new WrappedMip(mip).Epsilon);

        var options = new MipOptions
        {
            Formulation = MipFormulation.Paper,
            Method = PieceMethod.Grid,
            SmallestAmount = 1,
        };
        FixedChargeMip paper = model.BuildMip(0.01, options: options);
        paper.WriteTo(path: "library.mps");
        paper.Dispose();
        Expect.Contains("ENDATA", File.ReadAllText("library.mps"));
    }

    private sealed class LastProgress : IProgress<SolveProgress>
    {
        public SolveProgress? Last { get; private set; }

        public void Report(SolveProgress value) => Last = value;
    }

    private sealed class Wrapped(Solution solution) : Solution(solution);

    private sealed class WrappedApproximation(ModelApproximation approximation) : ModelApproximation(approximation);

    private sealed class WrappedMip(FixedChargeMip mip) : FixedChargeMip(mip);
}
