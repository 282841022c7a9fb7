using System.Runtime.CompilerServices;
using Concave.Engines.Lagrangian;
using Concave.Functions;

namespace Concave.Engines.Sites;

/// <summary>
/// Opens the sites whose values add up to least, within the model's limit on sites. Where that does not bind, the open
/// sites must have capacity for all the demand. Every plan obeys that rule anyway, but as a knapsack in whole sites it
/// raises the bound.
/// </summary>
internal sealed class SiteChooser(SiteProblem problem)
{
    // A sum of weights may miss a limit by this share through rounding alone.
    private const double Rounding = 1e-10;

    private readonly double _leastCapacity = problem.LeastCapacity * (1 - Rounding);
    private readonly FlipSearch _flips = new();
    private readonly int[] _order = new int[problem.Sites.Length];
    private readonly double[] _ratios = new double[problem.Sites.Length];
    private SiteLimit _cover = new([], Interval.All);
    private SiteLimit _binding = new([], Interval.All);
    private bool?[] _isOpen = [];
    private double _price;

    /// <summary>How far each site is open in the last choice.</summary>
    public double[] Shares { get; } = new double[problem.Sites.Length];

    /// <summary>
    /// The last choice's value where sites may be open in part, which is what the reduced values add to.
    /// </summary>
    public double Relaxed { get; private set; }

    public void Enter(SiteBox box)
    {
        _isOpen = box.IsOpen;
        double[] capacities =
        [
            .. problem.Sites.Select(
                (site, number) => site.IsCapacitated && _isOpen[number] != false ? box.Loads[number].High : 0
            ),
        ];
        _cover = new(capacities, Grain.Inward(new(_leastCapacity, double.PositiveInfinity), capacities));
    }

    /// <summary>What a site is paid in the last choice for its part in the row that binds.</summary>
    public double Credit(int site) => _price == 0 ? 0 : _price * _binding.Weights[site];

    /// <summary>The least sum of the open sites' values; infinite if no choice is allowed.</summary>
    public double Choose(double[] values)
    {
        _price = 0;
        if (problem.Limit is { } limit && (!ChooseInPart(values, limit) || _price != 0))
        {
            return Relaxed;
        }

        return ChooseInPart(values, _cover) && _price > 0 ? Relaxed + RoundCover(values) : Relaxed;
    }

    /// <summary>The linear knapsack. False if no choice is allowed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ChooseInPart(double[] values, SiteLimit limit)
    {
        var total = 0.0;
        Relaxed = 0;
        _binding = limit;
        for (var site = 0; site < values.Length; site++)
        {
            Shares[site] = _isOpen[site] ?? values[site] < 0 ? 1 : 0;
            total += Shares[site] * limit.Weights[site];
            Relaxed += Shares[site] > 0 ? values[site] : 0;
        }

        var wanted = limit.Range.Clamp(total) - total;
        var direction = Math.Sign(wanted);
        var slack = Rounding * (total + Math.Abs(wanted));
        var count = 0;
        for (var site = 0; site < values.Length && direction != 0; site++)
        {
            var canMove = _isOpen[site] is null && limit.Weights[site] > 0 && Shares[site] == (direction > 0 ? 0 : 1);
            _order[count] = site;
            _ratios[count] = direction * values[site] / limit.Weights[site];
            count += canMove && double.IsFinite(values[site]) ? 1 : 0;
        }

        Array.Sort(_ratios, _order, 0, count);
        var left = Math.Abs(wanted);
        for (var place = 0; place < count && left > slack; place++)
        {
            var site = _order[place];
            var moved = Math.Min(1, left / limit.Weights[site]);
            Shares[site] += direction * moved;
            Relaxed += direction * moved * values[site];
            left -= moved * limit.Weights[site];
            _price = direction * _ratios[place];
        }

        Relaxed = left > slack || limit.Range.IsEmpty ? double.PositiveInfinity : Relaxed;
        return double.IsFinite(Relaxed);
    }

    /// <summary>What it adds to open whole sites only; nothing, if finding out takes too long.</summary>
    private double RoundCover(double[] values)
    {
        var partial = Array.FindIndex(Shares, share => share is > Rounding and < 1 - Rounding);
        if (partial < 0)
        {
            return 0;
        }

        var capacities = _cover.Weights;
        var total = 0.0;
        var ceiling = (1 - Shares[partial]) * values[partial];
        _flips.Begin(values.Length);
        for (var site = 0; site < values.Length; site++)
        {
            var cost = Math.Abs(values[site] - Credit(site));
            total += Shares[site] > 0 ? capacities[site] : 0;
            if (_isOpen[site] is null && capacities[site] > 0 && cost < ceiling)
            {
                _flips.Add(site, cost, Shares[site] > 0 ? -capacities[site] : capacities[site]);
            }
        }

        if (!_flips.Run(total, ceiling, new Spare(_cover.Range.Low, _price)))
        {
            return 0;
        }

        Shares[partial] = 1;
        foreach (var site in _flips.Flipped())
        {
            Shares[site] = Shares[site] > 0 ? 0 : 1;
        }

        return _flips.Best;
    }

    /// <summary>What capacity beyond the need costs.</summary>
    private readonly struct Spare(double need, double price) : ILoadPenalty
    {
        public double At(double load, double enough) =>
            load >= need * (1 - Rounding) ? price * Math.Max(0, load - need) : double.PositiveInfinity;
    }
}
