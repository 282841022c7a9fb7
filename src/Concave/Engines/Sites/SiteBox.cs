using System.Collections;
using Concave.Functions;

namespace Concave.Engines.Sites;

/// <summary>What is still open at a node of the search.</summary>
/// <param name="IsOpen">Whether each site is open, where that is decided.</param>
/// <param name="Loads">What each site's load may be if it is open.</param>
/// <param name="Barred">The lanes that must carry nothing.</param>
internal sealed record SiteBox(bool?[] IsOpen, Interval[] Loads, BitArray Barred)
{
    /// <summary>The split that made it, to be learnt from once its bound is known.</summary>
    public SiteSplit? Origin { get; set; }

    public static SiteBox Whole(SiteProblem problem) =>
        new(
            [.. problem.Sites.Select(site => site.MustOpen ? true : (bool?)null)],
            [.. problem.Sites.Select(site => site.Loads)],
            new([.. problem.Limits.Select(limit => limit == 0)])
        );

    /// <param name="sharesLanes">Whether no lane will ever be barred, which spares copying a bit for each.</param>
    public SiteBox Copy(bool sharesLanes) => new([.. IsOpen], [.. Loads], sharesLanes ? Barred : new(Barred));
}

/// <summary>One half of a split on a site.</summary>
/// <param name="Site">The site.</param>
/// <param name="IsUp">Whether it is the half with more load.</param>
/// <param name="Distance">How far it moves the average solution, in cost.</param>
/// <param name="Bound">The bound of the box that was split.</param>
internal sealed record SiteSplit(int Site, bool IsUp, double Distance, double Bound);
