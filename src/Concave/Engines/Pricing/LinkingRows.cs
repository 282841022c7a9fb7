using Concave.Functions;
using Concave.Searching;
using Concave.Structures;

namespace Concave.Engines.Pricing;

/// <summary>
/// Many variables with costs of their own, tied together by a few rows such as a budget. Pricing those rows leaves a
/// gap of about one variable's cost for each (Shapley and Folkman), and none where the costs are convex.
/// </summary>
internal sealed class LinkingRows(PricedProblem priced, Search search)
{
    private const int MostRows = 24;

    // With fewer variables than these, in all and for each row, branch-and-cut is as quick alone.
    private const int FewestVariables = 40;
    private const int FewestForEachRow = 12;

    /// <summary>Null if the problem is not of this shape.</summary>
    public static LinkingRows? Of(Structure structure, Search search)
    {
        var problem = structure.Problem;
        var isFit =
            structure.IsSeparable
            && problem.Rows.Count <= MostRows
            && problem.VariableCount >= Math.Max(FewestVariables, FewestForEachRow * problem.Rows.Count)
            && problem.RowResidues.Count == 0
            && problem.CostResidue is null
            && !Array.Exists(problem.RowRanges, range => range.IsEmpty);
        return isFit && PricedProblem.Of(structure, search) is { } priced ? new(priced, search) : null;
    }

    /// <summary>Offers a bound and plans. Returns bounds that hold every plan below the cutoff, if it can.</summary>
    public Interval[]? Price()
    {
        using var prices = new PriceSearch(priced, search);
        if (prices.Run() is [_, ..] mix)
        {
            new Repair(priced, search).Run(mix, prices.Best.Prices);
        }

        search.Checkpoint();
        return double.IsFinite(search.Cutoff - prices.Best.Bound) ? priced.Core(prices.Best, search.Cutoff) : null;
    }
}
