using Concave.Engines.Lagrangian;
using Concave.Functions;

namespace Concave.Engines.Flows;

/// <summary>
/// Prices flow conservation. Each commodity is then paid the rise of its multipliers from origin to destination, and
/// each edge on its own picks a piece and carries the commodities whose rise across it exceeds that piece's slope. An
/// origin uses an edge in one direction only, since its paths form a tree; without that rule the bound is far weaker.
/// </summary>
internal sealed class FlowRelaxation : IRelaxation<Choice[]>
{
    // Edges are shared out in batches of about this many multipliers.
    private const int BatchSize = 1 << 15;

    // While ascending, the edges' best pieces may together be missed by this share of the gap.
    private const double Sloppiness = 0.2;

    // How much more a split on an edge's load tends to gain than one on its use, for the same fault.
    private const double LoadPreference = 1.5;

    private readonly Network _network;
    private readonly Secants[] _secants;
    private readonly Designer _designer;
    private readonly Team _team;
    private readonly Potentials _potentials;
    private readonly EdgePricer[] _pricers;
    private readonly (int Piece, double Value, double Floor)[] _priced;
    private readonly double[][] _blockLoads;
    private readonly Usage[] _usage;
    private readonly List<int> _opened = [];
    private Choice[] _box = [];
    private int[] _live = [];
    private double _tolerance;

    public FlowRelaxation(Network network, Secants[] secants, Designer designer, Team team)
    {
        _network = network;
        _secants = secants;
        _designer = designer;
        _team = team;
        _potentials = new(network);
        _pricers = [.. Enumerable.Range(0, team.Size).Select(_ => new EdgePricer(network, _potentials, secants))];
        _blockLoads = [.. Enumerable.Range(0, _potentials.BlockCount).Select(_ => new double[network.EdgeCount])];
        _priced = [.. secants.Select(_ => (-1, 0.0, 0.0))];
        _usage = new Usage[network.EdgeCount];
        Root =
        [
            .. secants.Select(
                (pieces, edge) =>
                    new Choice(
                        0,
                        network.Flow.Edges[edge].Tail == network.Flow.Edges[edge].Head ? -1 : pieces.Slopes.Length - 1,
                        true
                    )
            ),
        ];
        Scales = UnevenScales();
    }

    public Choice[] Root { get; }

    public Effort Effort { get; } = new(RootSteps: 100, NodeSteps: 60, RootProgress: 0.03, NodeProgress: 0.2);

    public float[]? Scales { get; }

    /// <summary>
    /// Multipliers from distances, with each edge priced at its average cost for whichever load gives the best bound.
    /// </summary>
    public float[] Start()
    {
        Enter(Root);
        var paths = new ShortestPaths(_network.Flow);
        var scratch = new float[_potentials.Size];
        var best = Array.Empty<float>();
        var bestValue = double.NegativeInfinity;
        for (var load = _network.Total; ; load /= 3)
        {
            var trial = new float[_potentials.Size];
            paths.Use([.. _network.Costs.Select(cost => cost.At(load) / load)]);
            foreach (var from in _potentials.Commodities.GroupBy(commodity => commodity.Origin))
            {
                paths.Grow(from.Key);
                foreach (var commodity in from)
                {
                    for (var node = 0; node < _network.NodeCount; node++)
                    {
                        trial[_potentials.Index(commodity, node)] = (float)(
                            commodity.Volume * Math.Min(paths.Distance[node], paths.Distance[commodity.Destination])
                        );
                    }
                }
            }

            var value = Evaluate(trial, scratch);
            if (best.Length > 0 && (!(value > bestValue) || load < _network.Least))
            {
                return best;
            }

            best = trial;
            bestValue = value;
        }
    }

    public void Enter(Choice[] box)
    {
        _box = box;
        _live = [.. Enumerable.Range(0, box.Length).Where(edge => box[edge].MayOpen)];
    }

    public double Evaluate(float[] multipliers, float[] subgradient)
    {
        ForLiveEdges(
            (edge, pricer) =>
            {
                pricer.Begin(multipliers, edge, isExact: false);
                _priced[edge] = pricer.Best(_box[edge], _priced[edge].Piece, _tolerance);
            }
        );

        var value = Payment(multipliers);
        _opened.Clear();
        foreach (var edge in _live)
        {
            value += _priced[edge].Value;
            if (_priced[edge].Piece >= 0)
            {
                _opened.Add(edge);
            }
        }

        _team.For(_potentials.BlockCount, (block, _) =>
        {
            _potentials.Clear(subgradient, block);
            foreach (var edge in _opened)
            {
                _blockLoads[block][edge] = _potentials.Send(
                    multipliers,
                    subgradient,
                    block,
                    _network.Flow.Edges[edge],
                    _secants[edge].Slopes[_priced[edge].Piece]
                );
            }
        });
        foreach (ref var commodity in _potentials.Commodities.AsSpan())
        {
            subgradient[_potentials.Index(commodity, commodity.Destination)]++;
            subgradient[_potentials.Index(commodity, commodity.Origin)]--;
        }

        return value;
    }

    public void Average(double share)
    {
        if (share == 1)
        {
            Array.Clear(_usage);
        }

        foreach (var edge in _live)
        {
            var piece = _priced[edge].Piece;
            var load = 0.0;
            for (var block = 0; block < _blockLoads.Length && piece >= 0; block++)
            {
                load += _blockLoads[block][edge];
            }

            _usage[edge] = _usage[edge]
                .Blend(
                    piece < 0
                        ? default
                        : new(1, load, _secants[edge].Intercepts[piece] + (_secants[edge].Slopes[piece] * load)),
                    share
                );
        }
    }

    public double Tighten(float[] multipliers, double cutoff)
    {
        var floors = new double[_box.Length];
        ForLiveEdges(
            (edge, pricer) =>
            {
                pricer.Begin(multipliers, edge, isExact: true);
                floors[edge] = pricer.Best(_box[edge], _priced[edge].Piece, _tolerance / 10).Floor;
            }
        );
        var bound = Payment(multipliers) + floors.Sum();
        if (bound >= cutoff)
        {
            return bound;
        }

        ForLiveEdges(
            (edge, pricer) =>
            {
                pricer.Begin(multipliers, edge, isExact: true);
                _box[edge] = pricer.Narrow(_box[edge], floors[edge] + (cutoff - bound));
                _usage[edge] = _box[edge].MayOpen ? _usage[edge] : default;
            }
        );
        if (_box.Any(choice => choice is { MayOpen: false, MayClose: false }))
        {
            return double.PositiveInfinity;
        }

        Enter(_box);
        _tolerance = Sloppiness * (cutoff - bound) / (_opened.Count + 1);
        return _live.Any(IsUndecided) ? bound : SolveOutright();
    }

    public Action<Interval[]> Core()
    {
        Choice[] box = [.. _box];
        return bounds =>
        {
            foreach (var edge in Enumerable.Range(0, box.Length).Where(edge => !box[edge].MayOpen))
            {
                bounds[_network.Flow.Loads.Start + edge] = Interval.Point(0);
            }
        };
    }

    public void Seek(bool isRoot) =>
        _designer.Improve(
            _usage,
            _box,
            (long)(_pricers.Sum(pricer => pricer.Passes) * ((_potentials.Size / _network.NodeCount / 8.0) + 10))
        );

    /// <summary>
    /// Splits the edge whose average cost most understates the cost of its average load: on use, or on the load.
    /// </summary>
    public (Choice[] Near, Choice[] Far)? Split(float[] multipliers)
    {
        var best = (Edge: -1, Near: default(Choice), Far: default(Choice));
        var most = double.NegativeInfinity;
        foreach (var edge in _live.Where(IsUndecided))
        {
            var choice = _box[edge];
            var (share, load, paid) = _usage[edge];
            var cost = _network.Costs[edge];
            var whenUsed = share > 0 ? load / share : 0;
            if (choice.MayClose)
            {
                var used = choice with { MayClose = false };
                var unused = new Choice(0, -1, true);
                Consider(
                    share
                        * (1 - share)
                        * _secants[edge].Intercepts[_secants[edge].At(whenUsed, choice.First, choice.Last)],
                    share > 0.5 ? used : unused,
                    share > 0.5 ? unused : used
                );
            }

            if (choice.First < choice.Last)
            {
                var piece = _secants[edge].At(whenUsed, choice.First, choice.Last - 1);
                Consider(
                    LoadPreference * ((share * cost.At(whenUsed)) - paid),
                    choice with
                    {
                        Last = piece,
                    },
                    new(piece + 1, choice.Last, false)
                );
            }

            void Consider(double score, Choice near, Choice far)
            {
                if (score > most)
                {
                    best = (edge, near, far);
                    most = score;
                }
            }
        }

        if (best.Edge < 0)
        {
            return null;
        }

        (Choice[] Near, Choice[] Far) halves = ([.. _box], [.. _box]);
        halves.Near[best.Edge] = best.Near;
        halves.Far[best.Edge] = best.Far;
        return halves;
    }

    // An edge with nothing to pay for opening is as good as open.
    private bool IsUndecided(int edge) =>
        _box[edge].First < _box[edge].Last || (_box[edge].MayClose && _secants[edge].Intercepts[_box[edge].First] > 0);

    /// <summary>With one piece on each edge, every commodity takes its shortest path.</summary>
    private double SolveOutright()
    {
        double[] lengths =
        [
            .. _box.Select(
                (choice, edge) => choice.MayOpen ? _secants[edge].Slopes[choice.First] : double.PositiveInfinity
            ),
        ];
        return _network.Offset
            + _live.Sum(edge => _secants[edge].Intercepts[_box[edge].First])
            + _designer.Try(lengths);
    }

    private double Payment(float[] multipliers)
    {
        var payment = _network.Offset;
        foreach (ref var commodity in _potentials.Commodities.AsSpan())
        {
            payment +=
                (double)multipliers[_potentials.Index(commodity, commodity.Destination)]
                - multipliers[_potentials.Index(commodity, commodity.Origin)];
        }

        return payment;
    }

    private void ForLiveEdges(Action<int, EdgePricer> work)
    {
        var live = _live;
        var batch = Math.Max(1, BatchSize / (64 + (_potentials.Size / _network.NodeCount)));
        _team.For((live.Length + batch - 1) / batch, (number, member) =>
        {
            foreach (var edge in live.AsSpan(number * batch, Math.Min(batch, live.Length - (number * batch))))
            {
                work(edge, _pricers[member]);
            }
        });
    }

    // A large commodity's multipliers are larger, and must move faster.
    private float[]? UnevenScales()
    {
        if (_potentials.Commodities.All(commodity => commodity.Volume == _potentials.Commodities[0].Volume))
        {
            return null;
        }

        var scales = new float[_potentials.Size];
        foreach (var commodity in _potentials.Commodities)
        {
            var scale = (float)(commodity.Volume / _network.Total);
            for (var node = 0; node < _network.NodeCount; node++)
            {
                scales[_potentials.Index(commodity, node)] = scale;
            }
        }

        return scales;
    }
}

/// <summary>
/// How an edge was used, on average over the relaxation's solutions: how often, with what load, and at what cost.
/// </summary>
internal readonly record struct Usage(double Share, double Load, double Paid)
{
    public Usage Blend(Usage next, double share) =>
        Share + next.Share < 1e-9
            ? default
            : new(
                double.Lerp(Share, next.Share, share),
                double.Lerp(Load, next.Load, share),
                double.Lerp(Paid, next.Paid, share)
            );
}
