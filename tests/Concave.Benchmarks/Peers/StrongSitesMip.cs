using Concave.Benchmarks.Instances;
using Concave.Benchmarks.Processes;
using Concave.Benchmarks.Storing;
using Concave.Engines.Sites;
using Concave.Engines.Sites.Reading;
using Concave.Functions;
using Concave.Problems;
using Concave.Simplifying;
using Concave.Structures;

namespace Concave.Benchmarks.Peers;

/// <summary>
/// The textbook strong formulation of capacitated facility location, on HiGHS: a binary for each site, and
/// <c>amount ≤ limit × open</c> for each lane. Each curve is replaced by secants within half the gap, of which an open
/// site chooses one. They lie below it, so the bound is a true one; the plan is costed on the true curves.
/// </summary>
internal sealed class StrongSitesMip
{
    private readonly SiteProblem _sites;
    private readonly Problem _problem;
    private readonly HighsMip _mip = new();
    private readonly double _error;

    private StrongSitesMip(SiteProblem sites, double error)
    {
        _sites = sites;
        _problem = sites.Problem;
        _error = error;
        for (var variable = 0; variable < _problem.VariableCount; variable++)
        {
            _mip.AddColumn(_problem.Bounds[variable], _problem.UnitCosts[variable], _problem.IsInteger[variable]);
        }

        for (var row = 0; row < _problem.Rows.Count; row++)
        {
            _mip.AddRow(_problem.Rows.Entries(row), _problem.RowRanges[row]);
        }

        Array.ForEach(sites.Sites, AddSite);
    }

    public static Result Serve(Request request)
    {
        var structure = new Structure(
            Simplifier.ForStructure(Simplifier.Of(Instance.Build(request.Model, request.Folder))).Problem
        );
        var sites = new SiteReader(structure, new(structure)).Read();
        if (
            sites is null
            || structure.Bundles.Length < structure.Problem.Terms.Count
            || structure.Problem.Holes.Count > 0
        )
        {
            throw new InvalidOperationException("The strong formulation is only for curves on the loads of sites.");
        }

        var isCurved = sites.Sites.Any(site =>
            site.Measures.Any(measure => measure.Curve is { Curve.IsPiecewiseLinear: false })
        );
        var error = isCurved ? request.Gap / 2 : 0;
        var formulation = new StrongSitesMip(sites, error);
        var clock = ChildJobs.StartClock();

        // HiGHS divides by the plan, and the benchmark by the bound.
        var (values, bound) = formulation._mip.Solve(0.99 * (request.Gap - error), request.Cap);
        return PeerAnswer.Of(request, formulation.TrueCost(values), sites.Offset + bound, clock);
    }

    private double TrueCost(double[]? values)
    {
        const double Noise = 1e-6;
        return values is null
            ? double.NaN
            : _problem.Cost(Array.ConvertAll(values, value => Math.Abs(value) < Noise ? 0 : value));
    }

    private void AddSite(Site site)
    {
        var open = site.Switch >= 0 ? site.Switch : _mip.AddColumn(new(0, 1), site.Opening, isInteger: true);
        for (var lane = site.Start; lane < site.End; lane++)
        {
            _mip.AddRow(
                [(_sites.Variables[lane], 1), (open, -_sites.Limits[lane] * _sites.Full[lane])],
                -Interval.NonNegative
            );
        }

        if (site.IsCapacitated && site.Switch < 0)
        {
            _mip.AddRow([.. SumOf(site, site.Load), (open, -site.Loads.High)], -Interval.NonNegative);
        }

        foreach (var measure in site.Measures.Where(measure => measure.Curve is { Most: > 0 }))
        {
            AddCurve(site, measure, open);
        }
    }

    private IEnumerable<(int, double)> SumOf(Site site, Measure measure) =>
        measure.Weights.Select((weight, k) => (_sites.Variables[site.Start + k], weight / _sites.Full[site.Start + k]));

    private void AddCurve(Site site, Measure measure, int open)
    {
        List<(int, double)> chosen = [(open, -1)];
        List<(int, double)> amounts = [.. SumOf(site, measure)];
        var ends = Breakpoints(measure);
        foreach (var (from, to) in ends.Zip(ends.Skip(1)))
        {
            var slope = (measure.Cost(to) - measure.Cost(from)) / (to - from);
            var piece = _mip.AddColumn(new(0, 1), measure.Cost(from) - (slope * from), isInteger: true);
            var amount = _mip.AddColumn(new(0, to), slope, isInteger: false);
            _mip.AddRow([(amount, 1), (piece, -to)], -Interval.NonNegative);
            _mip.AddRow([(amount, 1), (piece, -from)], Interval.NonNegative);
            chosen.Add((piece, 1));
            amounts.Add((amount, -1));
        }

        _mip.AddRow(chosen, Interval.Point(0));
        _mip.AddRow(amounts, Interval.Point(0));
    }

    /// <summary>
    /// A piecewise-linear curve's own corners; for any other, enough from one customer's weight upwards.
    /// </summary>
    private List<double> Breakpoints(Measure measure)
    {
        var curve = measure.Curve!;
        if (curve.Curve.IsPiecewiseLinear)
        {
            return [0, .. curve.Kinks.Where(kink => kink > 0 && kink < curve.Most).Distinct().Order(), curve.Most];
        }

        List<double> ends = [0, Math.Min(curve.Most, measure.Weights.Where(weight => weight > 0).Min())];
        while (ends[^1] < curve.Most)
        {
            var from = ends[^1];
            var to = curve.Most;
            while (
                measure.Cost((from + to) / 2) - ((measure.Cost(from) + measure.Cost(to)) / 2) > _error * curve.At(from)
            )
            {
                to = from + (0.95 * (to - from));
            }

            ends.Add(to);
        }

        return ends;
    }
}
