using Concave.Functions;
using Concave.Linear;
using Concave.Linear.Dense;
using Concave.Numerics;

namespace Concave.Tests.Linear;

public class DenseSimplexTests
{
    // A linear program would hide a failure here by turning to HiGHS, so the solver is called directly.
    [Fact]
    public void It_agrees_with_exact_fractions_through_any_changes()
    {
        var seen = new HashSet<LinearStatus>();
        for (var seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            var data = Draw(random);
            var dense = new DenseSimplex(data, costUnit: 2, CancellationToken.None);
            for (var step = 0; step < 12; step++)
            {
                var status = step % 5 == 4 ? dense.SolveAfresh() : dense.Solve();
                Check(data, dense, status, $"seed {seed}, step {step}");
                seen.Add(status);
                Change(data, dense, random);
            }
        }

        Assert.Equal(3, seen.Count);
    }

    private static void Check(LinearData data, DenseSimplex dense, LinearStatus status, string label)
    {
        double[] start = [.. data.Bounds.Select(bounds => bounds.Clamp(0))];
        var exact = new ExactSimplex(data, start, long.MaxValue, CancellationToken.None);
        Assert.Equal((label, exact.Solve()), (label, status));
        var proof = new DualProof(data);
        proof.Reset();
        if (status == LinearStatus.Infeasible)
        {
            dense.ReadConflict(proof.Prices);
            Assert.True(proof.Refutes(), label);
        }
        else if (status == LinearStatus.Optimal)
        {
            var optimum = data.CostOf(exact.Values());
            dense.ReadPrices(proof.Prices);
            Assert.Equal(optimum, data.CostOf(dense.Values), 1e-7);
            Assert.InRange(proof.Bound(data.Ranges), optimum - 1e-6, optimum + 1e-9);
        }
    }

    private static LinearData Draw(Random random)
    {
        var data = new LinearData();
        for (var j = random.Next(2, 12); j > 0; j--)
        {
            data.Bounds.Add(DrawRange(random));
            data.Known.Add(new(-1e6, 1e6));
            data.Costs.Add(random.Next(-5, 9));
            data.Units.Add(Math.ScaleB(1, random.Next(-2, 3)));
            data.IsWhole.Add(false);
        }

        AddRow(data, random);
        return data;
    }

    private static Interval DrawRange(Random random)
    {
        var low = random.Next(-6, 3);
        return random.Next(12) switch
        {
            0 => Interval.All,
            1 => Interval.Point(low),
            2 or 3 => new(low, double.PositiveInfinity),
            4 => new(double.NegativeInfinity, low + 5),
            _ => new(low, low + random.Next(1, 12)),
        };
    }

    private static void AddRow(LinearData data, Random random)
    {
        int[] columns = [.. Enumerable.Range(0, data.ColumnCount).Where(_ => random.Next(2) == 0)];
        data.Rows.Add(new(columns, Array.ConvertAll(columns, _ => random.Next(-4, 4) + 0.5)));
        data.Ranges.Add(DrawRange(random));
    }

    private static void Change(LinearData data, DenseSimplex dense, Random random)
    {
        bool[] removed = [.. data.Rows.Select((_, row) => dense.IsBasic(row) && random.Next(4) == 0)];
        dense.RemoveRows(removed);
        LinearData.Remove(data.Rows, removed);
        LinearData.Remove(data.Ranges, removed);
        AddRow(data, random);
        data.Bounds[random.Next(data.ColumnCount)] = DrawRange(random);
        data.Ranges[random.Next(data.Rows.Count)] = DrawRange(random);
        if (random.Next(2) == 0)
        {
            data.Costs[random.Next(data.ColumnCount)] = random.Next(-5, 9);
        }
    }
}
