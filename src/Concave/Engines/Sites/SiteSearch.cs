using Concave.Engines.Lagrangian;
using Concave.Engines.Sites.Plans;
using Concave.Engines.Sites.Reading;
using Concave.Problems;
using Concave.Searching;
using Concave.Structures;

namespace Concave.Engines.Sites;

/// <summary>Assigns customers to sites that may have capacities and several curves, under any further rows.</summary>
internal static class SiteSearch
{
    private const int FirstSteps = 150;

    public static Recognition Recognise(Structure structure)
    {
        var problem = structure.Problem;
        if (problem.Flows.Count > 0 || structure.Bundles.Length + structure.Links.Count == 0)
        {
            return Recognition.No;
        }

        // A model is near only if most of its decisions serve customers, and few of those have a curve of their own.
        var customers = new Customers(structure);
        var lanes = customers.Of.Count(customer => customer >= 0 && customer < customers.Demanding);
        var splitCurves = Enumerable
            .Range(0, problem.Terms.Count)
            .Count(term => problem.Arguments.Variables(term) is [var only] && !problem.IsBinary(only));
        if (customers.Demanding < 2 || 2 * lanes < problem.VariableCount || 2 * splitCurves > lanes)
        {
            return Recognition.No;
        }

        if (FindObstacle(problem, customers) is { } obstacle)
        {
            return Recognition.Missed(obstacle);
        }

        var reader = new SiteReader(structure, customers);
        return reader.Read() is { } sites ? new(search => Run(search, sites)) : Recognition.Missed(reader.Obstacle!);
    }

    private static string? FindObstacle(Problem problem, Customers customers)
    {
        if (problem.Discounts is [var discount, ..])
        {
            return $"{problem.Ledger.Names[discount.Entry]} has an all-units discount";
        }

        if (problem.RowResidues.Count > 0 || problem.CostResidue is not null)
        {
            return "some of its numbers are too far apart";
        }

        var empty = Array.FindIndex(problem.Bounds, bounds => bounds.IsEmpty);
        if (empty >= 0 || Array.Exists(problem.RowRanges, range => range.IsEmpty))
        {
            return "some of its limits cannot be met";
        }

        bool IsOnLanes(int term) =>
            problem.Arguments.Variables(term).ToArray() is [_, ..] variables
            && variables.All(customers.IsLane)
            && problem.Arguments.Coefficients(term).ToArray().All(weight => weight > 0);
        return Enumerable
            .Range(0, problem.Terms.Count)
            .Where(term => !IsOnLanes(term))
            .Select(term => $"{problem.TermName(term)} is not a cost of what some lanes carry")
            .FirstOrDefault();
    }

    /// <summary>
    /// Without a first plan it leaves the search to the general engine, which can also prove that there is none.
    /// </summary>
    private static void Run(Search search, SiteProblem problem)
    {
        using var team = new Team(search);
        var (prices, scales) = FirstPrices.Of(problem);
        var relaxation = new SiteRelaxation(problem, team) { Scales = scales };
        var root = relaxation.Box;
        var ascent = new VolumeAscent<SiteBox>(relaxation, prices.Length, team, search.Stop);
        relaxation.Enter(root);
        ascent.Start(prices);
        var stake = prices.Sum(price => Math.Abs((double)price));
        ascent.Climb(FirstSteps, ascent.Value + (0.3 * stake), enough: double.MaxValue);
        var bound = relaxation.Tighten(ascent.Best, double.PositiveInfinity);
        if (!double.IsFinite(bound))
        {
            return;
        }

        search.OfferBound(bound);
        var seeker = new PlanSeeker(relaxation, search, team);
        if (seeker.Begin())
        {
            relaxation.Seeker = seeker.Seek;
            new BranchAndBound<SiteBox>(relaxation, search, team, GrainOf(problem)).Run(root, ascent.Best);
            search.RunOutOfPrecision();
        }
    }

    /// <summary>A number of which the cost of some best plan is a multiple, or zero.</summary>
    private static double GrainOf(SiteProblem problem) =>
        problem.Extras.Length == 0
        && problem.Sites.All(site => site.IsWhole && site.Measures.All(measure => measure.Curve is null))
            ? Grain.Of(
                problem
                    .Costs.Select((cost, lane) => cost * problem.Limits[lane])
                    .Concat(problem.Sites.Select(site => site.Opening))
                    .Append(problem.Offset)
            )
            : 0;
}
