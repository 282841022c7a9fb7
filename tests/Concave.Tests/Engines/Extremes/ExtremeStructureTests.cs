using Concave.CompilerServices;

namespace Concave.Tests.Engines.Extremes;

/// <summary>Models that the structured engines take, with penalties and uneven demands, against enumeration.</summary>
public class ExtremeStructureTests
{
    private const int Count = 250;

    [Fact]
    public void Facility_location() => Check("facility", random =>
        {
            var sketch = new Sketch();
            var sites = Enumerable.Range(0, random.Next(2, 5)).Select(_ => DrawCost(random)).ToArray();
            var demands = Enumerable.Range(0, random.Next(2, 6)).Select(_ => DrawDemand(random)).ToArray();
            var rates = Array.ConvertAll(demands, _ => Array.ConvertAll(sites, _ => DrawRate(random)));
            var limit = Pick(random, 1e9, 1e15, double.PositiveInfinity);
            var ship = Array.ConvertAll(demands, _ => Array.ConvertAll(sites, _ => sketch.Variable("ship", 0, limit)));
            foreach (var (c, demand) in demands.Index())
            {
                sketch.Require("served", Relation.Equal(Expr.Sum(ship[c]), demand));
                sketch.Cost(Expr.Sum(ship[c].Zip(rates[c]), lane => lane.Second * lane.First));
            }

            sketch.Cost(Expr.Sum(sites.Index(), site => site.Item.Of(Expr.Sum(ship, lanes => lanes[site.Index]))));
            var choices = demands.Select(
                (demand, c) =>
                    sites.Select((_, site) => (Loaded: new[] { site }, Amount: demand, Cost: demand * rates[c][site]))
            );
            return (sketch, Cheapest(sites, choices));
        });

    [Fact]
    public void Flows() => Check("flow", random =>
        {
            var sketch = new Sketch();
            var nodes = random.Next(3, 6);
            var edges = Enumerable
                .Range(0, random.Next(nodes, 9))
                .Select(e => (e % nodes, e < nodes ? (e + 1) % nodes : random.Next(nodes)))
                .ToArray();
            var demands = Enumerable
                .Range(0, random.Next(1, 5))
                .Select(_ => (Volume: DrawDemand(random), From: random.Next(nodes), To: random.Next(nodes)))
                .ToArray();
            var costs = Array.ConvertAll(edges, _ => DrawCost(random));
            sketch.Cost(
                Expr.Sum(sketch.Flow(isTwoWay: true, edges, demands).Zip(costs), edge => edge.Second.Of(edge.First))
            );
            var choices = demands.Select(demand =>
                SimplePaths
                    .Between(edges, isTwoWay: true, demand.From, demand.To)
                    .Select(path => (path, demand.Volume, 0.0))
            );
            return (sketch, Cheapest(costs, choices));
        });

    [Fact]
    public void Transportation() => Check("transport", random =>
        {
            var sketch = new Sketch();
            var unit = Pick(random, 0.001, 1, 1e6);
            int[] demands = [random.Next(1, 6), random.Next(1, 6), random.Next(1, 6)];
            int[] supplies = [random.Next(1, demands.Sum()), demands.Sum() - 1];
            var costs = Enumerable.Range(0, 6).Select(_ => DrawCost(random)).ToArray();
            var ship = Array.ConvertAll(costs, _ => sketch.Variable("ship", 0, 1e15));
            sketch.Cost(Expr.Sum(ship.Zip(costs), lane => lane.Second.Of(lane.First)));
            Array.ForEach([0, 1, 2], m =>
                sketch.Require("demand", Relation.Equal(ship[m] + ship[m + 3], unit * demands[m]))
            );
            Array.ForEach([0, 1], p =>
                sketch.Require("supply", Relation.AtMost(Expr.Sum(ship[(3 * p)..((3 * p) + 3)]), unit * supplies[p]))
            );
            var plans =
                from a in Enumerable.Range(0, demands[0] + 1)
                from b in Enumerable.Range(0, demands[1] + 1)
                from c in Enumerable.Range(0, demands[2] + 1)
                where a + b + c <= supplies[0] && demands.Sum() - (a + b + c) <= supplies[1]
                select new[] { a, b, c, demands[0] - a, demands[1] - b, demands[2] - c };
            return (sketch, plans.Min(plan => plan.Zip(costs, (amount, cost) => cost.At(unit * amount)).Sum()));
        });

    private static void Check(string engine, Func<Random, (Sketch Sketch, double Optimum)> draw)
    {
        var taken = 0;
        Assert.All(Enumerable.Range(0, Count), seed =>
        {
            var (sketch, optimum) = draw(new(seed));
            var outcome = sketch.Solve(gap: seed % 2 == 0 ? 1e-6 : 1e-3);
            var isTrue = outcome.Bound <= optimum * (1 + 1e-9) && outcome.Cost >= optimum * (1 - 1e-9);
            Assert.True(
                isTrue && outcome.Status == SolveStatus.Solved,
                $"seed {seed}: {outcome.Engine} {outcome.Status}, cost {outcome.Cost}, bound {outcome.Bound}, "
                    + $"optimum {optimum}"
            );
            taken += outcome.Engine == engine ? 1 : 0;
        });
        Assert.InRange(taken, Count / 2, Count);
    }

    /// <summary>The best way to take one of each set of choices, where each puts an amount on some loads.</summary>
    private static double Cheapest(
        LoadPrice[] prices,
        IEnumerable<IEnumerable<(int[] Loaded, double Amount, double Cost)>> choices
    )
    {
        IEnumerable<(double[] Loads, double Cost)> plans = [(new double[prices.Length], 0)];
        foreach (var options in choices)
        {
            plans =
                from plan in plans.ToList()
                from option in options
                select (
                    plan.Loads.Select((load, at) => option.Loaded.Contains(at) ? load + option.Amount : load).ToArray(),
                    plan.Cost + option.Cost
                );
        }

        return plans.Min(plan => plan.Cost + prices.Zip(plan.Loads, (price, load) => price.At(load)).Sum());
    }

    private static double Pick(Random random, params double[] numbers) => numbers[random.Next(numbers.Length)];

    private static double DrawDemand(Random random) => Pick(random, 1, 2.5, 7.3) * Pick(random, 1e-3, 1, 1, 100, 1e7);

    private static double DrawRate(Random random) =>
        random.Next(5) == 0 ? Pick(random, 1e6, 1e9, 1e15) : Pick(random, 0, 0.001, 0.1, 0.3, 2, 45);

    private static LoadPrice DrawCost(Random random) =>
        new(
            Pick(random, 0, 0.5, 7, 100, 1e5, 1e9, 1e15),
            Pick(random, 0, 0, 0.2, 30),
            random.Next(2) * DrawRate(random)
        );

    private sealed record LoadPrice(double Setup, double Root, double Rate)
    {
        public Expr Of(Expr load) => Expr.Setup(Setup, load) + (Root * Expr.Sqrt(load)) + (Rate * load);

        public double At(double load) => load > 0 ? Setup + (Root * Math.Sqrt(load)) + (Rate * load) : 0;
    }
}
