using Concave.Engines.General.Plans;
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
        if (Region.Prepare(search, keepsEveryOptimum: false) is not { } stated)
        {
            return;
        }

        var region = stated.Narrow();
        search.Units = region.Polytope.Units;
        search.OfferBound(BoxBound.Of(region));
        using var scouts = new Scouts(region, search);
        using var tree = new BranchAndCut(region, search, scouts);
        Race(region, search, tree, scouts);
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

    private static void Race(Region region, Search search, BranchAndCut tree, Scouts scouts)
    {
        try
        {
            scouts.Begin(otherWork: RunMip);
            var boxesLeft = tree.Explore(search.Options.Threads > 1 ? HeadStart : LoneHeadStart);
            scouts.NoteRootDone();
            if (boxesLeft && search.Options.Threads == 1)
            {
                Supervisor.UntilStopped(RunMip);
            }

            while (boxesLeft && !scouts.Second.IsFaulted && !double.IsPositiveInfinity(search.Bound))
            {
                boxesLeft = tree.Explore(HeadStart);
            }
        }
        finally
        {
            scouts.Dismiss();
        }

        void RunMip()
        {
            if (new PieceMip(region, search, () => tree.Root) is { IsApplicable: true } mip)
            {
                mip.Run();
            }
        }
    }
}
