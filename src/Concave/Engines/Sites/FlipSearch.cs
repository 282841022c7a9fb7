using System.Runtime.CompilerServices;

namespace Concave.Engines.Sites;

/// <summary>
/// What a knapsack's final load costs beyond the least that any could: infinite where it does not fit.
/// </summary>
internal interface ILoadPenalty
{
    /// <summary>It may give any value of at least <paramref name="enough"/> in place of one that is.</summary>
    double At(double load, double enough);
}

/// <summary>
/// Solves a 0-1 knapsack from the solution of its linear relaxation. Flipping an item in or out costs its reduced cost,
/// so only sets of flips that cost less than the best answer so far need be tried, and few do (Balas and Zemel).
/// </summary>
internal sealed class FlipSearch
{
    private const int MostTrials = 4000;
    private const int MostItems = 62;

    private double[] _costs = [];
    private (int Item, double Weight)[] _flips = [];
    private int _count;
    private int _trials;
    private long _bestSet;

    /// <summary>What the best flips and their load's penalty cost together.</summary>
    public double Best { get; private set; }

    public int Trials => _trials;

    public void Begin(int most)
    {
        if (_costs.Length < most)
        {
            _costs = new double[most];
            _flips = new (int, double)[most];
        }

        _count = 0;
    }

    /// <summary>
    /// Lists an item whose flip costs something that is not negative, and changes the load by a weight.
    /// </summary>
    public void Add(int item, double cost, double weight)
    {
        _costs[_count] = cost;
        _flips[_count++] = (item, weight);
    }

    /// <summary>Looks for flips that cost less than a ceiling. False if there are too many to try.</summary>
    public bool Run<TPenalty>(double load, double ceiling, TPenalty penalty)
        where TPenalty : struct, ILoadPenalty
    {
        Array.Sort(_costs, _flips, 0, _count);
        Best = ceiling;
        _bestSet = -1;
        _trials = 0;
        Try(Math.Min(_count, MostItems), set: 0, cost: 0, load, penalty);
        return _trials < MostTrials && (_count <= MostItems || _costs[MostItems] >= Best);
    }

    /// <summary>Whether anything beat the ceiling.</summary>
    public bool HasAnswer => _bestSet >= 0;

    public IEnumerable<int> Flipped()
    {
        for (var set = Math.Max(0, _bestSet); set != 0; set &= set - 1)
        {
            yield return _flips[long.TrailingZeroCount(set)].Item;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Try<TPenalty>(int below, long set, double cost, double load, TPenalty penalty)
        where TPenalty : struct, ILoadPenalty
    {
        var total = cost + penalty.At(load, Best - cost);
        if (total < Best)
        {
            Best = total;
            _bestSet = set;
        }

        for (var k = 0; k < below && cost + _costs[k] < Best && ++_trials < MostTrials; k++)
        {
            Try(k, set | (1L << k), cost + _costs[k], load + _flips[k].Weight, penalty);
        }
    }
}
