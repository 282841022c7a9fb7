using System.Runtime.CompilerServices;
using Concave.Engines.Lagrangian;

namespace Concave.Engines.Transport;

/// <summary>
/// Raises the bound by a <see cref="Sweeper"/>'s sweeps. With plain minima those soon stick at a corner. With soft ones
/// the bound is smooth and they reach its top, which lies lower the warmer it is. So each round sweeps at a temperature
/// that gives away a part of the gap, and then takes most of that back by plain sweeps over a copy.
/// </summary>
internal sealed class AnnealedAscent(Depots depots, Team team, CancellationToken stop) : IAscent
{
    // The temperature, times the number of depots, is at most this share of the gap.
    private const double Warmth = 0.125;

    // A temperature has done its work when a sweep gains less than this share of the gap.
    private const double Settled = 0.004;

    // Momentum takes a few sweeps to tell.
    private const int LeastSweeps = 3;

    private const int PlainSweeps = 2;

    // These keep the arithmetic of floats finite.
    private const double Coldest = 1e-25;
    private const double Hottest = 1e25;

    // A choice this many temperatures dearer than the best has no share worth counting.
    private const double Negligible = 30;

    private readonly Sweeper _sweeper = new(depots, team);
    private readonly float[] _soft = new float[depots.MultiplierCount];
    private readonly float[] _previous = new float[depots.MultiplierCount];
    private float[] _trial = new float[depots.MultiplierCount];
    private double _warmest;

    public float[] Best { get; private set; } = new float[depots.MultiplierCount];

    public double Value { get; private set; }

    /// <summary>What holding an open lane to each amount costs either end.</summary>
    public float[] Rises => _sweeper.Rises;

    /// <summary>How likely each amount of an open lane is. These tend to the linear relaxation's optimum.</summary>
    public float[] Shares { get; } = new float[depots.MultiplierCount];

    /// <summary>A measure of the effort so far, which repeats exactly.</summary>
    public long Work { get; private set; }

    public void Start(float[] multipliers)
    {
        multipliers.CopyTo(Best, 0);
        multipliers.CopyTo(_soft, 0);
        _warmest = Hottest;
        Refresh();
    }

    public void Refresh()
    {
        Value = double.PositiveInfinity;
        if (depots.IsFeasible)
        {
            _sweeper.Prepare();
            Value = _sweeper.Evaluate(Best, Softness.None);
        }
    }

    public void Climb(int steps, double target, double enough)
    {
        if (!(Value < enough))
        {
            return;
        }

        var gap = Math.Min(target - Value, Hottest);
        var temperature = Math.Max(Coldest, Math.Min(_warmest, Warmth * gap / depots.Stages.Length));

        // The very first round is plain. It is quick, and what it rules out need never be swept softly.
        if (Work > 0)
        {
            var hasSettled = SweepSoftly(steps, new((float)temperature), gap, enough);
            _warmest = hasSettled ? temperature / 2 : temperature;
        }

        _soft.CopyTo(_trial, 0);
        for (var sweep = 0; sweep < PlainSweeps; sweep++)
        {
            Sweep(_trial, Softness.None, gap);
        }

        NoteShares(temperature);
        var value = _sweeper.Evaluate(_trial, Softness.None);
        if (value > Value)
        {
            (Best, _trial) = (_trial, Best);
            Value = value;
        }
    }

    /// <summary>True if the sweeps ceased to gain before their number was up.</summary>
    private bool SweepSoftly(int most, Softness softness, double gap, double enough)
    {
        var last = Sweep(_soft, softness, gap);
        _soft.CopyTo(_previous, 0);
        for (var done = 1; done < most && last < enough; done++)
        {
            Coast(momentum: (done - 1f) / done);
            var value = Sweep(_soft, softness, gap);
            if (done + 1 >= LeastSweeps && value - last < Settled * gap)
            {
                return true;
            }

            last = value;
        }

        return false;
    }

    /// <summary>Sweeps once, and returns the value from before.</summary>
    private double Sweep(float[] multipliers, Softness softness, double gap)
    {
        stop.ThrowIfCancellationRequested();
        var value = _sweeper.Evaluate(multipliers, softness);

        // An amount that costs one end twice the gap is ruled out, whatever the other end makes of it.
        _sweeper.Sweep(multipliers, softness, ceiling: (float)(2 * gap));
        Work += depots.Work;
        return value;
    }

    /// <summary>
    /// Carries on the way that the last sweep went, as Nesterov does. A change that many lanes must make together is
    /// otherwise slow.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Coast(float momentum)
    {
        foreach (var lane in depots.OpenLanes)
        {
            var start = depots.Start(lane);
            foreach (var amount in depots.Box[lane])
            {
                var now = _soft[start + amount];
                _soft[start + amount] += momentum * (now - _previous[start + amount]);
                _previous[start + amount] = now;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NoteShares(double temperature)
    {
        foreach (var lane in depots.OpenLanes)
        {
            var rises = Rises.AsSpan(depots.Start(lane));
            var shares = Shares.AsSpan(depots.Start(lane));
            var least = float.PositiveInfinity;
            foreach (var amount in depots.Box[lane])
            {
                least = Math.Min(least, rises[amount]);
            }

            var sum = 0f;
            foreach (var amount in depots.Box[lane])
            {
                var excess = (rises[amount] - least) / temperature;
                shares[amount] = excess < Negligible ? float.Exp2((float)-excess) : 0;
                sum += shares[amount];
            }

            foreach (var amount in depots.Box[lane])
            {
                shares[amount] /= sum;
            }
        }
    }
}
