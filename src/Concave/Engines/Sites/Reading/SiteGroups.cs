using Concave.Functions;
using Concave.Numerics;
using Concave.Problems;
using Concave.Structures;

namespace Concave.Engines.Sites.Reading;

/// <summary>
/// Sorts lanes into sites, and rows into those on one site and the rest. Lanes are of one site if a cost, a switch or,
/// failing those, a capacity covers them together. All other lanes share one last site, which is free.
/// </summary>
internal sealed class SiteGroups
{
    private readonly Structure _structure;
    private readonly Problem _problem;
    private readonly Customers _customers;
    private readonly DisjointSets _groups;
    private readonly bool[] _isPlaced;
    private readonly SiteDraft?[] _siteOf;

    public SiteGroups(Structure structure, Customers customers)
    {
        _structure = structure;
        _problem = structure.Problem;
        _customers = customers;
        _groups = new(_problem.VariableCount);
        _isPlaced = new bool[_problem.VariableCount];
        _siteOf = new SiteDraft?[_problem.VariableCount];
        var switched = SwitchedLanes();
        JoinLanes(switched);
        MakeSites();
        foreach (var (variable, lanes) in switched)
        {
            // A switch opens a site only if it covers all of it. Any other is an extra variable, in side rows.
            if (_siteOf[lanes[0]] is { Switch: < 0 } site && site.Lanes.Count == lanes.Length)
            {
                site.Switch = variable;
            }
        }

        Array.ForEach(structure.Bundles, term => _siteOf[_problem.Arguments.Variables(term)[0]]!.Terms.Add(term));
        foreach (var row in Enumerable.Range(0, _problem.Rows.Count).Where(row => !customers.Rows.Contains(row)))
        {
            Place(row);
        }
    }

    public List<SiteDraft> Sites { get; } = [];

    public List<int> SideRows { get; } = [];

    private List<(int Switch, int[] Lanes)> SwitchedLanes() =>
        [
            .. from link in _structure.Links
            let amounts = _problem
                .Rows.Variables(link.Row)
                .ToArray()
                .Where(variable => variable != link.Switch)
                .ToArray()
            where !_customers.IsLane(link.Switch) && amounts.All(_customers.IsLane)
            group amounts by link.Switch into links
            select (links.Key, links.SelectMany(amounts => amounts).Distinct().ToArray()),
        ];

    private void JoinLanes(List<(int Switch, int[] Lanes)> switched)
    {
        foreach (var term in _structure.Bundles)
        {
            Join(_problem.Arguments.Variables(term));
        }

        switched.ForEach(covered => Join(covered.Lanes));
        foreach (
            var row in Enumerable.Range(0, _problem.Rows.Count).Where(row => _structure.Kinds[row] == RowKind.Limit)
        )
        {
            var variables = _problem.Rows.Variables(row).ToArray();
            if (variables.Length > 1 && variables.All(variable => _customers.IsLane(variable) && !_isPlaced[variable]))
            {
                Join(variables);
            }
        }
    }

    private void Join(ReadOnlySpan<int> lanes)
    {
        _groups.Join(lanes);
        foreach (var lane in lanes)
        {
            _isPlaced[lane] = true;
        }
    }

    private void MakeSites()
    {
        var free = new SiteDraft();
        for (var variable = 0; variable < _problem.VariableCount; variable++)
        {
            if (!_customers.IsLane(variable))
            {
                continue;
            }

            var site = _isPlaced[variable] ? _siteOf[_groups.Leader(variable)] ??= NewSite() : free;
            site.Lanes.Add(variable);
            _siteOf[variable] = site;
        }

        Sites.AddRange(free.Lanes.Count > 0 ? [free] : []);
    }

    private SiteDraft NewSite()
    {
        Sites.Add(new());
        return Sites[^1];
    }

    private void Place(int row)
    {
        var variables = _problem.Rows.Variables(row);
        var first = 0;
        while (first < variables.Length && !_customers.IsLane(variables[first]))
        {
            first++;
        }

        if (first < variables.Length && _siteOf[variables[first]] is { } site && ReadOn(site, row, first) is { } read)
        {
            site.Rows.Add(read);
        }
        else
        {
            SideRows.Add(row);
        }
    }

    /// <summary>Null unless the row is on a site's lanes, all one way, and at most its switch and constants.</summary>
    private SiteRow? ReadOn(SiteDraft site, int row, int firstLane)
    {
        var variables = _problem.Rows.Variables(row);
        var coefficients = _problem.Rows.Coefficients(row);
        var sign = Math.Sign(coefficients[firstLane]);
        var range = sign * _problem.RowRanges[row];
        List<int> lanes = [];
        List<double> weights = [];
        var perSwitch = 0.0;
        for (var k = 0; k < variables.Length; k++)
        {
            var variable = variables[k];
            var weight = sign * coefficients[k];
            if (_siteOf[variable] == site && weight > 0)
            {
                lanes.Add(variable);
                weights.Add(weight);
            }
            else if (variable == site.Switch)
            {
                perSwitch = weight;
            }
            else if (!_customers.IsLane(variable) && _problem.Bounds[variable].IsPoint)
            {
                range = Outward.Sum(range, Outward.Times(-weight, _problem.Bounds[variable]));
            }
            else
            {
                return null;
            }
        }

        return new(row, new([.. lanes], [.. weights]), perSwitch, range);
    }
}
