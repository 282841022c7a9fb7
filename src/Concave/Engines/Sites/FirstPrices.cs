namespace Concave.Engines.Sites;

/// <summary>Where the ascent starts, and how far each price moves.</summary>
internal static class FirstPrices
{
    /// <summary>
    /// Each customer starts at its last needed lane, with every site's costs spread over a full load. One with more at
    /// stake has further to move.
    /// </summary>
    public static (float[] Prices, float[] Scales) Of(SiteProblem problem)
    {
        var rates = Array.ConvertAll(problem.Sites, site => RatesOf(problem, site));
        var prices = new float[problem.Ranges.Length];
        var scales = new float[problem.Ranges.Length];
        var stakes = new double[problem.CustomerCount];
        foreach (var (customer, lanes) in problem.LanesOf.Index().Where(customer => customer.Item.Length > 0))
        {
            var costs = Array.ConvertAll(lanes, lane => problem.CostAtSlopes(lane, rates));
            int[] order = [.. lanes];
            Array.Sort(costs, order);
            var needed = 0;
            for (var share = problem.Limits[order[0]]; share < 1 && needed + 1 < order.Length; )
            {
                share += problem.Limits[order[++needed]];
            }

            prices[customer] = problem.Ranges[customer].Low > 0 ? (float)costs[needed] : 0;
            stakes[customer] = costs[Math.Min(order.Length - 1, needed + Math.Max(1, order.Length / 8))] - costs[0];
        }

        var typical = stakes.Average();
        for (var customer = 0; customer < stakes.Length; customer++)
        {
            scales[customer] = typical > 0 ? (float)Math.Sqrt((stakes[customer] / typical) + 0.05) : 1;
        }

        for (var row = 0; row < problem.Sides.Count; row++)
        {
            scales[problem.CustomerCount + row] = SideScale(problem, row);
        }

        return (prices, scales);
    }

    private static double[] RatesOf(SiteProblem problem, Site site)
    {
        var rates = new double[site.Measures.Length];
        var whole = Enumerable
            .Range(site.Start, site.End - site.Start)
            .Sum(lane => site.WeightOf(lane) * problem.Limits[lane]);
        var fill = Math.Min(site.Loads.High / whole, Math.Max(0.1, 3.0 / problem.Sites.Length));
        for (var measure = 0; measure < rates.Length && whole > 0; measure++)
        {
            var total =
                fill
                * site.Measures[measure].Weights.Select((weight, k) => weight * problem.Limits[site.Start + k]).Sum();
            var cost = site.Measures[measure].Cost(total) + (measure == 0 ? Math.Max(0, site.Opening) : 0);
            rates[measure] = total > 0 ? cost / total : 0;
        }

        return rates;
    }

    /// <summary>Opening a site should weigh as much in a side row as in all its customers' rows together.</summary>
    private static float SideScale(SiteProblem problem, int row)
    {
        var customersOfSite = Math.Clamp(4.0 * problem.CustomerCount / problem.Sites.Length, 1, problem.CustomerCount);
        var items = problem.Sides.Variables(row).ToArray();
        var sizes = problem.Sides.Coefficients(row).ToArray().Select(Math.Abs);
        var effects = items
            .Zip(sizes)
            .Where(entry => entry.First < problem.LaneCount + problem.Sites.Length)
            .GroupBy(entry => SiteOf(entry.First))
            .Select(Effect);
        var effect = effects.DefaultIfEmpty(sizes.DefaultIfEmpty(1).Max()).Max();
        var weight = items.Length > 2 ? Math.Min(customersOfSite, items.Length) : 1;
        return (float)Math.Clamp(weight / (effect * effect), 1e-30, 1e30);

        int SiteOf(int item) => item < problem.LaneCount ? problem.SiteOf[item] : item - problem.LaneCount;

        double Effect(IGrouping<int, (int Item, double Size)> entries)
        {
            var site = problem.Sites[entries.Key];
            var taken = Math.Min(1, customersOfSite / (site.End - site.Start));
            return Math.Max(
                entries.Max(entry => entry.Size),
                entries.Sum(entry => entry.Item < problem.LaneCount ? taken * entry.Size : entry.Size)
            );
        }
    }
}
