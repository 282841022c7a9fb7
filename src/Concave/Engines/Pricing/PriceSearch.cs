using Concave.Functions;
using Concave.Linear;
using Concave.Numerics;
using Concave.Searching;

namespace Concave.Engines.Pricing;

/// <summary>
/// Finds the prices that give the best bound, by Kelley's cutting planes. Each response's cost, with its excesses
/// charged for, lies above the bound at all prices, and a small linear program finds where the lowest of them is
/// highest. Its duals mix the responses into one that passes no limit (Dantzig and Wolfe).
/// </summary>
internal sealed class PriceSearch : IDisposable
{
    private const int LeastTrials = 60;
    private const int TrialsForEachLimit = 25;

    // The search ends once the bound can rise by no more than this share of the gap asked for.
    private const double GapShare = 0.02;
    private const double Finest = 1e-11;

    // A price that reaches its cap gets this much more room.
    private const double Growth = 8;

    private readonly PricedProblem _priced;
    private readonly Search _search;
    private readonly LinearProgram _program;
    private readonly List<Response> _responses = [];
    private readonly double[] _amounts;
    private readonly double[] _caps;

    public PriceSearch(PricedProblem priced, Search search)
    {
        _priced = priced;
        _search = search;
        _amounts = new double[priced.Variables.Length];
        _caps = Array.ConvertAll(priced.Limits, FirstCap);
        _program = new(search.Units.Cost, search.Stop);
        Array.ForEach(_caps, cap => _program.AddColumn(new(0, cap), 0, Math.ScaleB(1, Math.ILogB(cap))));
        _program.AddColumn(Interval.All, -1, search.Units.Cost);
        Best = Try(new double[_caps.Length]);
    }

    /// <summary>The response with the highest bound.</summary>
    public Response Best { get; private set; }

    /// <summary>
    /// Returns responses whose mix, by their weights, passes no limit; or none if no such mix was found.
    /// </summary>
    public List<(Response Response, double Weight)> Run()
    {
        var isStuck = false;
        for (var trial = 0; trial < LeastTrials + (TrialsForEachLimit * _caps.Length); trial++)
        {
            if (_program.Solve() != LinearStatus.Optimal)
            {
                break;
            }

            var prices = Array.ConvertAll(_program.Values[.._caps.Length], price => Math.Max(0, price));
            var ceiling = -_program.Cost;
            var isClose = ceiling - Best.Bound <= Math.Max(Finest, GapShare * _search.Options.Gap) * Math.Abs(ceiling);
            if (!RaiseCaps(prices) && isClose)
            {
                return Mix();
            }

            // Going only halfway keeps the prices from swinging (Wentges), for as long as that yields a new plane.
            var isSteadied = !isStuck && double.IsFinite(Best.Bound);
            var response = Try(isSteadied ? [.. prices.Zip(Best.Prices, (own, best) => (own + best) / 2)] : prices);
            var plane = response.Cost + prices.Zip(response.Excesses, (price, excess) => price * excess).Sum();
            isStuck = plane >= ceiling && !(response.Bound > Best.Bound);
            Best = response.Bound > Best.Bound ? response : Best;
        }

        return _program.Solve() == LinearStatus.Optimal ? Mix() : [];
    }

    public void Dispose() => _program.Dispose();

    private List<(Response Response, double Weight)> Mix()
    {
        var weights = _responses.Select((_, row) => Math.Abs(_program.Dual(row))).ToList();
        var total = weights.Sum();
        return
        [
            .. _responses
                .Zip(weights, (response, weight) => (response, Weight: weight / total))
                .Where(mixed => mixed.Weight > 0),
        ];
    }

    private Response Try(double[] prices)
    {
        _search.Checkpoint();
        var response = _priced.Respond(prices, _amounts);
        _search.OfferBound(response.Bound);
        if (response.Cost < _search.Cost && Array.TrueForAll(response.Excesses, excess => excess <= 0))
        {
            _search.OfferPlan(_amounts, isExact: true);
        }

        if (double.IsFinite(response.Cost + response.Excesses.Sum()))
        {
            _responses.Add(response);
            _program.AddRow(
                [.. Enumerable.Range(0, _caps.Length + 1)],
                [.. response.Excesses.Select(excess => -excess), 1],
                new(double.NegativeInfinity, response.Cost)
            );
        }

        return response;
    }

    private bool RaiseCaps(double[] prices)
    {
        int[] reached = [.. Enumerable.Range(0, _caps.Length).Where(limit => prices[limit] >= 0.999 * _caps[limit])];
        foreach (var limit in reached)
        {
            _caps[limit] *= Growth;
            _program.SetBounds(limit, new(0, _caps[limit]));
        }

        return reached.Length > 0;
    }

    /// <summary>
    /// The middle one of the prices at which a row's variables would each break even on a typical value.
    /// </summary>
    private double FirstCap(RowLimit limit)
    {
        var problem = _priced.Problem;
        var entries = problem.Rows.Entries(limit.Row);
        var prices = entries.Select(BreakEven).Where(price => price > 0 && double.IsFinite(price)).Order().ToList();
        return prices.Count > 0 ? prices[prices.Count / 2] : 1;

        double BreakEven((int Variable, double Coefficient) entry)
        {
            var variable = _priced.Variables[entry.Variable];
            var low = variable.Range.Low;
            var high = variable.Range.Clamp(low + _search.Units.Typical(entry.Variable));
            var slope =
                problem.UnitCosts[entry.Variable] + ((variable.CostOf(high) - variable.CostOf(low)) / (high - low));
            return Math.Abs(slope / entry.Coefficient);
        }
    }
}
