using System.Runtime.CompilerServices;
using Concave.Searching;

namespace Concave.Engines.Facility;

/// <summary>
/// Finds plans. With each open site's cost replaced by its tangent, customers go to their cheapest lanes, which can
/// only lower the true cost. From there sites are closed and opened, wherever the same estimate shows a gain.
/// </summary>
internal sealed class Assigner(Search search, LayoutReader reader)
{
    // A lane takes about ten times as long here as in the bound's vector scan.
    private const double EffortShare = 0.03;

    private readonly SitePricer _pricer = new();
    private readonly Random _random = new(1);
    private long _work;

    /// <summary>
    /// Offers a first plan. Returns each customer's least possible cost, and its share of that plan's.
    /// </summary>
    public (double[] Least, double[] Shares) Begin(Layout layout, float[] floors)
    {
        var least = Enumerable.Repeat(double.PositiveInfinity, layout.CustomerCount).ToArray();
        for (var lane = 0; lane < floors.Length; lane++)
        {
            least[layout.Customers[lane]] = Math.Min(least[layout.Customers[lane]], floors[lane]);
        }

        var slopes = Array.ConvertAll(layout.Sites, site => site.Slope(site.Running?.Most ?? 0));
        var plan = Descend(layout, floors, Assign(layout, floors, slopes)!, [], mostSteps: 3);
        Offer(layout, plan);
        return (
            least,
            [.. plan.Lanes.Select((lane, customer) => layout.Costs[lane] + ShareOfSite(plan.Sites[customer], lane))]
        );

        double ShareOfSite(int site, int lane) =>
            (layout.Sites[site].Opening + layout.Sites[site].Extra(plan.Loads[site]))
            * (plan.Loads[site] > 0 ? layout.Weights[lane] / plan.Loads[site] : 1.0 / plan.Counts[site]);
    }

    /// <summary>
    /// Offers the plan of cheapest lanes, and returns its cost: the optimum where nothing else is left to decide.
    /// </summary>
    public double Settle(Layout layout, int[] live, float[] floors)
    {
        var slopes = Closed(layout);
        Array.ForEach(live, site => slopes[site] = 0);
        var plan = Assign(layout, floors, slopes)!;
        Offer(layout, plan);
        return plan.Cost;
    }

    /// <summary>
    /// Rounds the relaxation's average to open sites and improves on that, for a share of the effort spent on bounds.
    /// </summary>
    public void Improve(
        Layout layout,
        int[] live,
        float[] floors,
        (double Share, double Load)[] usage,
        long boundingWork,
        bool isRoot
    )
    {
        for (var trial = 0; trial < 4 && (_work < boundingWork * EffortShare || (isRoot && trial == 0)); trial++)
        {
            var slopes = Closed(layout);
            var threshold = trial == 0 && isRoot ? 0.5 : 0.1 + (0.6 * _random.NextDouble());
            foreach (
                var site in live.Where(site => usage[site].Share > 0)
                    .OrderByDescending(site => usage[site].Share)
                    .TakeWhile((site, rank) => rank == 0 || usage[site].Share >= threshold)
            )
            {
                slopes[site] = layout.Sites[site].Slope(usage[site].Load / usage[site].Share);
            }

            Cover(layout, live, floors, usage, slopes);
            if (Assign(layout, floors, slopes) is { } plan)
            {
                Offer(
                    layout,
                    Descend(layout, floors, plan, [.. live.Where(site => usage[site].Share > 0.01)], mostSteps: 40)
                );
            }
        }
    }

    private static double[] Closed(Layout layout) => [.. layout.Sites.Select(_ => double.NaN)];

    /// <summary>Opens further sites, the likeliest first, until every customer has a lane.</summary>
    private static void Cover(
        Layout layout,
        int[] live,
        float[] floors,
        (double Share, double Load)[] usage,
        double[] slopes
    )
    {
        var isServed = new bool[layout.CustomerCount];
        var left = layout.CustomerCount;
        foreach (
            var site in live.OrderBy(site => double.IsNaN(slopes[site]))
                .ThenByDescending(site => usage[site].Share)
                .TakeWhile(_ => left > 0)
        )
        {
            var before = left;
            var load = 0.0;
            for (var lane = layout.Starts[site]; lane < layout.Starts[site + 1]; lane++)
            {
                if (!isServed[layout.Customers[lane]] && float.IsFinite(floors[lane]))
                {
                    isServed[layout.Customers[lane]] = true;
                    left = left - 1;
                    load = load + layout.Weights[lane];
                }
            }

            slopes[site] = left < before && double.IsNaN(slopes[site]) ? layout.Sites[site].Slope(load) : slopes[site];
        }
    }

    private Plan Descend(Layout layout, float[] floors, Plan plan, int[] candidates, int mostSteps)
    {
        for (var step = 0; step < mostSteps && !search.Stop.IsCancellationRequested; step++)
        {
            double[] slopes =
            [
                .. layout.Sites.Select(
                    (site, number) => plan.Counts[number] > 0 ? site.Slope(plan.Loads[number]) : double.NaN
                ),
            ];
            var next = Assign(layout, floors, slopes)!;
            if (
                next.Cost > plan.Cost - (1e-5 * Math.Abs(plan.Cost))
                && Exchange(layout, floors, next, slopes, candidates)
            )
            {
                next = Assign(layout, floors, slopes) is { } changed && changed.Cost < next.Cost ? changed : next;
            }

            if (!(next.Cost < plan.Cost))
            {
                break;
            }

            plan = next;
        }

        return plan;
    }

    /// <summary>
    /// Closes or opens the one site that promises most, in <paramref name="slopes"/>. False if none promises anything.
    /// </summary>
    private bool Exchange(Layout layout, float[] floors, Plan plan, double[] slopes, int[] candidates)
    {
        var changes = new double[layout.Sites.Length];
        for (var customer = 0; customer < plan.Lanes.Length; customer++)
        {
            changes[plan.Sites[customer]] += plan.Second[customer] - layout.Costs[plan.Lanes[customer]];
        }

        var best = 0.0;
        var site = -1;
        var slope = double.NaN;
        for (var open = 0; open < changes.Length; open++)
        {
            var change = changes[open] - layout.Sites[open].Opening - layout.Sites[open].Extra(plan.Loads[open]);
            if (plan.Counts[open] > 0 && change < best)
            {
                best = change;
                site = open;
            }
        }

        var prices = Array.ConvertAll(plan.First, price => (float)price);
        foreach (var closed in candidates.Where(candidate => plan.Counts[candidate] == 0))
        {
            _work += layout.Starts[closed + 1] - layout.Starts[closed];
            var change = _pricer.Price(layout, closed, floors, prices, best);
            if (change < best)
            {
                best = change;
                site = closed;
                slope = layout.Sites[closed].Slope(_pricer.Load);
            }
        }

        if (site >= 0)
        {
            slopes[site] = slope;
        }

        return site >= 0;
    }

    /// <summary>
    /// Each customer on its cheapest lane, given a slope for each open site and NaN for the others. Null if one has no
    /// lane.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Plan? Assign(Layout layout, float[] floors, double[] slopes)
    {
        var plan = new Plan(layout);
        for (var site = 0; site < slopes.Length; site++)
        {
            var slope = Math.Min(slopes[site], 1e100);
            for (
                var lane = layout.Starts[site];
                lane < layout.Starts[site + 1] && !double.IsNaN(slope);
                lane++, _work++
            )
            {
                var customer = layout.Customers[lane];
                var price = layout.Costs[lane] + (slope * layout.Weights[lane]);
                if (price < plan.Second[customer] && floors[lane] < float.PositiveInfinity)
                {
                    plan.Second[customer] = Math.Max(price, plan.First[customer]);
                    if (price < plan.First[customer])
                    {
                        plan.First[customer] = price;
                        plan.Lanes[customer] = lane;
                        plan.Sites[customer] = site;
                    }
                }
            }
        }

        return plan.First.Contains(double.PositiveInfinity) ? null : plan.Priced(layout);
    }

    private void Offer(Layout layout, Plan plan)
    {
        if (plan.Cost < search.Cost - (1e-12 * Math.Abs(plan.Cost)))
        {
            search.OfferPlan(reader.Plan(plan.Lanes.Select(lane => layout.Variables[lane])));
        }
    }

    /// <summary>Each customer's lane and site, with its price there and at its second choice.</summary>
    private sealed class Plan(Layout layout)
    {
        public int[] Lanes { get; } = new int[layout.CustomerCount];

        public int[] Sites { get; } = new int[layout.CustomerCount];

        public double[] First { get; } = [.. Enumerable.Repeat(double.PositiveInfinity, layout.CustomerCount)];

        public double[] Second { get; } = [.. Enumerable.Repeat(double.PositiveInfinity, layout.CustomerCount)];

        public double[] Loads { get; } = new double[layout.Sites.Length];

        public int[] Counts { get; } = new int[layout.Sites.Length];

        public double Cost { get; private set; } = layout.Offset;

        public Plan Priced(Layout layout)
        {
            for (var customer = 0; customer < Lanes.Length; customer++)
            {
                Cost += layout.Costs[Lanes[customer]];
                Loads[Sites[customer]] += layout.Weights[Lanes[customer]];
                Counts[Sites[customer]]++;
            }

            for (var site = 0; site < Loads.Length; site++)
            {
                Cost += Counts[site] > 0 ? layout.Sites[site].Opening + layout.Sites[site].Extra(Loads[site]) : 0;
            }

            return this;
        }
    }
}
