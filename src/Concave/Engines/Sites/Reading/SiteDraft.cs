using Concave.Functions;
using Concave.Problems;

namespace Concave.Engines.Sites.Reading;

/// <summary>
/// A row on one site: <c>Sum + PerSwitch × switch</c> lies in a range. The sum's coefficients are positive.
/// </summary>
internal sealed record SiteRow(int Row, LinearForm Sum, double PerSwitch, Interval Range);

/// <summary>What has been found to belong to one site, in the problem's own variables.</summary>
internal sealed class SiteDraft
{
    /// <summary>The variables of its lanes, in rising order.</summary>
    public List<int> Lanes { get; } = [];

    public List<int> Terms { get; } = [];

    public List<SiteRow> Rows { get; } = [];

    public int Switch { get; set; } = -1;
}
