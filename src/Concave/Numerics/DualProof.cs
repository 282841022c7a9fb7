using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Concave.Functions;

namespace Concave.Numerics;

/// <summary>
/// Turns row prices into a bound that holds whatever the solver's tolerances were (Neumaier and Shcherbina, 2004).
/// For any prices y, and reduced costs d = c − yA, every point of the program has
/// <code>c·x = y·Ax + d·x ≥ Σ least(y[i] × range[i]) + Σ least(d[j] × bounds[j])</code>
/// Poor prices only weaken that. With no costs, a total above zero proves that there is no point (Farkas).
/// </summary>
internal sealed class DualProof(LinearData data)
{
    // Towards an infinite bound, a reduced cost within this share of what it was summed from is rounding in the data.
    private const double Tie = 8 * Outward.Epsilon;

    // A conflict smaller than this share of the numbers in it may be rounding in the data.
    private const double ClearConflict = 1e-12;

    private DoubleDouble[] _reduced = [];
    private double[] _sizes = [];
    private double _doubt;
    private double _magnitude;

    /// <summary>
    /// A price for each row. The solver fills them in, and those of an unusable sign are cleared here.
    /// </summary>
    public DoubleDouble[] Prices { get; private set; } = [];

    /// <summary>The reduced cost that the last bound was worked out with.</summary>
    public double ReducedCost(int column) => _reduced[column].Value;

    /// <summary>Makes room for the program as it now stands, with every price zero.</summary>
    public void Reset()
    {
        if (Prices.Length < data.Rows.Count)
        {
            Prices = new DoubleDouble[2 * data.Rows.Count];
        }

        if (_reduced.Length != data.ColumnCount)
        {
            _reduced = new DoubleDouble[data.ColumnCount];
            _sizes = new double[data.ColumnCount];
        }

        Array.Clear(Prices);
    }

    /// <summary>A lower bound on the cost, which may be minus infinity.</summary>
    /// <param name="ranges">The rows' ranges: the program's own, or wider ones.</param>
    public double Bound(List<Interval> ranges)
    {
        var total = Total(ranges, withCosts: true);
        var bound = (total - _doubt).RoundDown();
        return double.IsNaN(bound) ? double.NegativeInfinity : bound;
    }

    /// <summary>Whether the prices prove that the program has no point.</summary>
    public bool Refutes() => Total(data.Ranges, withCosts: false).Value > ClearConflict * _magnitude;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DoubleDouble Total(List<Interval> ranges, bool withCosts)
    {
        _doubt = 0;
        _magnitude = 0;
        var costs = CollectionsMarshal.AsSpan(data.Costs);
        for (var j = 0; j < costs.Length; j++)
        {
            _reduced[j] = withCosts ? costs[j] : 0;
            _sizes[j] = Math.Abs(_reduced[j].Value);
        }

        DoubleDouble total = 0;
        for (var i = 0; i < ranges.Count; i++)
        {
            if (Prices[i].Value != 0)
            {
                total += PriceRow(i, ranges[i]);
            }
        }

        for (var j = 0; j < costs.Length; j++)
        {
            if (_reduced[j].Value != 0)
            {
                total += PriceColumn(j);
            }
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DoubleDouble PriceRow(int row, Interval range)
    {
        var price = Prices[row];
        var limit = price.Value > 0 ? range.Low : range.High;
        if (!double.IsFinite(limit) || !double.IsFinite(price.Value))
        {
            Prices[row] = 0;
            return 0;
        }

        var (columns, coefficients) = data.Rows[row];
        for (var k = 0; k < columns.Length; k++)
        {
            var charge = price * coefficients[k];
            _reduced[columns[k]] -= charge;
            _sizes[columns[k]] += Math.Abs(charge.Value);
        }

        return Worth(price, limit);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DoubleDouble PriceColumn(int column)
    {
        var rate = _reduced[column];
        var range = data.Bounds[column].Intersect(data.Known[column]);
        var end = rate.Value > 0 ? range.Low : range.High;
        var nearest = range.Clamp(0);
        _magnitude += _sizes[column] * Math.Abs(nearest);
        if (double.IsFinite(end))
        {
            return Worth(rate, end);
        }

        return Math.Abs(rate.Value) <= Tie * _sizes[column] ? Worth(rate, nearest) : double.NegativeInfinity;
    }

    private DoubleDouble Worth(DoubleDouble price, double amount)
    {
        if (amount == 0)
        {
            return 0;
        }

        _doubt += Math.Abs(price.Value) * Outward.Doubt(amount);
        _magnitude += Math.Abs(price.Value * amount);
        return price * amount;
    }
}
