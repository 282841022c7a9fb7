using Concave.CompilerServices;
using Concave.Engines.General;
using Concave.Engines.Pricing;
using Concave.Functions;
using Concave.Searching;

namespace Concave.Tests.Engines;

/// <summary>
/// Many variables under a few rows, against water-filling and against a recursion over whole budgets.
/// </summary>
public class PricingTests
{
    private const int Uses = 60;

    [Theory]
    [InlineData(1)]
    [InlineData(1e-4)]
    [InlineData(1e6)]
    public void A_convex_budget_is_closed_by_its_price_alone(double unit)
    {
        var random = new Random(1);
        var sketch = new Sketch();
        var channels = Enumerable
            .Range(0, 2000)
            .Select(j =>
                (
                    Reach: 1 + (99 * random.NextDouble()),
                    Half: unit * random.Next(1, 50),
                    Spend: sketch.Variable($"x{j}")
                )
            )
            .ToList();
        channels.ForEach(channel => sketch.Gain(channel.Reach * Expr.Log(1 + (channel.Spend / channel.Half))));
        sketch.Require("budget", Relation.AtMost(Sum(channels.Select(channel => channel.Spend)), 5000 * unit));
        var price = Root(price =>
            channels.Sum(channel => Math.Max(0, (channel.Reach / price) - channel.Half)) - (5000 * unit)
        );

        var outcome = Solved(
            sketch,
            -channels.Sum(channel => channel.Reach * Math.Log(Math.Max(1, channel.Reach / price / channel.Half)))
        );

        Assert.DoesNotContain(outcome.Account, sentence =>
            sentence.StartsWith("Branch-and-cut", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_loan_with_no_limit_caps_the_price()
    {
        var sketch = new Sketch();
        var loan = sketch.Variable("loan");
        Expr[] spends = [.. Enumerable.Range(1, Uses).Select(j => sketch.Variable($"x{j}"))];
        sketch.Cost(2 * loan).Gain(Sum(spends.Select((spend, j) => (j + 1) * Expr.Sqrt(spend))));
        sketch.Require("budget", Relation.AtMost(Sum(spends), 10 + loan));

        // At a price of 2, a gain of a * sqrt(x) takes x = (a / 4)^2 and leaves a^2 / 8.
        Solved(sketch, -20 - Enumerable.Range(1, Uses).Sum(a => a * a / 8.0));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Whole_amounts_with_any_terms_agree_with_a_recursion(int rows) =>
        Assert.All(Enumerable.Range(0, 8), seed =>
        {
            var random = new Random(seed);
            var sketch = new Sketch();
            var uses = Enumerable.Range(0, Uses).Select(j => Draw(sketch, random, j, isWhole: true)).ToList();
            var isExact = seed % 3 == 0;
            var spent = Sum(uses.Select(use => use.Price * use.Amount));
            sketch.Require("budget", isExact ? Relation.Equal(spent, 70) : Relation.AtMost(spent, 70));
            if (rows == 2)
            {
                sketch.Require("hours", Relation.AtMost(Sum(uses.Select(use => use.Hours * use.Amount)), 20));
            }

            Solved(sketch, Recursion(uses, 70, rows == 2 ? 20 : null, isExact));
        });

    /// <summary>With concave costs and a plain sum, some best plan is whole though none need be.</summary>
    [Fact]
    public void A_concave_knapsack_agrees_with_a_recursion() => Assert.All(Enumerable.Range(0, 8), seed =>
        {
            var random = new Random(seed);
            var sketch = new Sketch();
            var uses = Enumerable.Range(0, Uses).Select(j => Draw(sketch, random, j, isWhole: false)).ToList();
            sketch.Require("order", Relation.Equal(Sum(uses.Select(use => use.Amount)), 70));
            Solved(sketch, Recursion(uses, 70, null, isExact: true));
        });

    /// <summary>
    /// Pricing alone must not contradict a short branch-and-cut, and must keep that one's plan in its core.
    /// </summary>
    [Fact]
    public void Any_mix_of_shapes_and_units_agrees_with_branch_and_cut() => Assert.All(Enumerable.Range(0, 40), seed =>
        {
            var problem = Mixed(new(seed)).Problem;
            var plain = new Search(problem, new() { Threads = 1 });
            Supervisor.UntilStopped(() => BranchAndCut.Refutes(plain, work: 3000));
            var priced = new Search(problem, new() { Gap = 0, Threads = 1 });
            Interval[]? core = null;
            Supervisor.UntilStopped(() => core = LinkingRows.Of(new(problem), priced)!.Price());

            var rounding = 1e-9 * Math.Abs(plain.Cost);
            Assert.InRange(priced.Bound, double.MinValue, plain.Cost + rounding);
            Assert.InRange(priced.Cost, plain.Bound - rounding, double.MaxValue);
            if (core is not null && plain.Cost < priced.Cutoff - rounding)
            {
                Assert.All(core.Zip(plain.Plan!), kept => Assert.InRange(kept.Second, kept.First.Low, kept.First.High));
            }
        });

    [Fact]
    public void Identical_items_are_not_all_taken_in_part()
    {
        var sketch = new Sketch();
        Expr[] amounts = [.. Enumerable.Range(0, 3000).Select(j => sketch.Variable($"x{j}", 0, 4))];
        sketch.Cost(Sum(amounts.Select(amount => Expr.Setup(1, amount) + Expr.Sqrt(amount))));
        sketch.Require("order", Relation.AtLeast(Sum(amounts), 6001));
        Solved(sketch, (1500 * 3) + 2, gap: 1e-3);
    }

    [Fact]
    public void A_budget_that_cannot_be_met_is_explained()
    {
        var sketch = new Sketch();
        Expr[] amounts = [.. Enumerable.Range(0, Uses).Select(j => sketch.Variable($"x{j}", 0, 100))];
        sketch.Cost(Sum(amounts.Select(Expr.Sqrt)));
        sketch.Require("order", Relation.AtLeast(Sum(amounts), 101));
        sketch.Require("budget", Relation.AtMost(Sum(amounts.Select((amount, j) => (2 + (j % 2)) * amount)), 200));

        var outcome = sketch.Solve();

        Assert.Equal(SolveStatus.Infeasible, outcome.Status);
        Assert.Equal(["These cannot all hold:", "constraint order", "constraint budget"], outcome.Explanation.Take(3));
    }

    private static Outcome Solved(Sketch sketch, double optimum, double gap = 1e-5)
    {
        var outcome = sketch.Solve(gap);
        var rounding = 1e-9 * Math.Abs(optimum);
        Assert.Equal(SolveStatus.Solved, outcome.Status);
        Assert.InRange(outcome.Cost, optimum - rounding, optimum + (gap * Math.Abs(optimum)) + rounding);
        Assert.InRange(outcome.Bound, double.MinValue, optimum + rounding);
        Assert.Contains(outcome.Account, sentence => sentence.StartsWith("Priced", StringComparison.Ordinal));
        return outcome;
    }

    /// <summary>Rows of either sign and sense around a known plan, over variables of every kind.</summary>
    private static Sketch Mixed(Random random)
    {
        var sketch = new Sketch();
        var unit = Math.Pow(10, random.Next(-2, 5));
        var money = Math.Pow(10, random.Next(-2, 6));
        var uses = Enumerable.Range(0, 45).Select(AddUse).ToList();
        for (var row = random.Next(3); row >= 0; row--)
        {
            var weights = uses.ConvertAll(_ => random.Next(-1, 5) * random.NextDouble());
            var sum = Sum(uses.Zip(weights, (use, weight) => weight * use.Size));
            var known = uses.Zip(weights, (use, weight) => weight * use.Known).Sum();
            Relation[] senses = [Relation.AtMost(sum, known), Relation.AtLeast(sum, known), Relation.Equal(sum, known)];
            sketch.Require($"row{row}", senses[random.Next(3)]);
        }

        return sketch;

        (Expr Size, double Known) AddUse(int number)
        {
            var kind = random.Next(8);
            var own = kind == 0 ? 1 : unit;
            var low = kind switch
            {
                1 => -1,
                2 => 2,
                _ => 0,
            };
            var size = sketch.Variable($"x{number}", low * own, 6 * own, integer: kind == 0, orZero: kind == 2) / own;
            var above = size - Math.Min(0, low);
            Expr[] costs = [0, Expr.Setup(2, above), Expr.Sqrt(above), Expr.Tiers(above, (0, 1), (2, 0.3))];
            Expr[] gains = [0, Expr.Log(1 + above), Expr.Sqrt(above), Expr.Min(above, 2.5), size * (7 - size) / 5];
            sketch.Cost(money * random.NextDouble() * (costs[random.Next(4)] + (0.5 * size)));
            sketch.Gain(money * 2 * random.NextDouble() * gains[random.Next(5)]);
            return (size, random.Next(2) * random.Next(2, 7));
        }
    }

    private static Use Draw(Sketch sketch, Random random, int number, bool isWhole)
    {
        var least = random.Next(4) == 0 ? 2 : 0;
        var most = random.Next(3, 8);
        var amount = sketch.Variable($"x{number}", least, most, isWhole, orZero: true);
        var fee = random.Next(3) * random.NextDouble();
        var scale = random.Next(3) * random.NextDouble();
        var rate = random.NextDouble() - 0.2;
        var reach = isWhole ? 10 * random.NextDouble() : 0;
        sketch.Cost(Expr.Setup(fee, amount) + (scale * Expr.Sqrt(amount)) + (rate * amount));
        sketch.Gain(reach * Expr.Log(1 + amount));
        var costs = Enumerable
            .Range(least, most - least + 1)
            .Union([0])
            .ToDictionary(
                x => x,
                x => (x > 0 ? fee : 0) + (scale * Math.Sqrt(x)) + (rate * x) - (reach * Math.Log(1 + x))
            );
        return new(amount, isWhole ? random.Next(1, 5) : 1, random.Next(3), costs);
    }

    private static double Recursion(List<Use> uses, int budget, int? hours, bool isExact)
    {
        var least = new Dictionary<(int Spent, int Hours), double> { [(0, 0)] = 0 };
        foreach (var use in uses)
        {
            var steps =
                from state in least
                from choice in use.Costs
                let spent = state.Key.Spent + (use.Price * choice.Key)
                let worked = hours is null ? 0 : state.Key.Hours + (use.Hours * choice.Key)
                where spent <= budget && worked <= (hours ?? 0)
                group state.Value + choice.Value by (spent, worked);
            least = steps.ToDictionary(costs => costs.Key, costs => costs.Min());
        }

        return least.Where(state => !isExact || state.Key.Spent == budget).Min(state => state.Value);
    }

    private static double Root(Func<double, double> falling)
    {
        var low = 1e-12;
        var high = 1e12;
        for (var step = 0; step < 100; step++)
        {
            var middle = Math.Sqrt(low * high);
            (low, high) = falling(middle) > 0 ? (middle, high) : (low, middle);
        }

        return low;
    }

    private static Expr Sum(IEnumerable<Expr> addends) => addends.Aggregate((sum, addend) => sum + addend);

    private sealed record Use(Expr Amount, int Price, int Hours, Dictionary<int, double> Costs);
}
