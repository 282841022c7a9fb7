using Concave.Numerics;

namespace Concave.Linear;

/// <summary>
/// A simplex tableau in exact fractions. The variables are a program's columns, then its rows' activities, then its
/// cost. Each basic one is written as a sum of multiples of the others, which may stand anywhere.
/// </summary>
internal sealed class Tableau
{
    private readonly Dictionary<int, Rational>?[] _formulas;

    /// <summary>Starts with the columns at <paramref name="start"/>, and all else basic.</summary>
    public Tableau(LinearData data, double[] start)
    {
        Cost = data.ColumnCount + data.Rows.Count;
        _formulas = new Dictionary<int, Rational>?[Cost + 1];
        Values = [.. start.Select(Rational.Of), .. new Rational[data.Rows.Count + 1]];
        foreach (var (i, row) in data.Rows.Index())
        {
            // A row without limits, such as a cut that is switched off, would only add work.
            var isLimited = double.IsFinite(data.Ranges[i].Low) || double.IsFinite(data.Ranges[i].High);
            Define(data.ColumnCount + i, isLimited ? row.Columns.Zip(row.Coefficients) : []);
        }

        Define(Cost, data.Costs.Index());
    }

    /// <summary>The variable that holds the cost. It is always basic.</summary>
    public int Cost { get; }

    public Rational[] Values { get; }

    /// <summary>The arithmetic done so far, in machine words: a measure of effort that repeats exactly.</summary>
    public long Work { get; private set; }

    public bool IsBasic(int variable) => _formulas[variable] is not null;

    /// <summary>How fast a basic variable changes with each of the others.</summary>
    public IReadOnlyDictionary<int, Rational> Rates(int basic) => _formulas[basic]!;

    /// <summary>The basic variables that change with another one, in order, and how fast.</summary>
    public IEnumerable<(int Basic, Rational Rate)> Followers(int variable)
    {
        for (var basic = 0; basic < _formulas.Length; basic++)
        {
            if (_formulas[basic] is { } formula && formula.TryGetValue(variable, out var rate))
            {
                yield return (basic, rate);
            }
        }
    }

    /// <summary>Changes a variable that is not basic.</summary>
    public void Move(int variable, Rational step)
    {
        if (step.Sign == 0)
        {
            return;
        }

        Values[variable] += step;
        foreach (var (basic, rate) in Followers(variable))
        {
            Values[basic] += rate * step;
            Work += Values[basic].Words;
        }
    }

    /// <summary>Makes one variable basic in place of another. No value changes.</summary>
    public void Pivot(int leaving, int entering)
    {
        var old = _formulas[leaving]!;
        old.Remove(entering, out var pivot);
        var solved = old.ToDictionary(entry => entry.Key, entry => -entry.Value / pivot);
        solved[leaving] = 1 / pivot;
        _formulas[leaving] = null;
        foreach (var formula in _formulas)
        {
            if (formula is not null && formula.Remove(entering, out var rate))
            {
                AddMultiple(formula, rate, solved);
            }
        }

        _formulas[entering] = solved;
        Work += _formulas.Length / 16;
    }

    private void Define(int basic, IEnumerable<(int Column, double Coefficient)> entries)
    {
        var formula = _formulas[basic] = [];
        foreach (var (column, coefficient) in entries.Where(entry => entry.Coefficient != 0))
        {
            formula[column] = Rational.Of(coefficient);
            Values[basic] += formula[column] * Values[column];
            Work += Values[basic].Words;
        }
    }

    private void AddMultiple(Dictionary<int, Rational> formula, Rational factor, Dictionary<int, Rational> addend)
    {
        foreach (var (variable, rate) in addend)
        {
            var sum = formula.GetValueOrDefault(variable) + (factor * rate);
            Work += sum.Words;
            if (sum.Sign == 0)
            {
                formula.Remove(variable);
            }
            else
            {
                formula[variable] = sum;
            }
        }
    }
}
