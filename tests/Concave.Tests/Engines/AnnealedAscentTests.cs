using Concave.Engines.Lagrangian;
using Concave.Engines.Transport;

namespace Concave.Tests.Engines;

public class AnnealedAscentTests
{
    private const int Rounds = 12;

    [Theory]
    [InlineData(1, 0, 1.05)]
    [InlineData(1e-9, 0, 1.05)]
    [InlineData(1e9, 0, 1.05)]
    [InlineData(1, 3, 1.05)]
    [InlineData(1, 0, 3)]
    public void A_planted_optimum_is_reached_in_a_few_rounds(double scale, int spare, double targetOverOptimum) =>
        Assert.All(Enumerable.Range(0, 4), seed =>
        {
            var (shipping, optimum) = Planted(seed, scale, spare);
            var ascent = Ascend(shipping, targetOverOptimum * optimum, threads: 1);
            Assert.InRange(ascent.Value / optimum, 0.999, 1.00001);
        });

    [Fact]
    public void The_multipliers_do_not_depend_on_the_threads()
    {
        var (shipping, optimum) = Planted(seed: 1, scale: 1, spare: 3);
        Assert.Equal(Ascend(shipping, 2 * optimum, threads: 1).Best, Ascend(shipping, 2 * optimum, threads: 3).Best);
    }

    private static AnnealedAscent Ascend(Shipping shipping, double target, int threads)
    {
        using var team = new Team(threads);
        var depots = new Depots(Slack.Gather(shipping));
        depots.Enter([.. depots.Shipping.Lanes.Select(lane => Enumerable.Range(0, lane.Most + 1).ToArray())]);
        var ascent = new AnnealedAscent(depots, team, default);
        ascent.Start(new float[depots.MultiplierCount]);
        for (var round = 0; round < Rounds; round++)
        {
            ascent.Climb(steps: 10, target, enough: target);
        }

        return ascent;
    }

    /// <summary>
    /// Each unit pays a price at either end, and the lanes outside a drawn plan pay a root as well. So that plan is
    /// best, and the prices prove it. The first plant has the spare supply, and therefore no price.
    /// </summary>
    private static (Shipping Shipping, double Optimum) Planted(int seed, double scale, int spare)
    {
        const int plants = 8;
        const int markets = 20;
        var random = new Random(seed);
        int[] numbers = [.. Enumerable.Range(0, plants + markets)];
        var prices = Array.ConvertAll(numbers, depot =>
            depot < plants ? -random.NextDouble() : 1 + random.NextDouble()
        );
        prices[0] = 0;
        var totals = new int[numbers.Length];
        var planned = new HashSet<(int Plant, int Market)>();
        for (var draw = 0; draw < 30; draw++)
        {
            var plant = draw < plants ? draw : random.Next(plants);
            var market = plants + (draw % markets);
            var amount = random.Next(5, 30);
            planned.Add((plant, market));
            totals[plant] += amount;
            totals[market] += amount;
        }

        var optimum = scale * numbers.Sum(depot => prices[depot] * totals[depot]);
        totals[0] += spare;
        Lane[] lanes =
        [
            .. from plant in numbers[..plants]
            from market in numbers[plants..]
            let root = planned.Contains((plant, market)) ? 0 : 5 * random.NextDouble()
            let costs = Enumerable
                .Range(0, Math.Min(totals[plant], totals[market]) + 1)
                .Select(amount => scale * (((prices[plant] + prices[market]) * amount) + (root * Math.Sqrt(amount))))
            select new Lane(plant, market, 0, [.. costs]),
        ];
        var depots = Array.ConvertAll(numbers, depot => new Depot(
            [.. Enumerable.Range(0, lanes.Length).Where(k => lanes[k].Source == depot || lanes[k].Sink == depot)],
            depot < plants ? 0 : totals[depot],
            totals[depot],
            IsSource: depot < plants
        ));
        return (new(depots, lanes, Unit: 1, Offset: 0), optimum);
    }
}
