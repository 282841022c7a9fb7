using Concave.Problems;
using Concave.Solving;
using Concave.Tests.Support;

namespace Concave.Tests.Engines;

public class TransportTests
{
    private const string Model = """
        table Plants(key name, supply >= 0)
        table Markets(key name, demand >= 0)
        table Lanes(key plant: Plants, key market: Markets, charge >= 0, scale >= 0, bend >= 0, least >= 0, most >= 0)
        var ship[l in Lanes] in [l.least, l.most]
        cost freight[l in Lanes] = 1 + setup(l.charge, ship[l]) + l.scale * sqrt(ship[l]) - l.bend * ship[l]^2
        constraint available[p in Plants]: sum(ship[l] for l in Lanes where l.plant == p) <= p.supply
        constraint delivered[m in Markets]: sum(ship[l] for l in Lanes where l.market == m) == m.demand

        """;

    [Theory]
    [InlineData(0, 250, 1, 1e-6)]
    [InlineData(250, 80, 0.25, 0)]
    [InlineData(350, 80, 1000, 0.03)]
    [InlineData(450, 40, 0.1, 1e-4)]
    public void Tiny_cases_agree_with_enumeration(int firstSeed, int count, double unit, double gap) =>
        Assert.All(Enumerable.Range(firstSeed, count), seed =>
        {
            var data = new Data(seed, unit);
            var atLeast = seed % 4 == 0;
            data.Build(atLeast ? Model.Replace("== m.demand", ">= m.demand") : Model)
                .AssertOptimum(data.Optimum(atLeast), "transport", gap);
        });

    [Theory]
    [InlineData(
        "constraint extra: ship[\"P0\", \"M0\"] <= 2 * ship[\"P1\", \"M1\"]",
        1,
        "extra is not a limit on a plain sum of lanes"
    )]
    [InlineData(
        "constraint extra: ship[\"P0\", \"M0\"] + ship[\"P1\", \"M1\"] <= 3",
        1,
        "extra is neither one plant's limit nor one market's"
    )]
    [InlineData("gain spread = sqrt(ship[\"P0\", \"M0\"])", 1, "spread is not a concave cost")]
    [InlineData("", Math.PI, "its supplies and demands are not small multiples of one unit")]
    public void A_near_miss_goes_to_the_general_engine_with_the_reason(string extra, double unit, string reason) =>
        Assert.All(Enumerable.Range(0, 5), seed =>
        {
            var outcome = Dispatcher.Solve(
                new Data(seed, unit, isPlain: true).Build(Model + extra),
                new(),
                null,
                default
            );
            Assert.Equal(
                ("general", $"The transport engine did not run, because {reason}."),
                (outcome.Engine, outcome.EngineNote)
            );
        });

    [Fact]
    public void Whole_variables_between_fractional_limits_are_not_taken() =>
        Assert.Equal(
            "general",
            Dispatcher
                .Solve(
                    new Data(1, 0.5, isPlain: true).Build(Model.Replace("] in [l.least", "] integer in [l.least")),
                    new(),
                    null,
                    default
                )
                .Engine
        );

    [Fact]
    public void Short_supply_is_explained_by_name()
    {
        var outcome = Dispatcher.Solve(
            new Data(1, 1, isPlain: true).Build(Model.Replace("<= p.supply", "<= 1")),
            new(),
            null,
            default
        );
        Assert.Equal((SolveStatus.Infeasible, "transport"), (outcome.Status, outcome.Engine));
        Assert.Contains("constraint available[P0]", outcome.Explanation);
    }

    private sealed class Data
    {
        private readonly double _unit;
        private readonly int[] _supplies,
            _demands;
        private readonly (
            int Plant,
            int Market,
            double Charge,
            double Scale,
            double Bend,
            int Least,
            int Most
        )[] _lanes;

        public Data(int seed, double unit, bool isPlain = false)
        {
            var random = new Random(seed);
            int Sometimes(int value, int otherwise) => !isPlain && random.Next(5) == 0 ? value : otherwise;
            _unit = unit;
            _demands =
            [
                isPlain ? 9 : 3,
                .. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Sometimes(0, random.Next(1, 6))),
            ];
            _supplies = [.. Enumerable.Range(0, random.Next(2, 4)).Select(_ => random.Next(2, 9))];
            _supplies[0] += Math.Max(0, _demands.Sum() - _supplies.Sum());
            _lanes =
            [
                .. from plant in Enumerable.Range(0, _supplies.Length)
                from market in Enumerable.Range(0, _demands.Length)
                where plant == 0 || market < 2 || Sometimes(0, 1) == 1
                let least = random.Next(3) == 0 ? Sometimes(1, 0) : 0
                select (
                    plant,
                    market,
                    (double)Sometimes(0, random.Next(9)),
                    seed % 3 == 0 && plant + market > 0 ? 0 : 1 + (9 * random.NextDouble()),
                    Sometimes(1, 0) / (unit * unit),
                    least,
                    Sometimes(2, 50)
                ),
            ];
        }

        public Problem Build(string model) =>
            Attempts.Problem(
                model,
                (
                    "Plants",
                    [$"name,supply", .. _supplies.Select(FormattableString (supply, k) => $"P{k},{Amount(supply)}")]
                ),
                (
                    "Markets",
                    [$"name,demand", .. _demands.Select(FormattableString (demand, k) => $"M{k},{Amount(demand)}")]
                ),
                (
                    "Lanes",
                    [
                        $"plant,market,charge,scale,bend,least,most",
                        .. _lanes.Select(
                            FormattableString (l) =>
                                $"P{l.Plant},M{l.Market},{l.Charge},{l.Scale},{l.Bend},{Amount(l.Least)},{Amount(l.Most)}"
                        ),
                    ]
                )
            );

        /// <summary>The best of all whole numbers of units on all lanes.</summary>
        public double Optimum(bool atLeast)
        {
            var left = _supplies.ToArray();
            var needed = _demands.ToArray();
            var known = new Dictionary<string, double>();
            return Best(0);

            double Best(int next)
            {
                var state =
                    $"{next} {string.Join(" ", left)} {string.Join(" ", needed.Select(need => Math.Max(need, 0)))}";
                if (next == _lanes.Length || known.ContainsKey(state))
                {
                    return known.GetValueOrDefault(state, needed.All(need => need <= 0) ? 0 : double.PositiveInfinity);
                }

                var lane = _lanes[next];
                var best = double.PositiveInfinity;
                for (
                    var units = lane.Least;
                    units <= Math.Min(lane.Most, left[lane.Plant]) && (atLeast || units <= needed[lane.Market]);
                    units++
                )
                {
                    left[lane.Plant] = left[lane.Plant] - units;
                    needed[lane.Market] = needed[lane.Market] - units;
                    best = Math.Min(
                        best,
                        1
                            + (units > 0 ? lane.Charge : 0)
                            + (lane.Scale * Math.Sqrt(Amount(units)))
                            - (lane.Bend * Math.Pow(Amount(units), 2))
                            + Best(next + 1)
                    );
                    left[lane.Plant] = left[lane.Plant] + units;
                    needed[lane.Market] = needed[lane.Market] + units;
                }

                return known[state] = best;
            }
        }

        private double Amount(int units) => Math.Round(units * _unit, 12);
    }
}
