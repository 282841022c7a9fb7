using Concave.Engines.Lagrangian;
using Concave.Searching;

namespace Concave.Engines.Sites.Plans;

/// <summary>Spends a share of the effort on plans: a large one while that pays, and then a small one.</summary>
internal sealed class PlanSeeker
{
    // The effort on plans, as a share of that on bounds.
    private const double LeastShare = 0.15;
    private const double MostShare = 3;

    private const int FirstDives = 12;

    // One dive in so many starts from the search's own box, and the others from near the best plan.
    private const int FreshEvery = 12;

    private readonly SiteRelaxation _main;
    private readonly Planner _planner;
    private readonly Diver _diver;
    private readonly Random _random = new(3);
    private (SiteBox Box, Usage[] Usage, float[] Prices)? _root;
    private long _lastSuccess;
    private int _rounds;

    public PlanSeeker(SiteRelaxation main, Search search, Team team)
    {
        _main = main;
        _planner = new(main.Problem, search);
        _diver = new(main, _planner, search, team);
    }

    private long Work => _planner.Work + _diver.Work;

    private double Budget => Math.Min(MostShare * _main.Work, (2 * _lastSuccess) + (LeastShare * _main.Work));

    /// <summary>False if it finds no plan at all.</summary>
    public bool Begin()
    {
        _planner.Try(_main, threshold: 0.3);
        for (var dive = 0; dive < FirstDives && _planner.Best is null; dive++)
        {
            _diver.Dive(_main.Box, _main.Prices);
        }

        return _planner.Best is not null || _planner.Try(_main, threshold: 0);
    }

    public void Seek(bool isRoot)
    {
        if (isRoot)
        {
            _root = (_main.Box, [.. _main.Usage], _main.Prices);
            if (int.IsPow2(++_rounds) && _rounds > 1)
            {
                Note(_planner.Try(_main, threshold: 0.5));
                Note(_rounds > 2 && _diver.Dive(_main.Box, _main.Prices));
            }

            return;
        }

        var isNearlyPlan = _main
            .Usage.Where((_, site) => _main.Box.IsOpen[site] is null)
            .All(usage => usage.Share is < 0.15 or > 0.85);
        if (isNearlyPlan && _planner.Work < _main.Work)
        {
            Note(_planner.Try(_main, threshold: 0.5));
        }

        while (_root is var (box, usage, prices) && Work < Budget)
        {
            var isNear = _random.Next(FreshEvery) > 0;
            Note(isNear ? _diver.DiveNear(_planner.Best!, box, usage, prices) : _diver.Dive(_main.Box, _main.Prices));
        }
    }

    private void Note(bool isSuccess) => _lastSuccess = isSuccess ? Work : _lastSuccess;
}
