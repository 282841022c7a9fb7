using System.Runtime.CompilerServices;

namespace Concave.Engines.Transport;

/// <summary>
/// Tabu search over vertices. With a hub that feeds each plant and drains each market, a plan is a circulation, and at
/// a vertex the arcs that are not at a limit lie in a spanning tree. Any other arc closes a circle; the cost is
/// concave, so the best move round it is the longest. Each step takes the best such move that does not undo a recent
/// one.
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
        _circle = new (int, int)[_hub + 2];
    }

    /// <summary>The arcs looked at so far: a measure of effort that repeats exactly.</summary>
    public long Work { get; private set; }

    /// <summary>The best plan met on a walk from a feasible one, and its cost.</summary>
    public (int[] Amounts, double Cost) Run(int[] start)
    {
        Plant(start);
        var cost = start.Select((amount, lane) => _arcs[lane].Costs![amount]).Sum();
        var best = (Amounts: start, Cost: cost);
        var patience = 3 * _hub;
        for (int step = 1, lastGain = 0; step - lastGain <= patience && !_stop.IsCancellationRequested; step++)
        {
            var entering = -1;
            var change = double.PositiveInfinity;
            for (var arc = 0; arc < _arcs.Length; arc++)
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

    private void Plant(int[] start)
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
        foreach (var arc in Enumerable.Range(0, _arcs.Length).OrderBy(Rank))
        {
            var from = Find(_arcs[arc].From);
            var to = Find(_arcs[arc].To);
            _inTree[arc] = from != to;
            group[from] = to;
        }

        Hang();
    }

    private void Hang()
    {
        var around = new List<int>[_hub + 1];
        for (var arc = 0; arc < _arcs.Length; arc++)
        {
            if (_inTree[arc])
            {
                (around[_arcs[arc].From] ??= []).Add(arc);
                (around[_arcs[arc].To] ??= []).Add(arc);
            }
        }

        _parentArc[_hub] = -1;
        for (var queue = new Queue<int>([_hub]); queue.TryDequeue(out var node); )
        {
            foreach (var arc in around[node])
            {
                if (arc != _parentArc[node])
                {
                    var child = _arcs[arc].From + _arcs[arc].To - node;
                    _parent[child] = node;
                    _parentArc[child] = arc;
                    _depth[child] = _depth[node] + 1;
                    queue.Enqueue(child);
                }
            }
        }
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

        _inTree[entering] = true;
        _inTree[leaving] = false;
        _barredUntil[leaving] = step + 3 + _random.Next(Math.Max(4, _hub / 3));
        Hang();
    }
}
