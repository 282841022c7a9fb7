using Concave.Engines.Ranges;
using Concave.Functions;
using Concave.Linear;
using Concave.Problems;
using Concave.Verifying;

namespace Concave.Engines.General.Plans;

/// <summary>
/// Makes an LP's solution whole, and takes it out of its holes. It rounds a batch of values, follows that through the
/// rows, and solves again. A batch that fails is halved, and a single value that fails is rounded the other way.
/// </summary>
/// <param name="region">Where the dive starts.</param>
/// <param name="program">The region's rows, with any costs. Its bounds are left where the dive ends.</param>
internal sealed class Dive(Region region, LinearProgram program)
{
    // The first batch is this share of the values that need rounding.
    private const double BatchShare = 0.25;

    private const int MostSolves = 200;

    private readonly Polytope _polytope = region.Polytope;
    private readonly Propagation _propagation = new(region.Polytope);

    /// <summary>
    /// Dives from the program's last solution. True if the program then holds one with nothing left to round.
    /// </summary>
    /// <param name="start">The bounds that the program has.</param>
    /// <param name="checkpoint">Is called before each solve.</param>
    public bool Run(Interval[] start, Action checkpoint)
    {
        var box = start;
        var roundings = Roundings(box);
        var share = BatchShare;
        for (var solves = 0; solves < MostSolves && roundings.Count > 0; solves++)
        {
            checkpoint();
            var count = (int)Math.Ceiling(share * roundings.Count);
            var narrowed = Try(box, roundings[..count]);
            if (narrowed is null && count > 1)
            {
                share /= 2;
                continue;
            }

            narrowed ??= Try(box, [roundings[0].Reversed()]);
            if (narrowed is null)
            {
                return false;
            }

            box = narrowed;
            roundings = Roundings(box);
            share = Math.Min(BatchShare, 1.5 * share);
        }

        return roundings.Count == 0;
    }

    /// <summary>The box that some roundings leave, if the program has a solution in it.</summary>
    private Interval[]? Try(Interval[] box, List<Rounding> batch)
    {
        Interval[] narrowed = [.. box];
        foreach (var rounding in batch)
        {
            narrowed[rounding.Variable] = narrowed[rounding.Variable].Intersect(rounding.Side);
        }

        if (!_propagation.Tighten(narrowed, batch.Select(rounding => rounding.Variable)))
        {
            return null;
        }

        for (var j = 0; j < _polytope.Count; j++)
        {
            program.SetBounds(j, narrowed[j]);
        }

        return program.Guess() ? narrowed : null;
    }

    /// <summary>The values that need rounding, those that are nearest their upper side first.</summary>
    private List<Rounding> Roundings(Interval[] box)
    {
        var problem = _polytope.Problem;
        var roundings = new List<Rounding>();
        for (var j = 0; j < problem.VariableCount; j++)
        {
            if (problem.IsInteger[j])
            {
                var below = Math.Floor(program.Values[j]);
                Consider(new(j, below, below + 1));
            }
        }

        foreach (var hole in problem.Holes)
        {
            Consider(hole);
        }

        return [.. roundings.OrderByDescending(rounding => rounding.Share)];

        void Consider(Hole gap)
        {
            var value = box[gap.Variable].Clamp(program.Values[gap.Variable]);
            var reach = Verifier.Reach * _polytope.ColumnUnits[gap.Variable];
            if (value > gap.From + reach && value < gap.To - reach)
            {
                roundings.Add(new(gap, (value - gap.From) / (gap.To - gap.From), IsUp: true));
            }
        }
    }

    /// <summary>A move to one side of a gap.</summary>
    /// <param name="Gap">The values to leave.</param>
    /// <param name="Share">How far across them the solution lies.</param>
    /// <param name="IsUp">Up is tried first: it settles more, and what is opened or made seldom breaks a row.</param>
    private sealed record Rounding(Hole Gap, double Share, bool IsUp)
    {
        public int Variable => Gap.Variable;

        public Interval Side => IsUp ? new(Gap.To, double.PositiveInfinity) : new(double.NegativeInfinity, Gap.From);

        public Rounding Reversed() => this with { IsUp = !IsUp };
    }
}
