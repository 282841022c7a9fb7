using System.Collections;
using Concave.Problems;

namespace Concave.CompilerServices.Checking;

/// <summary>A plan's values in the problem that its model declares now, since the data may have changed.</summary>
/// <param name="Problem">That problem, or the plan's own where the data no longer makes one.</param>
/// <param name="Values">By that problem's numbering. NaN for a variable that the plan lacks.</param>
/// <param name="HasCurrentData">Whether it is the former.</param>
internal sealed record RestatedPlan(Problem Problem, double[] Values, bool HasCurrentData)
{
    public static RestatedPlan Of(Solution plan, Func<ProblemBuilder> declare)
    {
        Problem problem;
        try
        {
            problem = declare().Problem;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return new(plan.Problem, plan.Values, HasCurrentData: false);
        }

        var values = new double[problem.VariableCount];
        foreach (var block in problem.VariableNames.Blocks)
        {
            var planned = plan.Problem.VariableNames.Find(block.Name)!;
            var byItem = Items(planned)
                .Index()
                .ToDictionary(element => element.Item, element => plan.Values[planned.Start + element.Index]);
            foreach (var (place, item) in Items(block).Index())
            {
                values[block.Start + place] = byItem.GetValueOrDefault(item, double.NaN);
            }
        }

        return new(problem, values, HasCurrentData: true);
    }

    private static IEnumerable<object> Items(Block block) =>
        block.Index is IEnumerable items ? items.Cast<object>() : [default(ValueTuple)];
}
