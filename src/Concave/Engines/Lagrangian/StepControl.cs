namespace Concave.Engines.Lagrangian;

/// <summary>
/// Chooses how far a <see cref="VolumeAscent{TBox}"/> steps along its average subgradient, and how much the next
/// subgradient counts in that average. Both follow from what the trials show, and none of the constants has a unit.
/// </summary>
/// <remarks>
/// The target only limits the step. A step in proportion to the distance from the target would have to be fitted to
/// how good the plans are, and would grow without end as the average shortens.
/// </remarks>
/// <param name="isRoot">Whether the target may be a crude first plan, which says little about the scale.</param>
internal sealed class StepControl(bool isRoot)
{
    // A step aims at most this many times as high as the target. The root's first aims at the target itself.
    private const double Reach = 3;

    // The step grows by this factor after a trial that gains and could have gone further.
    private const double Growth = 1.4;

    // It shrinks at this rate as failed trials take over the average. So the longer the average, the more patience.
    private const double Decay = 0.15;

    // In the root's first trials, it halves whenever one loses this share of the bound. Too short is soon mended.
    private const int Soundings = 20;
    private const double WildLoss = 0.1;

    // A bundle method would count errors in full. With one average for a bundle, that forgets too fast.
    private const double ErrorWeight = 0.15;

    // A trial counts for nearly as much as in a plain mean of all, at the least, and never outweighs the average.
    private const double LeastCount = 0.7;
    private const int HeadStart = 10;
    private const double MostShare = 0.5;

    private int _trials;

    // How far above the best value the average of the trials' tangent planes passes.
    private double _error;

    /// <summary>The multiple of the average subgradient by which to step.</summary>
    public double Step { get; private set; } = double.PositiveInfinity;

    /// <summary>Keeps the next step from aiming far beyond the target.</summary>
    /// <param name="gap">How far the target lies above the best value.</param>
    /// <param name="squaredLength">That of the average subgradient.</param>
    public void Limit(double gap, double squaredLength)
    {
        var reach = isRoot && _trials == 0 ? 1 : Reach;
        Step = Math.Min(Step, reach * gap / squaredLength);
    }

    /// <summary>Learns from a trial, and returns its share of the average.</summary>
    /// <param name="best">The value from which the step was taken.</param>
    /// <param name="value">The value that it came to.</param>
    /// <param name="products">Those of the subgradient there, and of the average that was followed.</param>
    public double Observe(double best, double value, Products products)
    {
        _trials++;
        var gain = value - best;
        var error = Math.Max(0, gain - (Step * products.Mixed));
        var share = ShareOf(error, products);
        _error = double.Lerp(_error, error, share);
        if (gain > 0)
        {
            // Errors are now measured from the new best point.
            var slope = double.Lerp(products.OfAverage, products.Mixed, share);
            _error = Math.Max(0, _error + (Step * slope) - gain);
            Step *= products.Mixed >= 0 ? Growth : 1;
        }
        else
        {
            var isWild = isRoot && _trials <= Soundings && -gain > WildLoss * Math.Abs(best);
            Step *= isWild ? 0.5 : Math.Exp(-Decay * share);
        }

        return share;
    }

    /// <summary>The share that makes the average shortest, with a preference for the plane of smaller error.</summary>
    private double ShareOf(double error, Products products)
    {
        var preference = ErrorWeight * (_error - error) / Step;
        var share = (products.OfAverage - products.Mixed + preference) / products.SquaredDistance;
        var isKnown = products.SquaredDistance > 0 && !double.IsNaN(share);
        return isKnown ? Math.Clamp(share, LeastCount / (_trials + HeadStart), MostShare) : MostShare;
    }
}
