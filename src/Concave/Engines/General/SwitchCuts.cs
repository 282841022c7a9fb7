using System.Runtime.CompilerServices;
using Concave.Engines.Ranges;
using Concave.Functions;
using Concave.Numerics;

namespace Concave.Engines.General;

/// <summary>
/// Cuts for a binary that switches on a whole sum, as in <c>load ≤ capacity × open</c>. If the row holds x to some c
/// while the switch is off, and x is never above u, then <c>x ≤ c + (u − c) × open</c>. The row alone lets a site be
/// open only by the share of its capacity that is used.
/// </summary>
internal sealed class SwitchCuts
{
    // A cut must be broken by this share of its variable's range.
    private const double LeastViolation = 0.02;

    // Only the most broken of a switch's cuts are added at once.
    private const int MostForOne = 20;

    private readonly List<(int Switch, List<Limit> Limits)> _switches = [];

    public SwitchCuts(Region region)
    {
        var polytope = region.Polytope;
        if (!polytope.HasDiscreteParts)
        {
            return;
        }

        Interval[] box = [.. region.Box];
        var others = new OtherProducts(polytope.Count);
        for (var row = 0; row < polytope.Problem.Rows.Count; row++)
        {
            if (SwitchOf(region, row) is { } binary)
            {
                box[binary] = Interval.Point(0);
                _switches.Add((binary, LimitsOf(polytope, row, box, others)));
                box[binary] = region.Box[binary];
            }
        }
    }

    /// <summary>Cuts that hold in the whole region, and that the point breaks.</summary>
    public List<Cut> At(double[] point)
    {
        var cuts = new List<Cut>();
        foreach (var (binary, limits) in _switches)
        {
            var open = point[binary];
            if (open <= 0 || open >= 1)
            {
                continue;
            }

            var broken = Broken(limits, point, open);
            for (var count = 0; count < MostForOne && broken.Count > 0; count++)
            {
                var limit = broken.Dequeue();
                cuts.Add(new([binary, limit.Column], [limit.Gain, -1], -limit.WhenOff));
            }
        }

        return cuts;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static PriorityQueue<Limit, double> Broken(List<Limit> limits, double[] point, double open)
    {
        var broken = new PriorityQueue<Limit, double>();
        foreach (var limit in limits)
        {
            var share = ((point[limit.Column] - limit.WhenOff) / limit.Gain) - open;
            if (share > LeastViolation)
            {
                broken.Enqueue(limit, -share * limit.Size);
            }
        }

        return broken;
    }

    /// <summary>The binary that has the largest entry of a long row, if that is of a sign that no other has.</summary>
    private static int? SwitchOf(Region region, int row)
    {
        var columns = region.Polytope.Rows.Variables(row);
        var coefficients = region.Polytope.Rows.Coefficients(row);
        if (columns.Length <= 2)
        {
            return null;
        }

        var largest = 0;
        var positives = 0;
        for (var at = 0; at < columns.Length; at++)
        {
            largest = Math.Abs(coefficients[at]) > Math.Abs(coefficients[largest]) ? at : largest;
            positives += coefficients[at] > 0 ? 1 : 0;
        }

        var binary = columns[largest];
        var isAlone = positives == (coefficients[largest] > 0 ? 1 : columns.Length - 1);
        return isAlone && region.Polytope.IsInteger(binary) && region.Box[binary] == new Interval(0, 1) ? binary : null;
    }

    /// <summary>What a row allows each of its columns in a box where the switch is off.</summary>
    private static List<Limit> LimitsOf(Polytope polytope, int row, Interval[] box, OtherProducts others)
    {
        var columns = polytope.Rows.Variables(row);
        var coefficients = polytope.Rows.Coefficients(row);
        var limits = new List<Limit>();
        others.Begin(columns, coefficients, box);
        for (var at = 0; at < columns.Length; at++)
        {
            var range = box[columns[at]];
            var whenOff = Math.Max(range.Low, others.Solve(at, coefficients[at], polytope.RowRanges[row]).High);
            if (range.IsFinite && whenOff < range.Inside)
            {
                var gain = Outward.Sum(Interval.Point(range.High), Interval.Point(-whenOff)).High;
                limits.Add(new(columns[at], whenOff, gain, gain * Math.Abs(coefficients[at])));
            }

            others.Pass(coefficients[at], range);
        }

        return limits;
    }

    /// <summary>What a switch does to one column.</summary>
    /// <param name="Column">What is limited.</param>
    /// <param name="WhenOff">The most that it can be while the switch is off.</param>
    /// <param name="Gain">How much more it can be otherwise.</param>
    /// <param name="Size">What that comes to in the row.</param>
    private readonly record struct Limit(int Column, double WhenOff, double Gain, double Size);
}
