using Concave.Engines.Lagrangian;
using Concave.Functions;
using Concave.Numerics;
using Concave.Problems;

namespace Concave.Engines.Facility;

/// <summary>
/// Finds facility location in a simplified problem. Besides the demands, a row must hold in every plan that gives each
/// customer one lane, so leaving it out loses nothing.
/// </summary>
internal sealed class LayoutReader(Problem problem, Demands demands)
{
    private readonly List<(double Opening, LoadCost? Running, int Size)> _sites = [];
    private readonly int[] _siteOf = [.. Enumerable.Repeat(-1, problem.VariableCount)];
    private readonly double[] _weights = new double[problem.VariableCount];
    private readonly double[] _costs = new double[problem.VariableCount];
    private double _offset = problem.Offset;

    /// <summary>A clause that names what keeps the problem from being facility location, or null.</summary>
    public string? FindObstacle() => demands.Obstacle ?? ReadRows() ?? ReadVariables() ?? ReadTerms();

    public Layout Layout()
    {
        // Lanes that no site's cost depends on share one site that is free.
        var starts = new int[_sites.Count + 3];
        var free = _sites.Count;
        int[] lanes = [.. Enumerable.Range(0, problem.VariableCount).Where(demands.IsLane)];
        var hasWeightless = new bool[free + 1];
        foreach (var lane in lanes)
        {
            _siteOf[lane] = _siteOf[lane] < 0 ? free : _siteOf[lane];
            starts[_siteOf[lane] + 2]++;
            hasWeightless[_siteOf[lane]] |= _weights[lane] == 0;
        }

        for (var site = 2; site < starts.Length; site++)
        {
            starts[site] += starts[site - 1];
        }

        var ordered = new int[lanes.Length];
        foreach (var lane in lanes)
        {
            ordered[starts[_siteOf[lane] + 1]++] = lane;
        }

        Site[] sites =
        [
            .. _sites
                .Append((0, null, 0))
                .Select(
                    (site, number) =>
                        site.Running is { } running && !hasWeightless[number]
                            ? new Site(site.Opening + running.Jump, running, running.Jump)
                            : new(site.Opening, site.Running, 0)
                ),
        ];
        T[] Of<T>(T[] byVariable) => Array.ConvertAll(ordered, lane => byVariable[lane]);
        return new(
            sites,
            starts[..^1],
            Of(demands.Customer),
            Of(_costs),
            Of(_weights),
            ordered,
            demands.Count,
            _offset
        );
    }

    /// <summary>The problem's variables for a choice of lanes.</summary>
    public double[] Plan(IEnumerable<int> lanes)
    {
        var plan = new double[problem.VariableCount];
        foreach (var lane in lanes)
        {
            plan[lane] = demands.Full[lane];
        }

        return plan;
    }

    private string? ReadRows()
    {
        var binding = demands.OtherRows.FindIndex(row => !NeverBinds(row));
        return binding >= 0 ? $"the constraint {problem.RowNames[demands.OtherRows[binding]]} can bind" : null;
    }

    private bool NeverBinds(int row)
    {
        var variables = problem.Rows.Variables(row);
        var activity = demands.RangeOf(variables, problem.Rows.Coefficients(row));
        for (var k = 0; k < variables.Length; k++)
        {
            if (demands.Customer[variables[k]] < 0)
            {
                activity += problem.Rows.Coefficients(row)[k] * problem.Bounds[variables[k]];
            }
        }

        // A limit is often the total demand, added up in another order.
        var rounding = activity.IsFinite ? variables.Length * Outward.Epsilon * activity.Abs().High : 0;
        return activity.Within(problem.RowRanges[row] + new Interval(-rounding, rounding)) == Truth.Yes;
    }

    private string? ReadVariables()
    {
        for (var variable = 0; variable < problem.VariableCount; variable++)
        {
            var price = problem.UnitCosts[variable];
            var staysAtZero = price >= 0 && problem.Bounds[variable] is { Low: 0, IsEmpty: false };
            if (demands.Customer[variable] < 0 && !staysAtZero)
            {
                return $"{problem.VariableNames[variable]} is neither a lane nor a site's switch";
            }

            if (price < 0 && demands.AllowsSurplus)
            {
                return $"the cost of {problem.VariableNames[variable]} falls, "
                    + "and more may be delivered than is asked for";
            }

            _costs[variable] = price * demands.Full[variable];
        }

        return null;
    }

    private string? ReadTerms()
    {
        var curves = new List<(int Term, int[] Lanes, double[] Weights, LoadCost Cost)>();
        for (var term = 0; term < problem.Terms.Count; term++)
        {
            var lanes = problem.Arguments.Variables(term).ToArray();
            var weights = problem.Arguments.Coefficients(term).ToArray();
            if (Array.Exists(weights, weight => weight < 0))
            {
                return $"{problem.TermName(term)} is not a cost of what some lanes carry";
            }

            // A variable that nothing asks for stays at zero, provided that more of it cannot lower the cost.
            var mayExceed = demands.AllowsSurplus || Array.Exists(lanes, lane => demands.Customer[lane] < 0);
            var reach = mayExceed
                ? new Interval(0, lanes.Select((lane, k) => weights[k] * problem.Bounds[lane].High).Sum())
                : default;
            if (
                LoadCost.Of(problem, term, 0, demands.RangeOf(lanes, weights).High) is not { NeverFalls: true } cost
                || (
                    mayExceed
                    && (
                        TermCheck.Fault(problem, term, reach) is not null
                        || problem.Terms[term].Curve.ShapeOn(reach).Rising != Truth.Yes
                    )
                )
            )
            {
                return $"{problem.TermName(term)} is not a concave cost that never falls";
            }

            _offset += cost.Base;
            curves.Add(
                (term, [.. lanes.Where(demands.IsLane)], [.. weights.Where((_, k) => demands.IsLane(lanes[k]))], cost)
            );
        }

        // Set-up charges come first, as they may cover more of a site's lanes than its load does.
        return curves
            .OrderBy(curve => !curve.Cost.IsStraight)
            .Where(curve => !AddCurve(curve.Lanes, curve.Weights, curve.Cost))
            .Select(curve => $"{problem.TermName(curve.Term)} shares lanes with another nonlinear cost")
            .FirstOrDefault();
    }

    private bool AddCurve(int[] lanes, double[] weights, LoadCost cost)
    {
        if (lanes.Length < 2 || cost.IsStraight)
        {
            var jump = lanes.Length < 2 ? 0 : cost.Jump;
            for (var k = 0; k < lanes.Length; k++)
            {
                _costs[lanes[k]] += cost.At(weights[k] * demands.Full[lanes[k]]) - jump;
            }

            return AddOpening(lanes, jump);
        }

        if (SiteFor(lanes) is not { } site || _sites[site].Running is not null)
        {
            return false;
        }

        _sites[site] = _sites[site] with { Running = cost };
        for (var k = 0; k < lanes.Length; k++)
        {
            _weights[lanes[k]] = weights[k] * demands.Full[lanes[k]];
        }

        return true;
    }

    private bool AddOpening(int[] lanes, double charge)
    {
        if (charge == 0 || lanes.Length < 2)
        {
            Array.ForEach(lanes, lane => _costs[lane] += charge);
            return true;
        }

        if (SiteFor(lanes) is not { } site || _sites[site].Size != lanes.Length)
        {
            return false;
        }

        _sites[site] = _sites[site] with { Opening = _sites[site].Opening + charge };
        return true;
    }

    /// <summary>The site that holds all these lanes, which is new if none has one yet.</summary>
    private int? SiteFor(int[] lanes)
    {
        var site = _siteOf[lanes[0]];
        if (Array.Exists(lanes, lane => _siteOf[lane] != site))
        {
            return null;
        }

        if (site < 0)
        {
            Array.ForEach(lanes, lane => _siteOf[lane] = _sites.Count);
            _sites.Add((0, null, lanes.Length));
        }

        return _siteOf[lanes[0]];
    }
}
