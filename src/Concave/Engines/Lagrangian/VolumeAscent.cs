using System.Numerics;
using System.Runtime.CompilerServices;

namespace Concave.Engines.Lagrangian;

/// <summary>
/// The volume algorithm of Barahona and Anbil (2000). It steps from the best multipliers so far along an average v of
/// subgradients, by pace × (target − best value) / |v|². The same average of the solutions tends to a primal optimum.
/// </summary>
internal sealed class VolumeAscent<TBox>(IRelaxation<TBox> relaxation, int size, Team team, CancellationToken stop)
    : IAscent
{
    // Vectors are worked on in chunks that stay in the cache, and whose sums are added in a fixed order.
    private const int Chunk = 1 << 14;

    // The pace grows after a step that gains and points on the same way, and shrinks after a run of steps that do not
    // gain.
    private const double Growth = 1.1,
        Shrink = 0.66;

    private readonly float[] _subgradient = new float[size];
    private readonly float[] _direction = new float[size];
    private readonly (double GG, double GV, double VV)[] _sums = new (double, double, double)[
        (size + Chunk - 1) / Chunk
    ];
    private float[] _trial = new float[size];
    private double _pace,
        _share,
        _squaredLength;
    private float _pendingShare;
    private int _failures;

    public float[] Best { get; private set; } = new float[size];

    public double Value { get; private set; }

    public void Start(float[] multipliers)
    {
        multipliers.CopyTo(Best, 0);
        Value = relaxation.Evaluate(Best, _subgradient);
        relaxation.Average(1);
        _pace = relaxation.Effort.Pace;
        _share = relaxation.Effort.Share;
        _pendingShare = 1;
        _failures = 0;
        _squaredLength = Products().GG;
    }

    /// <summary>Takes note that the box has been narrowed, which can only have raised the value.</summary>
    public void Refresh() => Value = relaxation.Evaluate(Best, _trial);

    /// <summary>Averages more slowly, which steadies the direction once progress has slowed.</summary>
    public void Steady() => _share = Math.Max(relaxation.Effort.LeastShare, _share / 2);

    /// <summary>Takes steps towards a target, and stops early on reaching what is enough.</summary>
    public void Climb(int steps, double target, double enough)
    {
        for (var step = 0; step < steps && Value < enough && _squaredLength > 0; step++)
        {
            stop.ThrowIfCancellationRequested();
            var length = (float)(_pace * (target - Value) / _squaredLength);
            var blend = _pendingShare;
            team.For(_sums.Length, (chunk, _) => Move(chunk, blend, length));
            var value = relaxation.Evaluate(_trial, _subgradient);
            var (gg, gv, vv) = Products();

            // The share that makes the average shortest, within limits.
            var squaredDistance = gg - (2 * gv) + vv;
            var shortest = squaredDistance > 0 ? (vv - gv) / squaredDistance : _share;
            var share = Math.Clamp(shortest, _share / 10, _share);
            _pendingShare = (float)share;
            _squaredLength = (share * share * gg) + (2 * share * (1 - share) * gv) + ((1 - share) * (1 - share) * vv);
            relaxation.Average(share);
            if (value > Value)
            {
                (Best, _trial) = (_trial, Best);
                Value = value;
                _failures = 0;
                _pace = Math.Min(2, gv >= 0 ? _pace * Growth : _pace);
            }
            else if (++_failures >= relaxation.Effort.Patience)
            {
                _failures = 0;
                _pace = Math.Max(relaxation.Effort.LeastPace, _pace * Shrink);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(int chunk, float blend, float length)
    {
        var scales = relaxation.Scales;
        var at = chunk * Chunk;
        var end = Math.Min(size, (chunk + 1) * Chunk);
        for (; at + Vector<float>.Count <= end; at += Vector<float>.Count)
        {
            var direction =
                (blend * new Vector<float>(_subgradient, at)) + ((1 - blend) * new Vector<float>(_direction, at));

            // An average that fades for ever becomes denormal, and a hundred times slower to work with.
            direction = Vector.AndNot(
                direction,
                Vector.AsVectorSingle(Vector.LessThan(Vector.Abs(direction), new Vector<float>(1e-12f)))
            );
            direction.CopyTo(_direction, at);
            (
                new Vector<float>(Best, at)
                + (length * (scales is null ? direction : direction * new Vector<float>(scales, at)))
            ).CopyTo(_trial, at);
        }

        for (; at < end; at++)
        {
            _direction[at] = (blend * _subgradient[at]) + ((1 - blend) * _direction[at]);
            _trial[at] = Best[at] + (length * _direction[at] * (scales?[at] ?? 1));
        }
    }

    private (double GG, double GV, double VV) Products()
    {
        team.For(_sums.Length, (chunk, _) => _sums[chunk] = Products(chunk));
        return _sums.Aggregate((a, b) => (a.GG + b.GG, a.GV + b.GV, a.VV + b.VV));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double, double, double) Products(int chunk)
    {
        var scales = relaxation.Scales;
        var at = chunk * Chunk;
        var end = Math.Min(size, (chunk + 1) * Chunk);
        Vector<float> gg = default,
            gv = default,
            vv = default;
        for (; at + Vector<float>.Count <= end; at += Vector<float>.Count)
        {
            var g = new Vector<float>(_subgradient, at);
            var v = new Vector<float>(_direction, at);
            var scale = scales is null ? Vector<float>.One : new(scales, at);
            gg = gg + (g * g * scale);
            gv = gv + (g * v * scale);
            vv = vv + (v * v * scale);
        }

        (double GG, double GV, double VV) sums = (Vector.Sum(gg), Vector.Sum(gv), Vector.Sum(vv));
        for (; at < end; at++)
        {
            var g = _subgradient[at];
            var v = _direction[at];
            var scale = scales?[at] ?? 1;
            sums = (sums.GG + (g * g * scale), sums.GV + (g * v * scale), sums.VV + (v * v * scale));
        }

        return sums;
    }
}
