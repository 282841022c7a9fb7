using Concave.Engines.General;
using Concave.Functions;
using Concave.Numerics;
using Concave.Problems;
using Concave.Searching;
using Concave.Simplifying;

namespace Concave.Engines.Pricing;

/// <summary>
/// Turns a mix of responses into plans. Where costs are convex the mix is one already. Any other variable takes its
/// value from one of the responses, and a short search over the variables most in doubt makes the rows hold.
/// </summary>
internal sealed class Repair(PricedProblem priced, Search search)
{
    // The effort of one short search, in simplex iterations.
    private const int Work = 5000;

    // How many variables of each kind the first search frees. Each further one frees more, up to a limit if there is
    // a plan already.
    private const int FewestFree = 10;
    private const int MostFree = 100;

    private Problem Problem => priced.Problem;

    public void Run(List<(Response Response, double Weight)> mix, double[] prices)
    {
        var picks = mix.ConvertAll(mixed => AmountsOf(mixed.Response));
        var plan = new double[Problem.VariableCount];
        for (var j = 0; j < plan.Length; j++)
        {
            // Measuring from the first pick keeps a value exact where they all agree.
            var first = picks[0][j];
            plan[j] = first + picks.Zip(mix, (amounts, mixed) => mixed.Weight * (amounts[j] - first)).Sum();
        }

        search.OfferPlan(plan);
        search.Checkpoint();
        Round(plan, picks);
        var (rates, _) = priced.RatesAt(prices);
        var byDoubt = Enumerable
            .Range(0, plan.Length)
            .OrderBy(j => priced.Variables[j].IsMixable && plan[j] == priced.Variables[j].Range.Low)
            .ThenBy(j => priced.Variables[j].Regret(rates[j]))
            .ToLookup(j => priced.Variables[j].IsMixable);
        var count = FewestFree + (2 * priced.Limits.Length);
        do
        {
            SearchAmong([.. byDoubt.SelectMany(alike => Spread(alike, plan, count))], plan);
            search.Checkpoint();
            count *= 4;
        } while (2 * count < plan.Length && (search.Plan is null || count < MostFree));
    }

    /// <summary>Some that can rise and some that can fall, which ties among them would not ensure.</summary>
    private IEnumerable<int> Spread(IEnumerable<int> variables, double[] plan, int count) =>
        variables.GroupBy(j => plan[j] > priced.Variables[j].Range.Low).SelectMany(alike => alike.Take(count / 2));

    private double[] AmountsOf(Response response)
    {
        var amounts = new double[Problem.VariableCount];
        priced.Respond(response.Prices, amounts);
        return amounts;
    }

    /// <summary>Each variable in turn takes the pick that brings the rows nearest to where the mix had them.</summary>
    private void Round(double[] plan, List<double[]> picks)
    {
        var columns = Problem.Rows.Transpose(plan.Length);
        var scales = Enumerable.Range(0, Problem.Rows.Count).Select(row => Problem.Rows.Magnitude(row, plan)).ToArray();
        var drifts = new double[Problem.Rows.Count];
        foreach (var j in Enumerable.Range(0, plan.Length).Where(j => !priced.Variables[j].IsMixable))
        {
            var entries = columns.Entries(j).ToList();
            var chosen = picks
                .Select(amounts => amounts[j])
                .MinBy(amount => entries.Sum(entry => Miss(entry, amount - plan[j])));
            entries.ForEach(entry => drifts[entry.Variable] += entry.Coefficient * (chosen - plan[j]));
            plan[j] = chosen;
        }

        double Miss((int Row, double Coefficient) entry, double move) =>
            scales[entry.Row] > 0 ? Math.Abs(drifts[entry.Row] + (entry.Coefficient * move)) / scales[entry.Row] : 0;
    }

    private void SearchAmong(HashSet<int> free, double[] plan)
    {
        var small = Restrict(free, plan);
        if (GeneralEngine.SearchBriefly(small.Problem, search, Work) is { } answer)
        {
            search.OfferPlan(small.Restore(answer).Values, isExact: true);
        }
    }

    /// <summary>
    /// The problem with all other variables held at a plan. It is only searched for plans, so it may round.
    /// </summary>
    private Simplified Restrict(HashSet<int> free, double[] plan)
    {
        var draft = new Draft(Problem);
        var held = plan.Select((amount, j) => free.Contains(j) ? 0 : amount).ToArray();
        for (var j = 0; j < plan.Length; j++)
        {
            draft.Bounds[j] = priced.Variables[j].Range;
            if (!free.Contains(j))
            {
                draft.DropVariable(j);
                draft.AddConstantCost(
                    DoubleDouble.Product(Problem.UnitCosts[j], plan[j]) + priced.Variables[j].CostOf(plan[j])
                );
            }
        }

        for (var row = 0; row < Problem.Rows.Count; row++)
        {
            draft.RowRanges[row] -= Interval.Point(Problem.Rows.ExactDot(row, held).Value);
        }

        foreach (
            var term in Enumerable
                .Range(0, Problem.Terms.Count)
                .Where(term => !free.Contains(Problem.Arguments.Variables(term)[0]))
        )
        {
            draft.Terms.Arguments.Drop(term);
        }

        return draft.Finish(new(plan.Length - free.Count, "held variable", "held variables"), values =>
        {
            for (var j = 0; j < values.Length; j++)
            {
                values[j] += held[j];
            }
        });
    }
}
