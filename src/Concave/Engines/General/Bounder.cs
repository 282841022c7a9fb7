using Concave.Engines.General.Plans;
using Concave.Engines.Ranges;
using Concave.Functions;
using Concave.Numerics;
using Concave.Searching;

namespace Concave.Engines.General;

/// <summary>
/// Bounds a box by rounds of cuts, looking for plans on the way, and keeps the root: a box that holds every plan below
/// the cutoff. A part of the root whose own bound reaches the cutoff is shaved off. That lifts the secants, so more can
/// go.
/// </summary>
internal sealed class Bounder(Region region, Search search, Relaxation relaxation, IPlanFinder finder)
{
    // Cutting ends after so many rounds, or so many in a row that each close less than a share of the gap.
    private static readonly (int Rounds, int Stalls, double Share) RootEffort = (400, 4, 0.01),
        NodeEffort = (12, 1, 0.25);

    // A box with nothing to branch on is given up after so many rounds of cuts.
    private const int MostSharpenings = 1000;

    // Shaving goes on while a pass closes this share of the gap.
    private const double WorthShaving = 0.1;

    private readonly Propagation _propagation = new(region.Polytope);

    // The terms that the root has ever understated. Narrowing the others would not raise its bound.
    private readonly HashSet<int> _understated = [];
    private double _rootBound = double.NegativeInfinity;
    private long _boxes;

    public Interval[] Root { get; } = relaxation.RootBox();

    /// <summary>Returns the root's bound.</summary>
    public double TightenRoot()
    {
        while (true)
        {
            var before = _rootBound;
            (_rootBound, var solved) = Bound(Root, region.Terms.Select(term => term.Column), _rootBound);
            if (!solved || _rootBound >= search.Cutoff)
            {
                return _rootBound;
            }

            double[] point = [.. relaxation.Values];
            finder.StartFrom(point);
            finder.KeepUpWith(relaxation);
            if (search.Plan is null || _rootBound - before < WorthShaving * (search.Cutoff - before))
            {
                return _rootBound;
            }

            for (var k = 0; k < region.Terms.Length; k++)
            {
                if (_understated.Contains(k))
                {
                    Shave(k, point[region.Terms[k].Column]);
                }
            }
        }
    }

    /// <summary>
    /// A bound on a box, which is narrowed on the way, and whether the relaxation now holds a solution in it.
    /// </summary>
    public (double Bound, bool Solved) Bound(Interval[] box, IEnumerable<int> changed, double bound)
    {
        var isRoot = box == Root;
        var effort = isRoot ? RootEffort : NodeEffort;
        var stalls = 0;
        var last = double.NegativeInfinity;
        for (var round = 0; ; round++)
        {
            var status = Solve(box, changed);
            if (status != LinearStatus.Optimal)
            {
                return (status == LinearStatus.Infeasible ? double.PositiveInfinity : bound, false);
            }

            var rise = relaxation.Bound - last;
            bound = Math.Max(bound, relaxation.Bound);
            last = relaxation.Bound;
            if (isRoot)
            {
                search.OfferBound(bound);
                _understated.UnionWith(
                    Enumerable
                        .Range(0, region.Terms.Length)
                        .Where(k => relaxation.Shortfall(k) > 1e-6 * region.Polytope.Units.Cost)
                );
            }

            if (bound < search.Cutoff)
            {
                search.OfferPlan(relaxation.Values);
                var isPolishDue = isRoot ? int.IsPow2(round + 1) : round == 0 && _boxes++ % 16 == 0;
                if (isPolishDue)
                {
                    finder.StartFrom(relaxation.Values);
                }

                finder.KeepUpWith(relaxation);
            }

            // Progress is judged against the gap, but a poor plan must not make real progress look slight.
            var room = Math.Min(search.Cutoff - bound, 1e-2 * (Math.Abs(bound) + region.Polytope.Units.Cost));
            stalls = rise < room * effort.Share ? stalls + 1 : 0;
            if (bound >= search.Cutoff || round >= effort.Rounds || stalls >= effort.Stalls)
            {
                return (bound, true);
            }

            var cut = relaxation.Separate(Root, room * 0.02 / Math.Max(1, region.Terms.Length));
            changed = isRoot ? relaxation.Shrink(search.Cutoff) : [];
            if (!cut && !changed.Any())
            {
                return (bound, true);
            }
        }
    }

    /// <summary>
    /// As <see cref="Bound"/>, for the box just bounded, from a far more accurate solution and with no tolerances.
    /// </summary>
    public (double Bound, bool Solved) Sharpen(double bound)
    {
        for (var round = 0; ; round++)
        {
            var status = relaxation.Sharpen();
            if (status != LinearStatus.Optimal)
            {
                return (status == LinearStatus.Infeasible ? double.PositiveInfinity : bound, false);
            }

            bound = Math.Max(bound, relaxation.Bound);
            search.OfferPlan(relaxation.Values);
            if (bound < search.Cutoff)
            {
                search.OfferPlan(relaxation.Values, isExact: true);
            }

            if (
                bound >= search.Cutoff
                || round == MostSharpenings
                || !relaxation.AddNeededCuts(Branching.Notable(region, search.Cutoff - bound))
            )
            {
                return (bound, true);
            }
        }
    }

    private LinearStatus Solve(Interval[] box, IEnumerable<int> changed)
    {
        search.Checkpoint();
        if (!_propagation.Tighten(box, changed.Where(column => column < region.Polytope.Count)))
        {
            return LinearStatus.Infeasible;
        }

        relaxation.MoveTo(box);
        return relaxation.Solve();
    }

    /// <summary>
    /// Takes off the upper half of what lies above the relaxation's solution, for as long as that can be proven.
    /// </summary>
    private void Shave(int k, double t)
    {
        var term = region.Terms[k];
        var column = region.Terms[k].Column;
        for (
            var step = 0;
            step < 4 && !term.IsGain && Root[column].IsFinite && Root[column].High - t > 1e-2 * term.Typical;
            step++
        )
        {
            Interval[] part = [.. Root];
            var middle = (Root[column].Clamp(t) + Root[column].High) / 2;
            middle = region.Polytope.IsInteger(column) ? Math.Floor(middle) : middle;
            part[column] = Root[column] with { Low = middle };
            var status = Solve(part, [column]);
            if (
                status != LinearStatus.Infeasible
                && (status != LinearStatus.Optimal || relaxation.Bound < search.Cutoff)
            )
            {
                return;
            }

            Root[column] = Root[column] with { High = middle };
        }
    }
}
