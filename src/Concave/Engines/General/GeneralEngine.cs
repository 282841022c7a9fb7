using Concave.Problems;
using Concave.Searching;
using Concave.Simplifying;

namespace Concave.Engines.General;

/// <summary>
/// Solves any problem. Branch-and-cut on the true functions goes first, and settles most small problems alone. The
/// refined MIP then joins it, from the root's ranges and cuts; the two share plans, and either one's bound may end the
/// search.
/// </summary>
internal static class GeneralEngine
{
    public const string Name = "general";

    // Roughly the effort of a small MIP, in simplex iterations.
    private const int HeadStart = 2000;

    // With one thread the MIP takes over rather than joins, so the tree first gets some seconds.
    private const int LoneHeadStart = 200_000;

    /// <summary>Solves a problem on behalf of another search, which says when to stop.</summary>
    public static Outcome Solve(Problem problem, SolveOptions options, CancellationToken stop)
    {
        var search = new Search(Complements.Of(Lowering.Of(problem)), options, problem);
        return Supervisor.Run(() => Run(search), search.Standing, progress: null, stop);
    }

    public static void Run(Search search)
    {
        if (Region.Prepare(search) is not { } stated)
        {
            return;
        }

        var region = stated.Narrow();
        search.Units = region.Polytope.Units;
        using var tree = new BranchAndCut(region, search);
        if (tree.Explore(search.Options.Threads > 1 ? HeadStart : LoneHeadStart))
        {
            Race(search, tree, new(region, search, () => tree.Root));
        }

        if (double.IsPositiveInfinity(search.Bound))
        {
            Conflict.Report(search, stated.Polytope);
        }
        else if (tree.Undecided is { } point && CircleCuts.Explain(search.Problem, point) is { } circles)
        {
            search.GiveUp(circles);
        }
        else
        {
            search.RunOutOfPrecision(tree.Undecided);
        }
    }

    private static void Race(Search search, BranchAndCut tree, PieceMip mip)
    {
        var rival = mip.IsApplicable ? Supervisor.Start(mip.Run) : Task.CompletedTask;
        try
        {
            if (search.Options.Threads == 1)
            {
                rival.GetAwaiter().GetResult();
            }

            for (var boxesLeft = true; boxesLeft && !rival.IsFaulted && !double.IsPositiveInfinity(search.Bound); )
            {
                boxesLeft = tree.Explore(HeadStart);
            }
        }
        finally
        {
            rival.GetAwaiter().GetResult();
        }
    }
}
