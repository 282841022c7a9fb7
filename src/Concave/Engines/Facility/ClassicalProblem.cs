using Concave.Functions.Approximation;

namespace Concave.Engines.Facility;

/// <summary>
/// Section 6 of Magnanti and Stratila (2012): each tangent of a site's cost becomes a facility of its own, whose
/// opening is the tangent's intercept, and whose connections each cost its slope more for each unit. That keeps a
/// metric a metric.
/// </summary>
internal sealed class ClassicalProblem
{
    /// <summary>The tangents are within this share of the costs.</summary>
    public const double Epsilon = 0.01;

    // The linear program has a variable and a row for each.
    private const int MostConnections = 400_000;

    private readonly Layout _layout;
    private readonly List<(int Site, double Opening, double Slope)> _facilities = [];
    private readonly int[][] _lanes;

    public ClassicalProblem(Layout layout)
    {
        _layout = layout;
        Demands = new double[layout.CustomerCount];
        for (var site = 0; site < layout.Sites.Length; site++)
        {
            var place = layout.Sites[site];
            var weights = layout.Weights[layout.Starts[site]..layout.Starts[site + 1]];
            var pieces =
                place.Running is { } running && weights.Any(weight => weight > 0)
                    ? FewestPieces
                        .Tangents(
                            running.Curve,
                            new(Math.Min(running.Most, weights.Where(weight => weight > 0).Min()), running.Most),
                            Epsilon
                        )
                        .Pieces
                    : [default];
            _facilities.AddRange(
                weights.Length == 0
                    ? []
                    : pieces.Select(piece => (site, place.Opening - place.Included + piece.Intercept, piece.Slope))
            );
        }

        if ((long)Count * layout.CustomerCount > MostConnections)
        {
            throw new ModelException(
                $"Byrka's algorithm needs a linear program over {Count} facilities and {layout.CustomerCount} "
                    + $"customers, and takes at most {MostConnections} pairs. "
                    + "Leave the engine at auto, which is faster and proves a gap."
            );
        }

        _lanes = [.. layout.Sites.Select(_ => Enumerable.Repeat(-1, layout.CustomerCount).ToArray())];
        for (var lane = 0; lane < layout.LaneCount; lane++)
        {
            ref var known = ref _lanes[layout.SiteOf(lane)][layout.Customers[lane]];
            known = known < 0 || layout.Costs[lane] < layout.Costs[known] ? lane : known;
            Demands[layout.Customers[lane]] = Math.Max(Demands[layout.Customers[lane]], layout.Weights[lane]);
        }

        Demands.AsSpan().Replace(0, 1);
        Distances =
        [
            .. _facilities.Select(facility =>
                _lanes[facility.Site]
                    .Select(
                        (lane, customer) =>
                            lane < 0
                                ? double.PositiveInfinity
                                : (layout.Costs[lane] + (facility.Slope * layout.Weights[lane])) / Demands[customer]
                    )
                    .ToArray()
            ),
        ];
    }

    public int Count => _facilities.Count;

    public double[] Demands { get; }

    /// <summary>From each facility to each customer, for a unit of demand; infinite where there is no lane.</summary>
    public double[][] Distances { get; }

    public double Opening(int facility) => _facilities[facility].Opening;

    /// <summary>
    /// The problem's variable for each customer's lane to its nearest open facility; null if one has none.
    /// </summary>
    public IEnumerable<int>? Connect(IReadOnlyCollection<int> open)
    {
        var lanes =
            open.Count == 0
                ? [-1]
                : Demands
                    .Select(
                        (_, customer) =>
                            _lanes[_facilities[open.MinBy(facility => Distances[facility][customer])].Site][customer]
                    )
                    .ToList();
        return lanes.Contains(-1) ? null : lanes.Select(lane => _layout.Variables[lane]);
    }

    /// <summary>A clause that says why the approximation factor does not apply, or null where it does.</summary>
    public string? FindBreach()
    {
        var sites = _facilities.Select(facility => facility.Site).Distinct().Select(site => _lanes[site]).ToList();
        if (sites.Exists(lanes => lanes.Contains(-1)) || sites.Count * Demands.Length != _layout.LaneCount)
        {
            return "not every site has just one lane to every customer";
        }

        if (_layout.Offset < 0 || Array.Exists(_layout.Costs, cost => cost < 0))
        {
            return "some costs are negative";
        }

        if (
            Enumerable
                .Range(0, _layout.LaneCount)
                .Any(lane =>
                    _layout.Sites[_layout.SiteOf(lane)].Running is not null
                    && Math.Abs(_layout.Weights[lane] / Demands[_layout.Customers[lane]] - 1) > 1e-9
                )
        )
        {
            return "a customer weighs differently at different sites";
        }

        // No lane may be longer than the way round by another site and another customer.
        var units = sites.ConvertAll(lanes =>
            lanes.Select((lane, customer) => _layout.Costs[lane] / Demands[customer]).ToArray()
        );
        var excess = (
            from a in units
            from b in units
            select a.Zip(b, (x, y) => x - y).Max() - a.Zip(b, (x, y) => x + y).Min()
        ).Max();
        return excess > 1e-12 * units.Max(unit => unit.Max())
            ? $"the lanes' costs for a unit break the triangle inequality, by up to {Functions.Numbers.Show(excess)}"
            : null;
    }
}
