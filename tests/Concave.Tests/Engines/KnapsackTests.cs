using Concave.Engines.Transport;

namespace Concave.Tests.Engines;

public class KnapsackTests
{
    [Fact]
    public void Plain_marginals_agree_with_enumeration() => Assert.All(Enumerable.Range(0, 300), seed =>
        {
            var drawn = new Drawn(seed);
            Assert.Equal(drawn.Enumerate(costs => costs.Min()), drawn.Marginals<double>(Softness.None));
            Assert.Equal(drawn.Enumerate(costs => costs.Min()), drawn.Marginals<float>(Softness.None));
        });

    [Fact]
    public void Soft_marginals_are_near_the_logarithm_of_the_sum() => Assert.All(Enumerable.Range(0, 100), seed =>
        {
            const float temperature = 4;
            var drawn = new Drawn(seed);
            var expected = drawn.Enumerate(costs => -temperature * Math.Log2(costs.Sum(Weight)));
            Assert.Equal(expected, drawn.Marginals<float>(new(temperature)), (wanted, found) =>
                wanted == found || Math.Abs(wanted - found) < temperature / 2
            );

            static double Weight(double cost) => Math.Pow(2, -cost / temperature);
        });

    /// <summary>A depot whose lanes have gaps in their amounts, and whole costs, which add up exactly.</summary>
    private sealed class Drawn
    {
        private readonly int[][] _box;
        private readonly int[][] _costs;
        private readonly Depot _depot;
        private readonly Stages _stages;

        public Drawn(int seed)
        {
            var random = new Random(seed);
            var widest = random.Next(2, 70);
            int[] lanes = [.. Enumerable.Range(0, random.Next(1, 5))];
            _box = Array.ConvertAll(lanes, _ =>
                Enumerable.Range(0, random.Next(1, 8)).Select(_ => random.Next(widest)).Distinct().Order().ToArray()
            );

            // A knapsack leaves out the cost of a lane that has no choice.
            _costs = Array.ConvertAll(_box, amounts =>
                Array.ConvertAll(amounts, _ => amounts.Length == 1 ? 0 : random.Next(-20, 20))
            );
            var total = _box.Sum(amounts => amounts[random.Next(amounts.Length)]);
            _depot = new(lanes, total - (random.Next(2) * random.Next(total)), total + random.Next(2), IsSource: true);
            _stages = new(_depot, lanes);
            _stages.Enter(_box);
        }

        public List<double> Marginals<T>(Softness softness)
            where T : struct, System.Numerics.IFloatingPointIeee754<T>
        {
            var knapsack = new Knapsack<T>(_stages);
            knapsack.Prepare();
            for (var stage = _stages.Count - 1; stage >= 0; stage--)
            {
                knapsack.Retreat(stage, Costs(stage), softness);
            }

            var all = new List<double>();
            for (var stage = 0; stage < _stages.Count; stage++)
            {
                var marginals = new T[Costs(stage).Length];
                knapsack.Marginals(stage, Costs(stage), softness, marginals);
                knapsack.Advance(stage, Costs(stage), softness);
                all.AddRange(marginals.Select(double.CreateChecked));
            }

            return all;

            T[] Costs(int stage) => Array.ConvertAll(_costs[_stages.Lane(stage)], T.CreateChecked);
        }

        public List<double> Enumerate(Func<IEnumerable<double>, double> minimum)
        {
            IEnumerable<int[]> ways =
            [
                [],
            ];
            foreach (var amounts in _box)
            {
                ways = ways.SelectMany(_ => Enumerable.Range(0, amounts.Length), (way, pick) => (int[])[.. way, pick]);
            }

            var allowed = ways.Where(way => Sum(_box, way) >= _depot.Least && Sum(_box, way) <= _depot.Most).ToList();
            return
            [
                .. from lane in _depot.Lanes
                where _box[lane].Length > 1
                from pick in Enumerable.Range(0, _box[lane].Length)
                let costs = allowed.Where(way => way[lane] == pick).Select(way => Sum(_costs, way))
                select minimum(costs.Append(double.PositiveInfinity)),
            ];
        }

        private static double Sum(int[][] values, int[] way) => way.Select((pick, lane) => values[lane][pick]).Sum();
    }
}
