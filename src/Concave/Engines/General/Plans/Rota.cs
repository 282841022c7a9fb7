using Concave.Searching;

namespace Concave.Engines.General.Plans;

/// <summary>
/// Shares effort among heuristics by how fast each has lately lowered the cost. It counts effort and not time, so it
/// repeats exactly.
/// </summary>
internal sealed class Rota(Search search)
{
    // One that gains nothing still gets this much effort for each unit that the best one gets.
    private const double LeastShare = 0.15;

    // The weight of a past step falls as this power of the effort spent in all.
    private const double Forgetting = 3;

    private readonly List<Entrant> _entrants = [];

    /// <summary>What all steps have taken.</summary>
    public long Effort { get; private set; }

    /// <param name="heuristic">What joins.</param>
    /// <param name="handicap">The effort that the others get first: about that of its own first step.</param>
    public void Add(IHeuristic heuristic, double handicap) => _entrants.Add(new(heuristic) { Debt = handicap });

    /// <summary>Takes one step of the heuristic whose turn it is. False if none has anything to do.</summary>
    public bool Step()
    {
        Entrant? next = null;
        foreach (var entrant in _entrants)
        {
            next = entrant.Heuristic.IsReady && !(entrant.Debt >= next?.Debt) ? entrant : next;
        }

        if (next is null)
        {
            return false;
        }

        var costBefore = search.Cost;
        var effortBefore = next.Heuristic.Effort;
        next.Heuristic.Step();
        var gain = double.IsFinite(costBefore) ? costBefore - search.Cost : 0;
        Charge(next, Math.Max(1, next.Heuristic.Effort - effortBefore), gain);
        return true;
    }

    private void Charge(Entrant stepped, long effort, double gain)
    {
        Effort += effort;
        var kept = Effort / (Effort + (Forgetting * effort));
        foreach (var entrant in _entrants)
        {
            entrant.RecentGain *= kept;
            entrant.RecentEffort *= kept;
        }

        stepped.RecentGain += gain;
        stepped.RecentEffort += effort;
        var bestRate = 0.0;
        foreach (var entrant in _entrants)
        {
            bestRate = Math.Max(bestRate, entrant.Rate);
        }

        var share = bestRate > 0 ? Math.Max(LeastShare, stepped.Rate / bestRate) : 1;
        stepped.Debt += effort / share;
    }

    private sealed class Entrant(IHeuristic heuristic)
    {
        public IHeuristic Heuristic => heuristic;

        /// <summary>The effort that is held against it. The least has the next turn.</summary>
        public double Debt { get; set; }

        public double RecentGain { get; set; }

        public double RecentEffort { get; set; }

        public double Rate => RecentGain > 0 ? RecentGain / RecentEffort : 0;
    }
}
