using Concave.Engines.Lagrangian;
using Concave.Functions;
using Concave.Problems;

namespace Concave.Engines.Sites.Reading;

/// <summary>Writes the rows that are no customer's and no site's over lanes, switches and extra variables.</summary>
internal sealed class SideRows
{
    // An endless variable keeps this share of its cost at any price, which single precision cannot round away.
    private const double PriceMargin = 1e-6;

    private readonly Problem _problem;
    private readonly Customers _customers;
    private readonly Site[] _sites;
    private readonly int[] _lanes;
    private readonly int[] _itemOf;

    public SideRows(Problem problem, Customers customers, Site[] sites, int[] lanes)
    {
        _problem = problem;
        _customers = customers;
        _sites = sites;
        _lanes = lanes;
        int[] switches = [.. sites.Select(site => site.Switch)];
        Extras =
        [
            .. Enumerable
                .Range(0, problem.VariableCount)
                .Where(variable => !customers.IsLane(variable))
                .Except(switches),
        ];
        _itemOf = new int[problem.VariableCount];
        foreach (var (item, variable) in lanes.Concat(switches).Concat(Extras).Index().Where(item => item.Item >= 0))
        {
            _itemOf[variable] = item;
        }
    }

    public int[] Extras { get; }

    public SparseRows Rows { get; } = new();

    public List<Interval> Ranges { get; } = [];

    public List<Interval> PriceRanges { get; } = [];

    public SiteLimit? Limit { get; private set; }

    /// <summary>A positive price is paid for a row's low end, and a negative one for its high end.</summary>
    public static Interval PricesFor(Interval range) =>
        new(
            double.IsFinite(range.High) ? double.NegativeInfinity : 0,
            double.IsFinite(range.Low) ? double.PositiveInfinity : 0
        );

    /// <summary>Returns a clause that names a variable in the way, or null.</summary>
    public string? Read(int[] rows)
    {
        foreach (var row in rows)
        {
            if (Limit is null && LimitIn(row) is { } limit)
            {
                Limit = limit;
                continue;
            }

            Add([.. _problem.Rows.Entries(row)], _problem.RowRanges[row]);
        }

        foreach (
            var lane in _lanes.Where(lane =>
                _problem.Bounds[lane].Low > 0 && _customers.Of[lane] < _customers.Demanding
            )
        )
        {
            Add([(lane, 1)], _problem.Bounds[lane] with { High = double.PositiveInfinity });
        }

        var columns = Rows.Transpose(_lanes.Length + _sites.Length + Extras.Length);
        var loose = Extras.Where(variable => !Tether(variable, columns));
        return loose
            .Select(variable => $"{_problem.VariableNames[variable]} is not a lane, and needs bounds")
            .FirstOrDefault();
    }

    private void Add(List<(int Variable, double Coefficient)> entries, Interval range)
    {
        double UnitOf(int variable) => _customers.IsLane(variable) ? _customers.Full[variable] : 1;
        var items = new SortedList<int, double>(
            entries.ToDictionary(entry => _itemOf[entry.Variable], entry => entry.Coefficient * UnitOf(entry.Variable))
        );
        if (SiteHeldBy(entries, range) is { } site)
        {
            // The limit is only there while the site is open, which keeps a site that is open in part from using it
            // all.
            var limit = double.IsFinite(range.High) ? range.High : range.Low;
            items.Add(_lanes.Length + site, -limit);
            range -= Interval.Point(limit);
        }

        Rows.Add([.. items.Keys], [.. items.Values]);
        Ranges.Add(range);
        PriceRanges.Add(PricesFor(range));
    }

    /// <summary>The site whose lanes alone a row limits, if any other variable in it can only ease that.</summary>
    private int? SiteHeldBy(List<(int Variable, double Coefficient)> entries, Interval range)
    {
        var side = range switch
        {
            { Low: double.NegativeInfinity, High: > 0 and < double.PositiveInfinity } => 1,
            { Low: < 0 and > double.NegativeInfinity, High: double.PositiveInfinity } => -1,
            _ => 0,
        };
        var lanes = entries
            .Where(entry => _customers.IsLane(entry.Variable))
            .Select(entry => _itemOf[entry.Variable])
            .ToList();
        if (side == 0 || lanes.Count == 0)
        {
            return null;
        }

        var site = Array.FindIndex(_sites, site => site.End > lanes[0]);
        var isOnSite = lanes.TrueForAll(lane => lane >= _sites[site].Start && lane < _sites[site].End);
        var othersEase = entries
            .Where(entry => !_customers.IsLane(entry.Variable))
            .All(entry =>
                (side * entry.Coefficient * _problem.Bounds[entry.Variable]).High <= 0
                && entry.Variable != _sites[site].Switch
            );
        return isOnSite && othersEase ? site : null;
    }

    private SiteLimit? LimitIn(int row)
    {
        var variables = _problem.Rows.Variables(row);
        var coefficients = _problem.Rows.Coefficients(row);
        var sign = coefficients is [< 0, ..] ? -1 : 1;
        var weights = new double[_sites.Length];
        for (var k = 0; k < variables.Length; k++)
        {
            var site = _itemOf[variables[k]] - _lanes.Length;
            if (site < 0 || site >= _sites.Length || sign * coefficients[k] < 0)
            {
                return null;
            }

            weights[site] = sign * coefficients[k];
        }

        // A row on a few sites is as well priced.
        return 2 * variables.Length > _sites.Length
            ? new(weights, Grain.Inward(sign * _problem.RowRanges[row], weights))
            : null;
    }

    /// <summary>Keeps the prices from making an endless variable pay. False if no limit on one price can.</summary>
    private bool Tether(int variable, SparseRows columns)
    {
        var bounds = _problem.Bounds[variable];
        var cost = _problem.UnitCosts[variable] * (1 - PriceMargin);
        if (bounds.IsFinite || !double.IsFinite(bounds.Low) || cost < 0)
        {
            return bounds.IsFinite;
        }

        // Its cost is shared out among the rows whose prices could lower it.
        var entries = columns.Entries(_itemOf[variable]);
        var pulling = entries.Where(entry => (entry.Coefficient * PricesFor(Ranges[entry.Variable])).High > 0).ToList();
        foreach (var (row, coefficient) in pulling)
        {
            var allowed = 1 / coefficient * new Interval(double.NegativeInfinity, cost / pulling.Count);
            PriceRanges[row] = PriceRanges[row].Intersect(allowed);
        }

        return true;
    }
}
