using Concave.Engines.Ranges;
using Concave.Functions;
using Concave.Problems;

namespace Concave.Mip;

/// <summary>Proven limits for variables that have a hole, since a binary can switch only a finite range.</summary>
internal static class HoleRanges
{
    /// <summary>
    /// A finite range for each hole's variable, from the constraints and the ranges of the terms' arguments.
    /// </summary>
    public static Interval[] Derive(Problem problem, IReadOnlyList<Interval> arguments)
    {
        if (problem.Holes.Count == 0)
        {
            return [];
        }

        var polytope = new Polytope(problem, new(problem));
        Interval[] box = [.. polytope.Declared];
        foreach (var (column, range) in polytope.TermColumns.Zip(arguments))
        {
            box[column] = range;
        }

        // Where no plan is left, any range will do: the solver finds the program infeasible.
        var feasible = new Propagation(polytope).Tighten(box);
        using var program = polytope.Load(box, withCosts: false, CancellationToken.None);
        return [.. problem.Holes.Select(hole => RangeOf(hole.Variable))];

        Interval RangeOf(int variable)
        {
            if (!feasible)
            {
                return default;
            }

            var range = box[variable].IsFinite ? box[variable] : polytope.Extent(program, variable) ?? default;
            return range.IsFinite
                ? range
                : throw new ModelException(
                    $"{problem.VariableNames[variable]}: a MIP needs a finite range for 'zero or', "
                        + $"but this variable ranges over {range}; declare a bound for it."
                );
        }
    }
}
