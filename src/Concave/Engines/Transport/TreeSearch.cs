using System.Runtime.CompilerServices;

namespace Concave.Engines.Transport;

/// <summary>
/// Tabu search over vertices. With a hub that feeds each plant and drains each market, a plan is a circulation, and at
/// a vertex the arcs that are not at a limit lie in a spanning tree. Any other arc closes a circle; the cost is
/// concave, so the best move round it is the longest. Each step takes the best such move that does not undo a recent
/// one. Only the lanes that the caller thinks promising are tried, which on a large problem are few.
/// </summary>
internal sealed class TreeSearch
{
    private readonly (int From, int To, int Least, int Most, double[]? Costs)[] _arcs;
    private readonly int _hub,
        _laneCount;
    private readonly Random _random;
    private readonly CancellationToken _stop;
    private readonly int[] _amounts,
        _barredUntil,
        _parent,
        _parentArc,
        _depth;
    private readonly int[] _waiting;
    private readonly List<int>[] _around;
    private readonly bool[] _inTree;
    private readonly (int Arc, int Sign)[] _circle;

    public TreeSearch(Shipping shipping, Random random, CancellationToken stop)
    {
        _hub = shipping.Depots.Length;
        _laneCount = shipping.Lanes.Length;
        _random = random;
        _stop = stop;
        _arcs =
        [
            .. shipping.Lanes.Select(lane => (lane.Source, lane.Sink, lane.Least, lane.Most, (double[]?)lane.Costs)),
            .. shipping.Depots.Select(
                (depot, node) =>
                    (
                        depot.IsSource ? _hub : node,
                        depot.IsSource ? node : _hub,
                        depot.Least,
                        depot.Most,
                        (double[]?)null
                    )
            ),
        ];
        _amounts = new int[_arcs.Length];
        _barredUntil = new int[_arcs.Length];
        _inTree = new bool[_arcs.Length];
        _parent = new int[_hub + 1];
        _parentArc = new int[_hub + 1];
        _depth = new int[_hub + 1];
        _waiting = new int[_hub + 1];
        _around = [.. Enumerable.Range(0, _hub + 1).Select(_ => new List<int>())];
        _circle = new (int, int)[_hub + 2];
    }

    /// <summary>The arcs looked at so far: a measure of effort that repeats exactly.</summary>
    public long Work { get; private set; }

    /// <summary>The best plan met on a walk from a feasible one, and its cost.</summary>
    /// <param name="start">The plan to begin from.</param>
    /// <param name="isPromising">For each lane, whether it may come into use.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int[] Amounts, double Cost) Run(int[] start, bool[] isPromising)
    {
        var arcs = Enumerable
            .Range(0, _arcs.Length)
            .Where(arc => arc >= _laneCount || isPromising[arc] || start[arc] > _arcs[arc].Least)
            .ToArray();
        Plant(start, arcs);
        var cost = start.Select((amount, lane) => _arcs[lane].Costs![amount]).Sum();
        var best = (Amounts: start, Cost: cost);
        var patience = _hub;
        for (int step = 1, lastGain = 0; step - lastGain <= patience && !_stop.IsCancellationRequested; step++)
        {
            var entering = -1;
            var change = double.PositiveInfinity;
            foreach (var arc in arcs)
            {
                if (_inTree[arc] || _arcs[arc].Least >= _arcs[arc].Most)
                {
                    continue;
                }

                var (_, amount, own) = Move(arc);
                var isTried = amount > 0 || _random.Next(8) == 0;
                if (
                    isTried
                    && own < change
                    && (_barredUntil[arc] < step || cost + own < best.Cost - (1e-9 * Math.Abs(cost)))
                )
                {
                    entering = arc;
                    change = own;
                }
            }

            if (entering >= 0)
            {
                Pivot(entering, step);
                cost += change;
                if (cost < best.Cost - (1e-9 * Math.Abs(cost)))
                {
                    best = (_amounts[.._laneCount], cost);
                    lastGain = step;
                }
            }
        }

        return best;
    }

    private void Plant(int[] start, int[] arcs)
    {
        Array.Clear(_amounts);
        Array.Clear(_barredUntil);
        for (var lane = 0; lane < _laneCount; lane++)
        {
            _amounts[lane] = start[lane];
            _amounts[_laneCount + _arcs[lane].From] += start[lane];
            _amounts[_laneCount + _arcs[lane].To] += start[lane];
        }

        // Arcs that can move both ways must be in the tree; after them, those in use let the most circles move.
        int[] group = [.. Enumerable.Range(0, _hub + 1)];
        int Find(int node) => group[node] == node ? node : group[node] = Find(group[node]);
        int Rank(int arc) =>
            _amounts[arc] switch
            {
                _ when _arcs[arc].Least == _arcs[arc].Most => 3,
                var amount when amount == _arcs[arc].Least => 2,
                var amount when amount == _arcs[arc].Most => 1,
                _ => 0,
            };
        Array.Clear(_inTree);
        Array.ForEach(_around, arcs => arcs.Clear());
        foreach (var arc in arcs.OrderBy(Rank))
        {
            var from = Find(_arcs[arc].From);
            var to = Find(_arcs[arc].To);
            if (from != to)
            {
                Link(arc);
                group[from] = to;
            }
        }

        Hang(_hub, from: -1);
    }

    /// <summary>Hangs a node, and all that lies beyond it in the tree, from an arc. The hub hangs from none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Hang(int top, int from)
    {
        _parentArc[top] = from;
        _waiting[0] = top;
        for (var count = 1; count > 0; )
        {
            var node = _waiting[--count];
            if (node != _hub)
            {
                _parent[node] = Across(_parentArc[node], node);
                _depth[node] = _depth[_parent[node]] + 1;
            }

            foreach (var arc in _around[node])
            {
                if (arc != _parentArc[node])
                {
                    _parentArc[Across(arc, node)] = arc;
                    _waiting[count++] = Across(arc, node);
                }
            }
        }
    }

    private int Across(int arc, int node) => _arcs[arc].From + _arcs[arc].To - node;

    private void Link(int arc)
    {
        _inTree[arc] = true;
        _around[_arcs[arc].From].Add(arc);
        _around[_arcs[arc].To].Add(arc);
    }

    private void Unlink(int arc)
    {
        _inTree[arc] = false;
        _around[_arcs[arc].From].Remove(arc);
        _around[_arcs[arc].To].Remove(arc);
    }

    /// <summary>The circle that an arc closes, how far it can move, and what that changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Length, int Amount, double Change) Move(int entering)
    {
        var sign = _amounts[entering] < _arcs[entering].Most ? 1 : -1;
        var (ahead, behind) =
            sign > 0 ? (_arcs[entering].To, _arcs[entering].From) : (_arcs[entering].From, _arcs[entering].To);
        var length = 1;
        var amount = Room(entering, sign);
        var change = 0.0;
        for (_circle[0] = (entering, sign); ahead != behind; length++)
        {
            ref var node = ref _depth[ahead] >= _depth[behind] ? ref ahead : ref behind;
            var arc = _parentArc[node];
            _circle[length] = (arc, (_arcs[arc].From == node) == (node == ahead) ? 1 : -1);
            amount = Math.Min(amount, Room(arc, _circle[length].Sign));
            node = _parent[node];
        }

        Work += length;
        for (var k = 0; k < length && amount > 0; k++)
        {
            var (arc, way) = _circle[k];
            change += _arcs[arc].Costs is { } costs ? costs[_amounts[arc] + (way * amount)] - costs[_amounts[arc]] : 0;
        }

        return (length, amount, change);
    }

    private int Room(int arc, int sign) =>
        sign > 0 ? _arcs[arc].Most - _amounts[arc] : _amounts[arc] - _arcs[arc].Least;

    private void Pivot(int entering, int step)
    {
        var (length, amount, _) = Move(entering);
        var leaving = entering;
        var blocked = 0;
        foreach (var (arc, sign) in _circle.AsSpan(0, length))
        {
            _amounts[arc] += sign * amount;

            // A lane that has been emptied leaves in preference to one that is full, which could still give way.
            if (
                Room(arc, sign) == 0
                && (blocked += sign < 0 ? 100 : 1) > 0
                && _random.Next(blocked) < (sign < 0 ? 100 : 1)
            )
            {
                leaving = arc;
            }
        }

        Link(entering);
        Unlink(leaving);
        _barredUntil[leaving] = step + 3 + _random.Next(Math.Max(4, _hub / 3));
        Hang(_hub, from: -1);
    }
}
