using Concave.Verifying;

namespace Concave.Engines.Sites.Plans;

/// <summary>A plan in the making: the open sites, the lanes that carry something, and the extra variables.</summary>
internal sealed record Shares(SiteProblem Problem, bool[] IsOpen, List<(int Lane, double Share)> Lanes, double[] Extras)
{
    /// <summary>For each site, each of its measures.</summary>
    public double[][] Totals()
    {
        var totals = Array.ConvertAll(Problem.Sites, site => new double[site.Measures.Length]);
        foreach (var (lane, share) in Lanes)
        {
            var site = Problem.Sites[Problem.SiteOf[lane]];
            for (var measure = 0; measure < site.Measures.Length; measure++)
            {
                totals[Problem.SiteOf[lane]][measure] += share * site.Measures[measure].Weights[lane - site.Start];
            }
        }

        return totals;
    }

    /// <summary>The same plan with the sites closed that serve nobody and that no row can need.</summary>
    public Shares WithoutIdleSites(LaneCosts costs)
    {
        var used = Lanes.Select(entry => Problem.SiteOf[entry.Lane]).ToHashSet();
        bool MayBeNeeded(Site site, int number) =>
            site.Switch >= 0
            && (
                site.MustOpen
                || site.Opening < 0
                || costs.IsInSides(Problem.LaneCount + number)
                || Problem.Limit?.Range.Low > 0
            );
        return this with
        {
            IsOpen =
            [
                .. Problem.Sites.Select(
                    (site, number) => IsOpen[number] && (used.Contains(number) || MayBeNeeded(site, number))
                ),
            ],
        };
    }

    /// <summary>Its cost, which is the true one unless a lane has a curve of its own.</summary>
    public double Cost()
    {
        var totals = Totals();
        var cost = Problem.Offset + Lanes.Sum(entry => entry.Share * Problem.Costs[entry.Lane]);
        cost += Extras.Zip(Problem.Extras, (value, variable) => value * Problem.Problem.UnitCosts[variable]).Sum();
        foreach (var (number, site) in Problem.Sites.Index().Where(site => IsOpen[site.Index]))
        {
            cost += site.Opening + site.Measures.Zip(totals[number], (measure, total) => measure.Cost(total)).Sum();
        }

        return cost;
    }

    /// <summary>The problem's variables, with a share of noise cleared from each amount.</summary>
    public double[] Values(double noise)
    {
        var problem = Problem.Problem;
        var values = new double[problem.VariableCount];
        foreach (var (lane, share) in Lanes)
        {
            Set(Problem.Variables[lane], share * Problem.Full[lane], Problem.Full[lane]);
        }

        foreach (var (variable, value) in Problem.Extras.Zip(Extras))
        {
            Set(variable, value, Math.Abs(value));
        }

        foreach (var site in Problem.Sites.Where((site, number) => site.Switch >= 0 && IsOpen[number]))
        {
            values[site.Switch] = 1;
        }

        return values;

        void Set(int variable, double value, double size)
        {
            var isWhole = problem.IsInteger[variable] && Math.Abs(value - Math.Round(value)) < Verifier.Reach;
            values[variable] = problem
                .Bounds[variable]
                .Clamp(isWhole ? Math.Round(value) : Verifier.Clean(value, noise * size));
        }
    }
}
