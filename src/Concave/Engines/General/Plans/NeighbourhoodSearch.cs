using Concave.Searching;
using Concave.Simplifying;

namespace Concave.Engines.General.Plans;

/// <summary>
/// Frees a patch of variables that are near each other in the rows, keeps the rest as the best plan has them, and gives
/// that small problem a short branch-and-cut. The patch grows while those finish, and shrinks while they do not.
/// </summary>
internal sealed class NeighbourhoodSearch(Region region, Search search, Links links) : IHeuristic
{
    private const int LeastSize = 12;
    private const double Growth = 1.1;

    // What one patch may take, and what setting it up takes for each variable in it.
    private const long MostEffort = 1_000_000;
    private const int EffortPerVariable = 500;

    // Only so many variables of a long row join at a time, or one such row would fill the patch.
    private const int MostFromOneRow = 12;

    // A patch is solved to this share of the gap that the whole search is asked for.
    private const double GapShare = 0.05;

    private readonly Random _random = new(1);
    private double _size = 60;

    public long Effort { get; private set; }

    // A patch of most of the problem would only repeat the tree's work.
    public bool IsReady => search.Plan is not null && search.Problem.VariableCount > 4 * LeastSize;

    public void Step()
    {
        var plan = search.Plan!;
        var free = ChoosePatch(plan);
        var part = new Subproblem(region, links, plan, free);
        var isFinished = Solve(part);
        Effort += (EffortPerVariable * free.Length) + (plan.Length / 8);
        var size = isFinished ? _size * Growth : _size / Growth;
        _size = Math.Clamp(size, LeastSize, plan.Length / 2);
    }

    /// <summary>Offers any better plan, and says whether the search ended within its effort.</summary>
    private bool Solve(Subproblem part)
    {
        if (part.Region() is not { } partRegion)
        {
            return true;
        }

        var problem = partRegion.Polytope.Problem;
        var standing = new Standing(problem, new() { Threads = 1 })
        {
            Allowance = GapShare * (search.Cost - search.Cutoff),
        };
        var partSearch = new Search(problem, Simplified.Unchanged(problem), standing)
        {
            Units = partRegion.Polytope.Units,
        };
        using var link = search.Stop.Register(partSearch.Halt);
        var before = partSearch.OfferPlan(part.Start);
        using var polisher = new Polisher(partRegion, partSearch, MostEffort);
        using var tree = new BranchAndCut(partRegion, partSearch, polisher);
        Supervisor.UntilStopped(() => tree.Explore(long.MaxValue / 2));
        Effort += polisher.Effort;
        if (partSearch.Cost < before)
        {
            search.OfferPlan(part.Widen(partSearch.Plan!));
        }

        return partSearch.Bound >= partSearch.Cutoff;
    }

    /// <summary>Grows outward from a variable in use. Short rows tie their variables closest.</summary>
    private int[] ChoosePatch(double[] plan)
    {
        var patch = new HashSet<int>();
        var crossed = new HashSet<int>();
        var frontier = new PriorityQueue<int, double>();
        for (var tries = 0; tries < _size && patch.Count < _size; tries++)
        {
            Join(AnyInUse(plan), 0);
            while (patch.Count < _size && frontier.TryDequeue(out var sum, out var distance))
            {
                foreach (var j in Sample(links.Sums.Variables(sum), plan))
                {
                    Join(j, distance);
                }
            }
        }

        return [.. patch.Order()];

        void Join(int variable, double distance)
        {
            if (region.Box[variable].IsPoint || !patch.Add(variable))
            {
                return;
            }

            foreach (var sum in links.Of(variable))
            {
                if (crossed.Add(sum))
                {
                    var length = links.Sums.Variables(sum).Length;
                    frontier.Enqueue(sum, distance + (length * (0.2 + _random.NextDouble())));
                }
            }
        }
    }

    private int AnyInUse(double[] plan)
    {
        var start = _random.Next(plan.Length);
        for (var step = 0; step < plan.Length; step++)
        {
            var j = (start + step) % plan.Length;
            if (plan[j] > region.Box[j].Low)
            {
                return j;
            }
        }

        return start;
    }

    /// <summary>Some of a sum's variables. Without those that are in use, the others could seldom change.</summary>
    private int[] Sample(ReadOnlySpan<int> variables, double[] plan)
    {
        var all = variables.ToArray();
        if (all.Length <= MostFromOneRow)
        {
            return all;
        }

        Effort += all.Length;
        _random.Shuffle(all);
        var used = all.Where(j => plan[j] > region.Box[j].Low).Take(MostFromOneRow / 2);
        return [.. used.Union(all).Take(MostFromOneRow)];
    }
}
