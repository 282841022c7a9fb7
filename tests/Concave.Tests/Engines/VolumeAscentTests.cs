using Concave.Engines.Lagrangian;
using Concave.Functions;

namespace Concave.Tests.Engines;

public class VolumeAscentTests
{
    private const int Steps = 1500;

    [Theory]
    [InlineData(1, 1, 1.01)]
    [InlineData(1, 1, 2)]
    [InlineData(1, 1, 1e4)]
    [InlineData(1e-9, 1, 2)]
    [InlineData(1e9, 1, 2)]
    [InlineData(1, 30, 2)]
    [InlineData(1e6, 30, 100)]
    public void A_known_optimum_is_reached_whatever_the_scale_and_the_target(
        double scale,
        double spread,
        double targetOverOptimum
    ) => Assert.All(Enumerable.Range(0, 4), seed =>
        {
            var assignment = new Assignment(seed, scale, spread);
            using var team = new Team(1);
            var ascent = new VolumeAscent<int>(assignment, Assignment.Size, team, default);
            ascent.Start(new float[Assignment.Size]);
            var firstGap = assignment.Optimum - ascent.Value;
            ascent.Climb(Steps, targetOverOptimum * assignment.Optimum, enough: assignment.Optimum);
            Assert.InRange((assignment.Optimum - ascent.Value) / firstGap, -1e-4, 2e-3);
        });

    [Fact]
    public void A_first_step_that_is_far_too_short_grows()
    {
        var assignment = new Assignment(seed: 0, scale: 1, spread: 1);
        using var team = new Team(1);
        var ascent = new VolumeAscent<int>(assignment, Assignment.Size, team, default);
        ascent.Start(new float[Assignment.Size]);
        ascent.Climb(1, ascent.Value * (1 + 1e-4), enough: assignment.Optimum);
        ascent.Climb(Steps, 2 * assignment.Optimum, enough: assignment.Optimum);
        Assert.InRange(ascent.Value / assignment.Optimum, 0.999, 1.00001);
    }

    /// <summary>
    /// Each worker takes one job, and the rule that each job is taken once is priced. A pairing costs a price of the
    /// worker's and one of the job's, and all but the diagonal cost something more. So the diagonal is best, and the
    /// jobs' prices prove it. Some of those are up to a spread times others.
    /// </summary>
    private sealed class Assignment : IRelaxation<int>
    {
        public const int Size = 40;

        private readonly double[,] _costs = new double[Size, Size];

        public Assignment(int seed, double scale, double spread)
        {
            var random = new Random(seed);
            double[] prices = [.. Enumerable.Range(0, Size).Select(_ => Math.Pow(2 * spread, random.NextDouble()))];
            for (var worker = 0; worker < Size; worker++)
            {
                var wage = random.NextDouble();
                for (var job = 0; job < Size; job++)
                {
                    _costs[worker, job] = scale * (wage + prices[job] + (job == worker ? 0 : random.NextDouble()));
                }

                Optimum += _costs[worker, worker];
            }
        }

        public double Optimum { get; }

        public Effort Effort => throw new NotSupportedException();

        public float[]? Scales => null;

        public double Evaluate(float[] multipliers, float[] subgradient)
        {
            Array.Fill(subgradient, 1);
            var value = multipliers.Sum(price => (double)price);
            for (var worker = 0; worker < Size; worker++)
            {
                var best = Enumerable.Range(0, Size).MinBy(job => _costs[worker, job] - multipliers[job]);
                value += _costs[worker, best] - multipliers[best];
                subgradient[best]--;
            }

            return value;
        }

        public void Average(double share) { }

        public void Enter(int box) => throw new NotSupportedException();

        public double Tighten(float[] multipliers, double cutoff) => throw new NotSupportedException();

        public Action<Interval[]> Core() => throw new NotSupportedException();

        public void Seek(bool isRoot) => throw new NotSupportedException();

        public (int Near, int Far)? Split(float[] multipliers) => throw new NotSupportedException();
    }
}
