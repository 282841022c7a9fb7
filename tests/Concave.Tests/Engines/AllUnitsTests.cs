using System.Globalization;
using Concave.Tests.Support;

namespace Concave.Tests.Engines;

public class AllUnitsTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 40)];

    // With whole data the cost is linear between whole amounts, and lowest at one, so a search over whole amounts is
    // exact.
    [Theory]
    [MemberData(nameof(Seeds))]
    public void Discounts_agree_with_a_search_over_amounts(int seed)
    {
        var random = new Random(seed);
        var lists = Enumerable
            .Range(0, 3)
            .Select(_ =>
                (
                    Fee: random.Next(30),
                    Prices: new[]
                    {
                        (0, random.Next(9, 12)),
                        (random.Next(3, 12), random.Next(7, 9)),
                        (random.Next(12, 25), random.Next(4, 7)),
                    }
                )
            )
            .ToList();
        var need = random.Next(1, 40);
        var most = random.Next(15, 30);
        var model = string.Concat(
            lists.Select(
                (list, k) =>
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"var x{k} {(seed % 2 == 0 ? "integer" : "")} >= 0 {(k > 0 ? $"<= {most}" : "")}\ncost c{k} = setup({list.Fee}, x{k}) + allunits(x{k}, [{string.Join(", ", list.Prices.Select(price => $"{price.Item1}: {price.Item2}"))}])\n"
                    )
            )
        );
        double Cost(int k, int x) =>
            (x > 0 ? lists[k].Fee : 0) + (x * lists[k].Prices.Last(price => price.Item1 <= x).Item2);
        var best = (
            from a in Enumerable.Range(0, 45)
            from b in Enumerable.Range(0, most + 1)
            from c in Enumerable.Range(0, most + 1)
            where seed % 3 == 0 ? a + b + c == need : a + b + c >= need
            select Cost(0, a) + Cost(1, b) + Cost(2, c)
        ).Min();
        var run = Tool.Solve($"{model}constraint need: x0 + x1 + x2 {(seed % 3 == 0 ? "==" : ">=")} {need}");
        Assert.Equal(best, run.Objective, 1e-3);
        Assert.InRange(run.Json.GetProperty("bound").GetDouble(), 0, best + 1e-9);
    }

    [Fact]
    public void A_quantity_that_is_reached_by_fractions_earns_its_price() =>
        Assert.Equal(
            800,
            Tool.Solve(
                "var x in [0, 500] cost c = allunits(3 * x, [0: 10, 100: 8]) constraint need: x >= 30"
            ).Objective,
            1e-6
        );

    [Fact]
    public void An_amount_that_may_be_negative_is_refused() =>
        Assert.Contains(
            "allunits needs an argument of at least 0",
            Tool.Solve("var x in [-5, 5] cost c = allunits(x, [0: 10, 3: 8]) constraint need: x >= -1").Error
        );

    [Fact]
    public void The_mip_and_the_pieces_are_exact()
    {
        var (mip, before, at) = Compiler.Evaluate<(double, double, double)>(
            "using var mip = new Buy().BuildMip(); mip.Solver.Solve(); "
                + "var f = new Buy().Approximate().Total.Functions[0]; "
                + "return (mip.TrueObjective(), f.ValueAt(99), f.ValueAt(100));",
            "model Buy var x in [0, 500] cost total = allunits(x, [0: 10, 100: 8]) constraint need: x >= 90"
        );
        Assert.Equal((800, 990, 800), (Math.Round(mip, 6), before, at));
    }
}
