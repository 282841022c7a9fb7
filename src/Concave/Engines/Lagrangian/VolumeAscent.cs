using System.Numerics;
using System.Runtime.CompilerServices;

namespace Concave.Engines.Lagrangian;

/// <summary>
/// The volume algorithm of Barahona and Anbil (2000). It steps from the best multipliers so far along an average of
/// subgradients, and the same average of the solutions tends to a primal optimum. A <see cref="StepControl"/> sets the
/// steps and the averaging, so a relaxation has nothing to tune.
/// </summary>
internal sealed class VolumeAscent<TBox>(IRelaxation<TBox> relaxation, int size, Team team, CancellationToken stop)
    : IAscent
{
    // Vectors are worked on in chunks that stay in the cache, and whose sums are added in a fixed order.
    private const int Chunk = 1 << 14;

    // Heuristics start from the average solution, and find nothing new once that stands still.
    private const double LeastSolutionShare = 0.005;

    private readonly float[] _subgradient = new float[size];
    private readonly float[] _direction = new float[size];
    private readonly Products[] _sums = new Products[(size + Chunk - 1) / Chunk];
    private float[] _trial = new float[size];
    private StepControl _control = new(isRoot: true);
    private bool _hasStarted;
    private double _squaredLength;

    // The last subgradient joins the direction during the next move, which saves a pass over both.
    private float _pendingShare;

    public float[] Best { get; private set; } = new float[size];

    public double Value { get; private set; }

    public void Start(float[] multipliers)
    {
        multipliers.CopyTo(Best, 0);
        Value = relaxation.Evaluate(Best, _subgradient);
        relaxation.Average(1);
        _control = new(isRoot: !_hasStarted);
        _hasStarted = true;
        _pendingShare = 1;
        _squaredLength = Multiply().OfNew;
    }

    public void Refresh() => Value = relaxation.Evaluate(Best, _trial);

    public void Climb(int steps, double target, double enough)
    {
        for (var step = 0; step < steps && Value < enough && _squaredLength > 0; step++)
        {
            stop.ThrowIfCancellationRequested();
            _control.Limit(target - Value, _squaredLength);
            var length = (float)_control.Step;
            var blend = _pendingShare;
            team.For(_sums.Length, (chunk, _) => Move(chunk, blend, length));
            var value = relaxation.Evaluate(_trial, _subgradient);
            var products = Multiply();
            var share = _control.Observe(Value, value, products);
            _pendingShare = (float)share;
            _squaredLength = products.SquaredLength(share);
            relaxation.Average(Math.Max(share, LeastSolutionShare));
            if (value > Value)
            {
                (Best, _trial) = (_trial, Best);
                Value = value;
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

    private Products Multiply()
    {
        team.For(_sums.Length, (chunk, _) => _sums[chunk] = Multiply(chunk));
        return _sums.Aggregate((sum, next) => sum + next);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Products Multiply(int chunk)
    {
        var scales = relaxation.Scales;
        var at = chunk * Chunk;
        var end = Math.Min(size, (chunk + 1) * Chunk);
        var ofNew = Vector<float>.Zero;
        var mixed = Vector<float>.Zero;
        var ofAverage = Vector<float>.Zero;
        for (; at + Vector<float>.Count <= end; at += Vector<float>.Count)
        {
            var latest = new Vector<float>(_subgradient, at);
            var average = new Vector<float>(_direction, at);
            var scale = scales is null ? Vector<float>.One : new(scales, at);
            ofNew += latest * latest * scale;
            mixed += latest * average * scale;
            ofAverage += average * average * scale;
        }

        var sums = new Products(Vector.Sum(ofNew), Vector.Sum(mixed), Vector.Sum(ofAverage));
        for (; at < end; at++)
        {
            var latest = _subgradient[at];
            var average = _direction[at];
            var scale = scales?[at] ?? 1;
            sums += new Products(latest * latest * scale, latest * average * scale, average * average * scale);
        }

        return sums;
    }
}
