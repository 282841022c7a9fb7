using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Concave.Linear.Dense;

// Pivots pile up rounding. Values and reduced costs are therefore read against the program's own rows, and the tableau
// serves only to correct what is left. The same step takes in new bounds and costs.
internal sealed partial class DenseSimplex
{
    // A fault below this share of the numbers that it is summed from is not worth correcting.
    private const double Dust = 1e-14;

    // A fault above this share shows that the tableau itself has gone wrong.
    private const double MostDrift = 1e-8;

    private double[] _reduced = [];

    /// <summary>Makes the basic values fit the others. Returns the largest fault, as a share of its row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double RefreshValues()
    {
        ReadValues();
        _moves.Clear(_width);
        var rows = CollectionsMarshal.AsSpan(_data.Rows);
        var values = Values;
        var drift = 0.0;
        for (var i = 0; i < _rowCount; i++)
        {
            var (columns, coefficients) = rows[i];
            var sum = 0.0;
            var size = 0.0;
            for (var k = 0; k < columns.Length; k++)
            {
                var product = coefficients[k] * values[columns[k]];
                sum += product;
                size += Math.Abs(product);
            }

            ref var activity = ref _variables[_width + i];
            var fault = activity.Value - (sum / activity.Unit);
            size /= activity.Unit;
            if (Math.Abs(fault) <= Dust * (size + Tolerance))
            {
                continue;
            }

            drift = Math.Max(drift, Math.Abs(fault) / (1 + size));
            if (activity.IsBasic)
            {
                activity.Value = sum / activity.Unit;
            }
            else
            {
                _moves.Add(activity.Place, fault);
            }
        }

        ShiftBasics();
        return drift;
    }

    /// <summary>Makes the reduced costs fit the true costs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RefreshRates()
    {
        var reduced = _reduced = _reduced.Length == _width ? _reduced : new double[_width];
        var rows = CollectionsMarshal.AsSpan(_data.Rows);
        _costs.CopyTo(reduced, 0);
        for (var q = 0; q < _width; q++)
        {
            var id = _nonbasic[q];
            if (id >= _width && _rates[q] != 0)
            {
                var price = _rates[q] * _costUnit / _variables[id].Unit;
                var (columns, coefficients) = rows[id - _width];
                for (var k = 0; k < columns.Length; k++)
                {
                    reduced[columns[k]] -= price * coefficients[k];
                }
            }
        }

        for (var j = 0; j < _width; j++)
        {
            ref var variable = ref _variables[j];
            reduced[j] *= variable.Unit / _costUnit;
            if (!variable.IsBasic)
            {
                _rates[variable.Place] = reduced[j];
            }
        }

        for (var j = 0; j < _width; j++)
        {
            if (_variables[j].IsBasic && Math.Abs(reduced[j]) > 10 * Dust)
            {
                DenseTableau.AddMultiple(_rates, reduced[j], _tableau.Rows[_variables[j].Place]);
            }
        }
    }

    /// <summary>Writes the tableau out anew, and pivots back to as much of the basis as is sound.</summary>
    private void Rebuild()
    {
        var wasBasic = Array.ConvertAll(_variables, variable => variable.IsBasic);
        while (_tableau.Count > 0)
        {
            _tableau.Remove(0);
        }

        Array.Clear(_rates);
        for (var j = 0; j < _width; j++)
        {
            _nonbasic[j] = j;
            _variables[j].IsBasic = false;
            _variables[j].Place = j;
        }

        for (var i = 0; i < _rowCount; i++)
        {
            AddToTableau(i);
        }

        for (var j = 0; j < _width; j++)
        {
            if (wasBasic[j])
            {
                BringBack(j, wasBasic);
            }
        }

        RefreshRates();
    }

    private void BringBack(int column, bool[] wasBasic)
    {
        _tableau.Read(column, _column);
        var best = -1;
        var largest = LeastPivot;
        for (var at = 0; at < _column.Count; at++)
        {
            if (!wasBasic[_basic[_column.Places[at]]] && Math.Abs(_column.Amounts[at]) > largest)
            {
                best = _column.Places[at];
                largest = Math.Abs(_column.Amounts[at]);
            }
        }

        if (best >= 0)
        {
            Exchange(best, column);
        }
        else
        {
            _variables[column].Value = _variables[column].EndFor(0);
        }
    }
}
