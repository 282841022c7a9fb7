using Concave.Searching;

namespace Concave.Engines.Lagrangian;

/// <summary>
/// Best-first search over boxes, each bounded by an ascent from its parent's multipliers. The open boxes cover every
/// plan below the cutoff, so the least of their bounds is a bound. Nothing here depends on the clock, so runs repeat
/// exactly.
/// </summary>
/// <param name="relaxation">What bounds a box.</param>
/// <param name="ascentOfSize">Gives the ascent, for a number of multipliers.</param>
/// <param name="search">Where plans and bounds go. It must hold a plan already.</param>
/// <param name="grain">A number of which the cost of every plan is a multiple, or zero.</param>
internal sealed class BranchAndBound<TBox>(
    IBranchable<TBox> relaxation,
    Func<int, IAscent> ascentOfSize,
    Search search,
    double grain = 0
)
{
    // Once this many multipliers are stored, a box starts from an ancestor's.
    private const long MostStored = 60_000_000;

    // The root goes on until this many rounds in a row have made little progress.
    private const int RootStalls = 5;

    private readonly PriorityQueue<(TBox Box, float[] Multipliers), (double Bound, long Order)> _open = new();
    private double _unsplit = double.PositiveInfinity;
    private long _created;

    /// <summary>A search that ascends by the volume algorithm.</summary>
    public BranchAndBound(IRelaxation<TBox> relaxation, Search search, Team team, double grain = 0)
        : this(relaxation, size => new VolumeAscent<TBox>(relaxation, size, team, search.Stop), search, grain) { }

    /// <summary>
    /// Where costs are multiples of the grain, a bound above the next lower multiple proves the plan best.
    /// </summary>
    private double Cutoff => grain > 0 ? Math.Min(search.Cutoff, search.Cost - (0.999 * grain)) : search.Cutoff;

    private double Waiting =>
        Math.Min(_unsplit, _open.TryPeek(out _, out var least) ? least.Bound : double.PositiveInfinity);

    /// <summary>Searches until the gap is met, or no box is left.</summary>
    /// <param name="root">The box that holds every plan.</param>
    /// <param name="start">Its first multipliers.</param>
    public void Run(TBox root, float[] start)
    {
        var ascent = ascentOfSize(start.Length);
        _open.Enqueue((root, start), (double.NegativeInfinity, _created++));
        for (var visited = 0L; _open.TryDequeue(out var node, out var rank) && rank.Bound < Cutoff; visited++)
        {
            search.Stop.ThrowIfCancellationRequested();
            relaxation.Enter(node.Box);
            ascent.Start(node.Multipliers);
            var bound = Bound(ascent, rank.Bound, isRoot: visited == 0);
            if (bound < Cutoff)
            {
                Branch(ascent.Best, node.Multipliers, bound);
            }

            Offer(Waiting);
        }

        Offer(Waiting);
    }

    private double Bound(IAscent ascent, double bound, bool isRoot)
    {
        var effort = relaxation.Effort;
        for (var stalls = 0; ; )
        {
            // The target lies a little beyond the cutoff, or steps would shrink to nothing just short of it.
            var before = ascent.Value;
            var cutoff = Cutoff;
            var margin = 1e-7 * Math.Abs(cutoff);
            ascent.Climb(
                isRoot ? effort.RootSteps : effort.NodeSteps,
                Math.Max(search.Cost, cutoff + (0.1 * (cutoff - before))) + (10 * margin),
                cutoff + margin
            );
            if (ascent.Value < cutoff)
            {
                relaxation.Seek(isRoot);
            }

            bound = Math.Max(bound, relaxation.Tighten(ascent.Best, Cutoff));
            Offer(Math.Min(bound, Waiting));
            if (bound >= Cutoff)
            {
                return bound;
            }

            if (isRoot)
            {
                search.NarrowToCore = relaxation.Core();
            }

            ascent.Refresh();
            var wanted = (isRoot ? effort.RootProgress : effort.NodeProgress) * Math.Abs(Cutoff - before);
            var hasProgressed = ascent.Value - before > wanted || Cutoff != cutoff;
            stalls = hasProgressed ? 0 : stalls + 1;
            if (stalls >= (isRoot ? RootStalls : 1))
            {
                return bound;
            }
        }
    }

    private void Branch(float[] multipliers, float[] inherited, double bound)
    {
        if (relaxation.Split(multipliers) is not var (near, far))
        {
            _unsplit = Math.Min(_unsplit, bound);
            return;
        }

        var start = (long)_open.Count * multipliers.Length < MostStored ? [.. multipliers] : inherited;
        _open.Enqueue((near, start), (bound, _created++));
        _open.Enqueue((far, start), (bound, _created++));
    }

    // What was removed from a box costs at least the cutoff, so no bound may pass it unless the grain does.
    private void Offer(double bound)
    {
        if (bound >= Cutoff)
        {
            bound = double.PositiveInfinity;
        }
        else if (grain > 0)
        {
            bound = Math.Max(bound, grain * Math.Ceiling((bound / grain) - 1e-3));
        }

        search.OfferBound(bound);
    }
}
