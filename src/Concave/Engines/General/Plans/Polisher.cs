using Concave.Searching;

namespace Concave.Engines.General.Plans;

/// <summary>Serves a tree that is itself a small part of some other work, and may end it.</summary>
/// <param name="region">The tree's region.</param>
/// <param name="search">The tree's search.</param>
/// <param name="mostEffort">The effort on bounds at which that search is halted.</param>
internal sealed class Polisher(Region region, Search search, long mostEffort) : IPlanFinder, IDisposable
{
    private readonly LocalSearch _localSearch = new(region, search);
    private long _boundingEffort;

    /// <summary>What the tree and its plans have taken together.</summary>
    public long Effort => _boundingEffort + _localSearch.Effort;

    public void StartFrom(double[] point) => _localSearch.Polish(point);

    public void KeepUpWith(Relaxation relaxation)
    {
        _boundingEffort = relaxation.Effort;
        if (_boundingEffort > mostEffort)
        {
            search.Halt();
        }
    }

    public void Dispose() => _localSearch.Dispose();
}
