using Concave.Problems;
using Concave.Solving;
using Concave.Tests.Support;

namespace Concave.Tests.Engines;

public class FacilityTests
{
    private const string Tables = """
        table Sites(key name, opening >= 0, scale >= 0, exponent in [0, 1])
        table Customers(key name, demand >= 0)
        table Lanes(key site: Sites, key customer: Customers, rate >= 0)
        let total = sum(c.demand for c in Customers)

        """;

    private const string Amounts = """
        var x[l in Lanes] >= 0
        let load[s in Sites] = sum(x[l] for l in Lanes where l.site == s)
        cost running[s in Sites] = setup(s.opening, load[s]) + s.scale * load[s]^s.exponent
        cost delivery[l in Lanes] = l.rate * x[l]
        constraint served[c in Customers]: sum(x[l] for l in Lanes where l.customer == c) == c.demand

        """;

    private const string Shares = """
        var x[l in Lanes] in [0, 1]
        let load[s in Sites] = sum(l.customer.demand * x[l] for l in Lanes where l.site == s)
        cost running[s in Sites] = setup(s.opening, load[s]) + s.scale * load[s]^s.exponent
        cost delivery[l in Lanes] = l.rate * l.customer.demand * x[l]
        constraint served[c in Customers]: 1 == sum(x[l] for l in Lanes where l.customer == c)

        """;

    private static readonly Dictionary<string, string> Phrasings = new()
    {
        ["amounts"] = Amounts,
        ["at least"] = Amounts.Replace("== c.demand", ">= c.demand"),
        ["idle capacity"] = Amounts + "constraint fits[s in Sites]: load[s] <= total",
        ["load variable"] = Amounts.Replace(
            "let load[s in Sites] =",
            "var load[s in Sites] >= 0 constraint sums[s in Sites]: load[s] =="
        ),
        ["shares"] = Shares,
        ["binary"] = Shares.Replace("in [0, 1]", "binary").Replace("1 == sum", "1 <= sum"),
        ["switch for each lane"] =
            Amounts.Replace("setup(s.opening, load[s])", "s.opening * open[s]")
            + "var open[s in Sites] binary constraint link[l in Lanes]: x[l] <= l.customer.demand * open[l.site]",
        ["one large link"] =
            Shares.Replace("setup(s.opening, load[s])", "s.opening * open[s]")
            + "var open[s in Sites] binary constraint link[s in Sites]: total * open[s] >= load[s]",
        ["set-up on the count"] = Shares.Replace(
            "setup(s.opening, load[s])",
            "setup(s.opening, sum(x[l] for l in Lanes where l.site == s and l.customer.demand > 0))"
        ),
    };

    public static TheoryData<string> PhrasingNames => [.. Phrasings.Keys];

    [Theory]
    [MemberData(nameof(PhrasingNames))]
    public void Every_phrasing_agrees_with_enumeration(string phrasing) => Assert.All(Enumerable.Range(0, 60), seed =>
        {
            var data = new Data(seed);
            var problem = data.Build(Phrasings[phrasing]);
            var outcome = problem.AssertOptimum(
                data.Optimum(),
                "facility",
                seed % 3 == 0 ? 0
                    : seed % 3 == 1 ? 1e-6
                    : 0.03
            );
            var lanes = problem.VariableNames.Find("x")!;
            Assert.All(
                Enumerable
                    .Range(0, lanes.Count)
                    .Where(lane => outcome.Values![lanes.Start + lane] > 0)
                    .CountBy(lane => lanes.Key(lane)[1]),
                served => Assert.Equal(1, served.Value)
            );
        });

    [Theory]
    [InlineData("cost rebate = -load[\"S0\"]^2", "running[S0] is not a concave cost that never falls")]
    [InlineData("gain spread = sqrt(load[\"S0\"])", "spread is not a concave cost that never falls")]
    [InlineData("cost odd = sqrt(total + load[\"S0\"] - load[\"S1\"])", "odd is not a cost of what some lanes carry")]
    public void A_near_miss_goes_to_the_general_engine_with_the_reason(string extra, string reason) =>
        Assert.All(Enumerable.Range(0, 5), seed =>
        {
            var outcome = Dispatcher.Solve(
                new Data(seed, isComplete: true).Build(Amounts + extra),
                new(),
                null,
                default
            );
            Assert.Equal(
                ("general", $"The facility engine did not run, because {reason}."),
                (outcome.Engine, outcome.EngineNote)
            );
        });

    [Theory]
    [InlineData("constraint fits[s in Sites]: load[s] <= 0.7 * total")]
    [InlineData("constraint extra: load[\"S0\"] >= 2 * load[\"S1\"] + 1")]
    [InlineData("constraint extra: load[\"S0\"] >= 1")]
    [InlineData("cost both = sqrt(load[\"S0\"] + load[\"S1\"])")]
    [InlineData("var bonus in [0, 1] cost reward = -bonus")]
    [InlineData("var more >= 0 cost rent = 2 * more constraint fits[s in Sites]: load[s] <= 0.3 * total + more")]
    [InlineData("var used zero or >= 2.5 constraint sums: used == load[\"S1\"]")]
    public void A_neighbour_keeps_the_engine_and_agrees_with_the_general_one(string extra) =>
        Assert.All(Enumerable.Range(0, 8), seed =>
        {
            var problem = new Data(seed, isComplete: true).Build(Amounts + extra);
            var general = Dispatcher.Solve(problem, new() { Gap = 1e-9, Engine = EngineChoice.General }, null, default);
            problem.AssertOptimum(general.Cost, "facility");
        });

    [Fact]
    public void Byrkas_algorithm_keeps_its_factor_on_metric_costs() => Assert.All(Enumerable.Range(0, 40), seed =>
        {
            var data = new Data(seed, isComplete: true);
            var outcome = Dispatcher.Solve(data.Build(Shares), new() { Engine = EngineChoice.Byrka }, null, default);
            Assert.Contains("The costs are metric", outcome.EngineNote);
            Assert.InRange(outcome.Cost / data.Optimum(), 1 - 1e-9, 1.5 * 1.01);
            Assert.InRange(outcome.Bound / data.Optimum(), 0.6, 1 + 1e-9);
        });

    [Fact]
    public void The_factor_is_not_claimed_for_other_costs() =>
        Assert.Contains(
            "not claimed, because the lanes' costs for a unit break the triangle inequality",
            Dispatcher
                .Solve(
                    new Data(1, isComplete: true).Build(Shares.Replace("l.rate *", "l.rate^6 *")),
                    new() { Engine = EngineChoice.Byrka },
                    null,
                    default
                )
                .EngineNote
        );

    private sealed class Data
    {
        private readonly (double Opening, double Scale, double Exponent)[] _sites;
        private readonly double[] _demands;
        private readonly (int Site, int Customer, double Rate)[] _lanes;

        public Data(int seed, bool isComplete = false)
        {
            var random = new Random(seed);
            double Maybe(int most) =>
                !isComplete && random.Next(5) == 0
                    ? 0
                    : 1 + (seed % 2 == 0 ? random.Next(most) : most * random.NextDouble());
            _sites =
            [
                .. Enumerable
                    .Range(0, random.Next(3, 6))
                    .Select(_ =>
                        (Maybe(40), seed % 5 == 0 && !isComplete ? 0 : Maybe(15), 0.1 + (0.8 * random.NextDouble()))
                    ),
            ];
            _sites[0].Opening++;
            _demands = [1, 2, .. Enumerable.Range(0, random.Next(1, 5)).Select(_ => Maybe(9))];
            var at = Enumerable
                .Range(0, 12)
                .Select(_ => (X: 10 * random.NextDouble(), Y: 10 * random.NextDouble()))
                .ToList();
            _lanes =
            [
                .. from site in Enumerable.Range(0, _sites.Length)
                from customer in Enumerable.Range(0, _demands.Length)
                where isComplete || site == customer % _sites.Length || site == 0 || random.Next(4) > 0
                select (
                    site,
                    customer,
                    isComplete
                        ? double.Hypot(at[site].X - at[5 + customer].X, at[site].Y - at[5 + customer].Y)
                        : Maybe(9)
                ),
            ];
        }

        public Problem Build(string model) =>
            Attempts.Problem(
                Tables + model,
                (
                    "Sites",
                    [
                        $"name,opening,scale,exponent",
                        .. _sites.Select(
                            FormattableString (site, k) => $"S{k},{site.Opening},{site.Scale},{site.Exponent}"
                        ),
                    ]
                ),
                ("Customers", [$"name,demand", .. _demands.Select(FormattableString (demand, k) => $"C{k},{demand}")]),
                (
                    "Lanes",
                    [
                        $"site,customer,rate",
                        .. _lanes.Select(FormattableString (lane) => $"S{lane.Site},C{lane.Customer},{lane.Rate}"),
                    ]
                )
            );

        public double Optimum() => Best(0, new double[_sites.Length]);

        private double Best(int customer, double[] loads) =>
            customer == _demands.Length
                ? _sites
                    .Zip(loads, (site, load) =>
                        load > 0 ? site.Opening + (site.Scale * Math.Pow(load, site.Exponent)) : 0
                    )
                    .Sum()
                : _lanes
                    .Where(lane => lane.Customer == customer)
                    .Min(lane =>
                        (lane.Rate * _demands[customer])
                        + Best(
                            customer + 1,
                            [.. loads.Select((load, site) => load + (site == lane.Site ? _demands[customer] : 0))]
                        )
                    );
    }
}
