using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Concave.Engines.Flows;

/// <summary>
/// The layout of the multipliers, one for each commodity at each node, and the vector kernels over it. Commodities are
/// packed in blocks of eight lanes. A lane holds one origin's commodities, so each origin's gains add up within its
/// lane; an origin with far more commodities than the rest is spread over all lanes of a block of its own.
/// </summary>
internal sealed class Potentials
{
    private const int Lanes = 8;

    private readonly int _nodes;
    private readonly bool _isTwoWay;
    private readonly Block[] _blocks;
    private readonly float[] _volumes;
    private readonly double[] _exactVolumes;

    public Potentials(Network network)
    {
        _nodes = network.NodeCount;
        _isTwoWay = network.Flow.IsTwoWay;
        var blocks = new List<Block>();
        var commodities = new List<Commodity>();
        var width = 0;
        for (
            var rest = network.BoundOrigins.OrderByDescending(origin => origin.Volumes.Length).ToList();
            rest.Count > 0;

        )
        {
            var isShared = rest.Take(Lanes).Sum(origin => origin.Volumes.Length) < Lanes / 2 * rest[0].Volumes.Length;
            var block = new Block(
                width,
                isShared ? (rest[0].Volumes.Length + Lanes - 1) / Lanes * Lanes : rest[0].Volumes.Length * Lanes,
                isShared
            );
            foreach (var (lane, origin) in rest.Take(isShared ? 1 : Lanes).Index())
            {
                commodities.AddRange(
                    origin.Destinations.Select(
                        (to, k) =>
                            new Commodity(
                                origin.Node,
                                to,
                                origin.Volumes[k],
                                blocks.Count,
                                isShared ? k : (k * Lanes) + lane
                            )
                    )
                );
            }

            rest.RemoveRange(0, Math.Min(rest.Count, isShared ? 1 : Lanes));
            blocks.Add(block);
            width += block.Width;
        }

        _blocks = [.. blocks];
        Commodities = [.. commodities];
        Size = checked(width * _nodes);
        _exactVolumes = new double[width];
        commodities.ForEach(commodity =>
            _exactVolumes[blocks[commodity.Block].Start + commodity.Place] = commodity.Volume
        );
        _volumes = Array.ConvertAll(_exactVolumes, volume => (float)volume);
    }

    public Commodity[] Commodities { get; }

    public int Size { get; }

    public int BlockCount => _blocks.Length;

    public int Index(in Commodity commodity, int node) => _blocks[commodity.Block].Row(node, _nodes) + commodity.Place;

    /// <summary>
    /// What the commodities would gain by an edge at a price per unit, each origin using it in its better direction.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Gain(float[] multipliers, (int Tail, int Head) edge, double price)
    {
        var total = Vector256<float>.Zero;
        foreach (var block in _blocks)
        {
            var (forward, backward) = Gains(multipliers, block, edge, (float)price);
            total += block.IsShared
                ? Vector256.CreateScalar(Math.Max(Vector256.Sum(forward), Vector256.Sum(backward)))
                : Vector256.MaxNative(forward, backward);
        }

        return Vector256.Sum(total);
    }

    /// <summary><see cref="Gain"/> in double precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ExactGain(float[] multipliers, (int Tail, int Head) edge, double price)
    {
        var total = 0.0;
        var zero = Vector256<double>.Zero;
        foreach (var block in _blocks)
        {
            ref var tail = ref multipliers[block.Row(edge.Tail, _nodes)];
            ref var head = ref multipliers[block.Row(edge.Head, _nodes)];
            ref var volumes = ref _exactVolumes[block.Start];
            Vector256<double> forwardLow = zero,
                forwardHigh = zero,
                backwardLow = zero,
                backwardHigh = zero;
            for (nuint at = 0; at < (nuint)block.Width; at += Lanes)
            {
                var from = Vector256.LoadUnsafe(ref tail, at);
                var to = Vector256.LoadUnsafe(ref head, at);
                var riseLow = Vector256.WidenLower(to) - Vector256.WidenLower(from);
                var riseHigh = Vector256.WidenUpper(to) - Vector256.WidenUpper(from);
                var costLow = price * Vector256.LoadUnsafe(ref volumes, at);
                var costHigh = price * Vector256.LoadUnsafe(ref volumes, at + 4);
                forwardLow += Vector256.MaxNative(riseLow - costLow, zero);
                forwardHigh += Vector256.MaxNative(riseHigh - costHigh, zero);
                backwardLow -= Vector256.MinNative(riseLow + costLow, zero);
                backwardHigh -= Vector256.MinNative(riseHigh + costHigh, zero);
            }

            if (!_isTwoWay)
            {
                total += Vector256.Sum(forwardLow + forwardHigh);
            }
            else if (block.IsShared)
            {
                total += Math.Max(Vector256.Sum(forwardLow + forwardHigh), Vector256.Sum(backwardLow + backwardHigh));
            }
            else
            {
                total += Vector256.Sum(
                    Vector256.MaxNative(forwardLow, backwardLow) + Vector256.MaxNative(forwardHigh, backwardHigh)
                );
            }
        }

        return total;
    }

    public void Clear(float[] subgradient, int block) =>
        Array.Clear(subgradient, _blocks[block].Row(0, _nodes), _blocks[block].Width * _nodes);

    /// <summary>
    /// Sends a block's commodities that gain by an edge over it, in the subgradient, and returns their volume.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Send(float[] multipliers, float[] subgradient, int number, (int Tail, int Head) edge, double price)
    {
        var block = _blocks[number];
        var (forward, backward) = Gains(multipliers, block, edge, (float)price);
        if (block.IsShared)
        {
            forward = Vector256.Create(Vector256.Sum(forward));
            backward = Vector256.Create(Vector256.Sum(backward));
        }

        if (forward + backward == Vector256<float>.Zero)
        {
            return 0;
        }

        var sign = Vector256.ConditionalSelect(
            Vector256.GreaterThanOrEqual(forward, backward),
            Vector256<float>.One,
            -Vector256<float>.One
        );
        var tailRow = block.Row(edge.Tail, _nodes);
        var headRow = block.Row(edge.Head, _nodes);
        var load = Vector256<float>.Zero;
        ref float tail = ref multipliers[tailRow],
            head = ref multipliers[headRow],
            leaving = ref subgradient[tailRow],
            entering = ref subgradient[headRow],
            volumes = ref _volumes[block.Start];
        for (nuint at = 0; at < (nuint)block.Width; at += Lanes)
        {
            var volume = Vector256.LoadUnsafe(ref volumes, at);
            var gains = Vector256.GreaterThan(
                sign * (Vector256.LoadUnsafe(ref head, at) - Vector256.LoadUnsafe(ref tail, at)),
                (float)price * volume
            );
            (Vector256.LoadUnsafe(ref leaving, at) + (gains & sign)).StoreUnsafe(ref leaving, at);
            (Vector256.LoadUnsafe(ref entering, at) - (gains & sign)).StoreUnsafe(ref entering, at);
            load += gains & volume;
        }

        return Vector256.Sum(load);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector256<float> Forward, Vector256<float> Backward) Gains(
        float[] multipliers,
        Block block,
        (int Tail, int Head) edge,
        float price
    )
    {
        ref float tail = ref multipliers[block.Row(edge.Tail, _nodes)],
            head = ref multipliers[block.Row(edge.Head, _nodes)];
        ref var volumes = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_volumes), block.Start);
        Vector256<float> zero = default,
            forward = zero,
            backward = zero,
            prices = Vector256.Create(price);
        for (nuint at = 0; at < (nuint)block.Width; at += Lanes)
        {
            var rise = Vector256.LoadUnsafe(ref head, at) - Vector256.LoadUnsafe(ref tail, at);
            var volume = Vector256.LoadUnsafe(ref volumes, at);
            forward += Vector256.MaxNative(Vector256.MultiplyAddEstimate(-prices, volume, rise), zero);
            backward -= Vector256.MinNative(Vector256.MultiplyAddEstimate(prices, volume, rise), zero);
        }

        return (forward, _isTwoWay ? backward : zero);
    }

    /// <summary>A commodity, with its block and its place in each of that block's rows.</summary>
    public readonly record struct Commodity(int Origin, int Destination, double Volume, int Block, int Place);

    /// <summary>
    /// A row of <paramref name="Width"/> multipliers for each node. <paramref name="Start"/> is the width of the blocks
    /// before it.
    /// </summary>
    private readonly record struct Block(int Start, int Width, bool IsShared)
    {
        public int Row(int node, int nodes) => (Start * nodes) + (node * Width);
    }
}
