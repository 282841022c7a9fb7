using Concave.Functions;
using Concave.Linear;

namespace Concave.Engines.Sites.Plans;

/// <summary>
/// The linear program that shares customers out over some lanes of the open sites, with each curve at its tangent. A
/// curve lies below its tangent, so solving again at the new tangents can only lower the true cost.
/// </summary>
internal sealed class ShareProgram : IDisposable
{
    private const int MostSteps = 6;

    // A share below this is the solver's noise.
    private const double Dust = 1e-11;

    private readonly SiteProblem _problem;
    private readonly Opening _opening;
    private readonly LinearProgram _program;
    private readonly List<int> _free = [];
    private readonly List<(int Lane, double Share)> _held = [];

    /// <param name="problem">The problem.</param>
    /// <param name="opening">The open sites.</param>
    /// <param name="choices">For each customer, the lanes that it may use.</param>
    /// <param name="stop">Ends a solve.</param>
    public ShareProgram(SiteProblem problem, Opening opening, int[][] choices, CancellationToken stop)
    {
        _problem = problem;
        _opening = opening;
        var typical = choices
            .Where(lanes => lanes.Length > 0)
            .Select(lanes => Math.Abs(opening.Estimates[lanes[0]]))
            .DefaultIfEmpty()
            .Average();
        _program = new(typical > 0 && double.IsFinite(typical) ? Math.ScaleB(1, Math.ILogB(typical)) : 1, stop);
        foreach (var (customer, lanes) in choices.Index())
        {
            AddCustomer(customer, lanes);
        }

        foreach (var variable in problem.Extras)
        {
            _program.AddColumn(problem.Problem.Bounds[variable], problem.Problem.UnitCosts[variable], 1);
        }

        AddLoads();
        AddSides();
    }

    /// <inheritdoc cref="LinearProgram.Effort"/>
    public long Effort => _program.Effort;

    /// <summary>Null if the lanes cannot meet the rows.</summary>
    public Shares? Solve()
    {
        double[][] totals =
        [
            .. _problem.Sites.Select((_, site) => _opening.IsOpen[site] ? _opening.TotalsOf(site) : []),
        ];
        Shares? best = null;
        for (var step = 0; step < MostSteps; step++)
        {
            SetSlopes(totals);
            if (!_program.Guess())
            {
                break;
            }

            var shares = Read();
            if (best is not null && shares.Cost() > best.Cost() - (1e-9 * Math.Abs(best.Cost())))
            {
                break;
            }

            best = shares;
            totals = shares.Totals();
            if (_problem.Sites.All(site => site.Measures.All(measure => measure.Curve is null)))
            {
                break;
            }
        }

        return best;
    }

    public void Dispose() => _program.Dispose();

    private void AddCustomer(int customer, int[] lanes)
    {
        var range = _problem.Ranges[customer];
        if (lanes is [var only] && range.Low > 0 && _problem.Limits[only] == 1)
        {
            _held.Add((only, 1));
            return;
        }

        _free.AddRange(lanes);
        var columns = Array.ConvertAll(lanes, lane => _program.AddColumn(new(0, _problem.Limits[lane]), 0, 1));
        _program.AddRow(columns, Array.ConvertAll(lanes, _ => 1.0), range);
    }

    private void AddLoads()
    {
        var columnsOf = Enumerable.Range(0, _free.Count).ToLookup(column => _problem.SiteOf[_free[column]]);
        var heldAt = _held.ToLookup(entry => _problem.SiteOf[entry.Lane]);
        foreach (var (number, site) in _problem.Sites.Index())
        {
            if (_opening.IsOpen[number] && (site.IsCapacitated || site.Loads.Low > 0))
            {
                int[] columns = [.. columnsOf[number].Where(column => site.WeightOf(_free[column]) > 0)];
                var held = heldAt[number].Sum(entry => site.WeightOf(entry.Lane));
                _program.AddRow(
                    columns,
                    Array.ConvertAll(columns, column => site.WeightOf(_free[column])),
                    site.Loads - Interval.Point(held)
                );
            }
        }
    }

    private void AddSides()
    {
        if (_problem.Sides.Count == 0)
        {
            return;
        }

        var firstExtra = _problem.LaneCount + _problem.Sites.Length;
        var items = _free.Concat(Enumerable.Range(firstExtra, _problem.Extras.Length));
        var columnOf = items.Index().ToDictionary(item => item.Item, item => item.Index);
        var constants = new double[firstExtra + _problem.Extras.Length];
        _held.ForEach(entry => constants[entry.Lane] = entry.Share);
        for (var site = 0; site < _problem.Sites.Length; site++)
        {
            constants[_problem.LaneCount + site] = _opening.IsOpen[site] ? 1 : 0;
        }

        for (var row = 0; row < _problem.Sides.Count; row++)
        {
            var entries = _problem.Sides.Entries(row).Where(entry => columnOf.ContainsKey(entry.Variable)).ToList();
            var range =
                _problem.Ranges[_problem.CustomerCount + row] - Interval.Point(_problem.Sides.Dot(row, constants));
            _program.AddRow(
                [.. entries.Select(entry => columnOf[entry.Variable])],
                [.. entries.Select(entry => entry.Coefficient)],
                range
            );
        }
    }

    private void SetSlopes(double[][] totals)
    {
        double[][] slopes =
        [
            .. _problem.Sites.Zip(totals, (site, own) =>
                site.Measures.Zip(own, (measure, total) => measure.SlopeNear(total)).ToArray()
            ),
        ];
        for (var column = 0; column < _free.Count; column++)
        {
            _program.SetCost(column, _problem.CostAtSlopes(_free[column], slopes));
        }
    }

    private Shares Read()
    {
        var values = _program.Values;
        var used = _free.Select((lane, column) => (lane, Share: values[column])).Where(entry => entry.Share > Dust);
        return new(
            _problem,
            _opening.IsOpen,
            [.. _held, .. used],
            values[_free.Count..(_free.Count + _problem.Extras.Length)]
        );
    }
}
