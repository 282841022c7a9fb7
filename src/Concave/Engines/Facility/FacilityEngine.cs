using Concave.Engines.Lagrangian;
using Concave.Engines.Sites;
using Concave.Searching;
using Concave.Structures;

namespace Concave.Engines.Facility;

/// <summary>
/// Assigns customers to sites whose costs are concave in their load. Where no row can bind and each site has one curve,
/// a customer takes one lane and most lanes can be ruled out for good, which is done here. All else is for the
/// <see cref="SiteSearch"/>.
/// </summary>
internal sealed class FacilityEngine : IEngine
{
    public string Name => "facility";

    public Recognition Recognise(Structure structure) =>
        Recognise(structure, Run) is { Run: not null } plain ? plain : SiteSearch.Recognise(structure);

    /// <summary>Recognises the plain case, for any method of solving it.</summary>
    public static Recognition Recognise(Structure structure, Action<Search, Layout, LayoutReader> run)
    {
        var problem = structure.Problem;
        var isLinear = problem.Terms.Count == 0 && !problem.IsInteger.Contains(true);
        if (problem.Flows.Count > 0 || isLinear || !structure.Kinds.Contains(RowKind.Demand))
        {
            return Recognition.No;
        }

        // A model is near only if most of its decisions serve customers, and a site can serve several.
        var demands = new Demands(structure);
        if (demands.Count == 0 || 3 * demands.Customer.Count(customer => customer >= 0) < problem.VariableCount)
        {
            return Recognition.No;
        }

        var reader = new LayoutReader(problem, demands);
        var obstacle = problem switch
        {
            { Holes: [var hole, ..] } => $"{problem.VariableNames[hole.Variable]} has a minimum size",
            { Discounts: [var discount, ..] } => $"{problem.Ledger.Names[discount.Entry]} has an all-units discount",
            _ => reader.FindObstacle(),
        };
        if (obstacle is null)
        {
            return new(search => run(search, reader.Layout(), reader));
        }

        var sharesSites =
            problem.Arguments.NonZeros > problem.Terms.Count
            || problem.Terms.Count < demands.Count
            || problem.Terms.Count == 0;
        return demands.Count > 1 && sharesSites ? Recognition.Missed(obstacle) : Recognition.No;
    }

    private static void Run(Search search, Layout layout, LayoutReader reader)
    {
        using var team = new Team(search);
        var relaxation = new FacilityRelaxation(layout, new(search, reader), team);
        var grain = layout.Sites.All(site => site.Running is null)
            ? Grain.Of(layout.Sites.Select(site => site.Opening).Concat(layout.Costs).Append(layout.Offset))
            : 0;
        new BranchAndBound<Options>(relaxation, search, team, grain).Run(relaxation.Root, relaxation.Start());
        search.RunOutOfPrecision();
    }
}
