using System.Runtime.CompilerServices;
using Concave.Functions;

namespace Concave.Numerics;

/// <summary>
/// A row at a point, judged by what is left of it once its whole variables are set. Their products go into the limit,
/// exactly, so a big M that is switched off plays no part in how far the row may be out.
/// </summary>
internal struct RowReading
{
    // Rounding never excuses more than this share of a limit. Past that, doubles cannot tell whether the row holds.
    private const double MostOfLimit = 1e-3;

    // Rounding in the whole variables' products never excuses more than this share of the least coefficient. That
    // may itself be a big M, and so counts as no more than the largest step.
    private const double MostOfStep = 1e-6;
    private const double LargestStep = 1e3;

    private DoubleDouble _whole;
    private DoubleDouble _continuous;
    private double _wholeDoubt;
    private bool _hasContinuous;
    private double _continuousSize;
    private double _leastCoefficient = double.PositiveInfinity;
    private double _leastProduct = double.PositiveInfinity;
    private int _products;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowReading(
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> coefficients,
        ReadOnlySpan<bool> isWhole,
        ReadOnlySpan<double> point
    )
    {
        for (var k = 0; k < columns.Length; k++)
        {
            var value = point[columns[k]];
            var size = Math.Abs(coefficients[k]);
            _leastCoefficient = size < _leastCoefficient ? size : _leastCoefficient;
            _hasContinuous |= !isWhole[columns[k]];
            if (value != 0)
            {
                Add(coefficients[k], value, isWhole[columns[k]]);
            }
        }
    }

    /// <summary>The largest product of a continuous variable.</summary>
    public double LargestProduct { get; private set; }

    public readonly DoubleDouble Activity => _whole + _continuous;

    /// <summary>Adds a part that is known exactly.</summary>
    public void AddExact(DoubleDouble part) => _whole += part;

    /// <summary>By how much the row passes its nearer limit; negative where it has slack.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly double Excess(Interval limits) =>
        Math.Max((limits.Low - Activity).Value, (Activity - limits.High).Value);

    /// <summary>What the continuous variables must come to at the nearer limit, in magnitude.</summary>
    public readonly double LimitLeft(Interval limits)
    {
        var left = Math.Abs((NearerLimit(limits) - _whole).Value);
        return left <= WholeRounding(limits) ? 0 : left;
    }

    /// <summary>The least of the quantities left in the row that is not zero; infinite if there is none.</summary>
    public readonly double LeastQuantity(Interval limits)
    {
        var limit = LimitLeft(limits);
        return limit == 0 ? _leastProduct : Math.Min(limit, _leastProduct);
    }

    /// <summary>The excess that rounding alone explains, in the row's numbers and in the point.</summary>
    public readonly double Rounding(Interval limits)
    {
        var limit = LimitLeft(limits);
        var rounding = (_products + 4) * Outward.Epsilon * _continuousSize;
        return WholeRounding(limits) + (limit == 0 ? rounding : Math.Min(rounding, MostOfLimit * limit));
    }

    private readonly double NearerLimit(Interval limits) =>
        (limits.Low - Activity).Value >= (Activity - limits.High).Value ? limits.Low : limits.High;

    private readonly double WholeRounding(Interval limits)
    {
        // With no continuous variable to take it up, rounding in the limit must be allowed for too.
        var doubt = _wholeDoubt + (_hasContinuous ? 0 : Outward.Doubt(NearerLimit(limits)));
        return Math.Min((_products + 4) * doubt, MostOfStep * Math.Min(_leastCoefficient, LargestStep));
    }

    private void Add(double coefficient, double value, bool isWhole)
    {
        var product = DoubleDouble.Product(coefficient, value);
        var size = Math.Abs(product.Value);
        _products++;
        if (isWhole)
        {
            _whole += product;
            _wholeDoubt += Outward.Doubt(coefficient) * Math.Abs(value);
            return;
        }

        _continuous += product;
        _continuousSize += size;
        _leastProduct = Math.Min(_leastProduct, size);
        LargestProduct = Math.Max(LargestProduct, size);
    }
}
