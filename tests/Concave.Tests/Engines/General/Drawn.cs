using Concave.CompilerServices;
using Concave.Problems;

namespace Concave.Tests.Engines.General;

/// <summary>Small seeded problems, each with an optimum that is found by other means.</summary>
internal static class Drawn
{
    /// <summary>Each customer takes one site, within capacities and a limit on the sites. All ways are tried.</summary>
    public static (Problem Problem, double Optimum) Sourcing(int seed)
    {
        const int Sites = 4;
        const int Customers = 7;
        const int MostOpen = 3;
        var random = new Random(seed);
        var demands = Numbers(random, Customers, 3, 12);
        var capacities = Numbers(random, Sites, demands.Sum() / 3, demands.Sum() * 2 / 3);
        var openings = Numbers(random, Sites, 5, 30);
        var charges = Array.ConvertAll(openings, _ => Numbers(random, Customers, 1, 25));
        var sketch = new Sketch();
        var open = Binaries(sketch, "open", Sites);
        var serves = Enumerable.Range(0, Sites).Select(s => Binaries(sketch, $"serves{s}_", Customers)).ToArray();
        for (var c = 0; c < Customers; c++)
        {
            sketch.Require("served", Relation.Equal(Expr.Sum(serves, site => site[c]), 1));
        }

        sketch.Require("few", Relation.AtMost(Expr.Sum(open, site => site), MostOpen));
        for (var s = 0; s < Sites; s++)
        {
            var load = Dot(demands, serves[s]);
            sketch.Require("fits", Relation.AtMost(load, capacities[s] * open[s]));
            sketch.Cost((openings[s] * open[s]) + (4 * Expr.Sqrt(load)) + Dot(charges[s], serves[s]));
        }

        return (sketch.Problem, Enumerable.Range(0, (int)Math.Pow(Sites, Customers)).Min(CostOf));

        double CostOf(int code)
        {
            var loads = new int[Sites];
            var cost = 0.0;
            for (var c = 0; c < Customers; c++, code /= Sites)
            {
                loads[code % Sites] += demands[c];
                cost += charges[code % Sites][c];
            }

            var fits = loads.Count(load => load > 0) <= MostOpen && loads.Zip(capacities).All(s => s.First <= s.Second);
            var running = loads.Select((load, s) => load > 0 ? openings[s] + (4 * Math.Sqrt(load)) : 0).Sum();
            return fits ? cost + running : double.PositiveInfinity;
        }
    }

    /// <summary>Lots over some weeks, each of at least a given size. A recursion over the stock solves it.</summary>
    public static (Problem Problem, double Optimum) Lots(int seed, int weeks, int leastLot)
    {
        const int MostLot = 30;
        var random = new Random(seed);
        var demands = Numbers(random, weeks, 1, 9);
        var setups = Numbers(random, weeks, 10, 40);
        var sketch = new Sketch();
        Expr carried = 0;
        var costs = new Dictionary<int, double> { [0] = 0 };
        for (var t = 0; t < weeks; t++)
        {
            var make = sketch.Variable($"make{t}", leastLot, MostLot, orZero: leastLot > 0);
            var stock = sketch.Variable($"stock{t}");
            sketch.Require("balance", Relation.Equal(carried + make - stock, demands[t]));
            sketch.Cost(Expr.Setup(setups[t], make) + (3 * Expr.Sqrt(make)) + stock);
            carried = stock;
            var steps =
                from state in costs
                from lot in Enumerable.Range(0, MostLot + 1)
                let left = state.Key + lot - demands[t]
                where (lot == 0 || lot >= leastLot) && left >= 0 && left <= 2 * MostLot
                group state.Value + (lot > 0 ? setups[t] : 0) + (3 * Math.Sqrt(lot)) + left by left;
            costs = steps.ToDictionary(step => step.Key, step => step.Min());
        }

        return (sketch.Problem, costs.Values.Min());
    }

    /// <summary>Pipes with circles among them, and rows of every kind. The amounts have this upper bound.</summary>
    public static Problem Pipes(int seed, double most)
    {
        var random = new Random(seed);
        var nodes = random.Next(2, 5);
        var sketch = new Sketch();
        var intakes = new Expr[nodes + 1];
        Array.Fill(intakes, 0);
        var carried = new List<Expr>();
        for (var pipe = 0; pipe < 5; pipe++)
        {
            // The last node is the outside, which has no row.
            var ends = random.Next(5) == 0 ? nodes + 1 : nodes;
            var tail = random.Next(ends);
            var head = (tail + 1 + random.Next(ends - 1)) % ends;
            var carry = sketch.Variable($"carry{pipe}", random.Next(6) == 0 ? 2 : 0, most);
            intakes[head] += (random.Next(10) == 0 ? 0.5 : 1) * carry;
            intakes[tail] -= carry;
            sketch.Cost(Expr.Setup(random.Next(9), carry) + (random.Next(5) * Expr.Sqrt(carry)));
            carried.Add(carry);
        }

        for (var node = 0; node < nodes; node++)
        {
            var demand = node == 0 ? 0 : random.Next(-2, 7);
            sketch.Require("least", Relation.AtLeast(intakes[node], node == 0 ? -12 : demand));
            if (random.Next(4) > 0)
            {
                sketch.Require("most", Relation.AtMost(intakes[node], demand));
            }
        }

        var side = carried[0] + (random.Next(1, 3) * carried[1]);
        sketch.Require("side", random.Next(4) == 0 ? Relation.AtLeast(side, 15) : Relation.AtMost(side, 40));
        return sketch.Problem;
    }

    private static int[] Numbers(Random random, int count, int least, int most) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Next(least, most + 1))];

    private static Expr[] Binaries(Sketch sketch, string name, int count) =>
        [.. Enumerable.Range(0, count).Select(at => sketch.Variable($"{name}{at}", 0, 1, integer: true))];

    private static Expr Dot(int[] weights, Expr[] variables) =>
        Expr.Sum(weights.Zip(variables), pair => pair.First * pair.Second);
}
