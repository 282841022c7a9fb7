using Concave.Problems;
using Concave.Solving;
using Concave.Tests.Support;

namespace Concave.Tests.Engines;

/// <summary>Depots with ranges on either side, where slack is gathered and excess is trimmed.</summary>
public class TransportRangeTests
{
    private const string Model = """
        table Plants(key name, least, most)
        table Markets(key name, least, most)
        table Lanes(key plant: Plants, key market: Markets, charge >= 0, scale >= 0, rate)
        var ship[l in Lanes] >= 0
        cost freight[l in Lanes] = setup(l.charge, ship[l]) + l.scale * sqrt(ship[l]) + l.rate * ship[l]
        constraint used[p in Plants]: sum(ship[l] for l in Lanes where l.plant == p) >= p.least
        constraint available[p in Plants]: sum(ship[l] for l in Lanes where l.plant == p) <= p.most
        constraint needed[m in Markets]: sum(ship[l] for l in Lanes where l.market == m) >= m.least
        constraint wanted[m in Markets]: sum(ship[l] for l in Lanes where l.market == m) <= m.most

        """;

    [Fact]
    public void Answers_agree_with_the_general_engine() => Assert.All(Enumerable.Range(0, 80), seed =>
        {
            var problem = Draw(new(seed));
            var ours = Dispatcher.Solve(problem, new() { Gap = 1e-6 }, null, default);
            var theirs = Dispatcher.Solve(problem, new() { Gap = 1e-6, Engine = EngineChoice.General }, null, default);
            Assert.Equal(("transport", SolveStatus.Solved), (ours.Engine, ours.Status));
            Assert.InRange(ours.Bound, double.NegativeInfinity, theirs.Cost + 1e-6);
            Assert.InRange(ours.Cost, theirs.Bound - 1e-6, double.PositiveInfinity);
        });

    private static Problem Draw(Random random)
    {
        // The ranges are drawn around a plan, so that there is one.
        int[] plants = [0, 1, 2];
        int[] markets = [0, 1, 2, 3];
        var plan = Array.ConvertAll(plants, _ => Array.ConvertAll(markets, _ => random.Next(1, 8)));
        var leastRate = random.Next(2) * -4;
        var supplies = Ranges("P", Array.ConvertAll(plan, amounts => amounts.Sum()), random);
        var demands = Ranges("M", Array.ConvertAll(markets, market => plan.Sum(amounts => amounts[market])), random);
        var lanes =
            from plant in plants
            from market in markets
            select $"P{plant},M{market},{random.Next(10)},{random.Next(1, 10)},{random.Next(leastRate, 3)}";
        return Attempts.Problem(
            Model,
            ("Plants", [$"name,least,most", .. supplies]),
            ("Markets", [$"name,least,most", .. demands]),
            ("Lanes", [$"plant,market,charge,scale,rate", .. lanes.Select(FormattableString (line) => $"{line}")])
        );
    }

    private static FormattableString[] Ranges(string prefix, int[] totals, Random random)
    {
        int[] widths = [0, 3, 40];
        var below = widths[random.Next(3)];
        var above = widths[random.Next(3)];
        return
        [
            .. totals.Select(
                FormattableString (total, k) =>
                    $"{prefix}{k},{Math.Max(0, total - below)},{total + random.Next(above + 1)}"
            ),
        ];
    }
}
