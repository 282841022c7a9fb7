using Concave.Functions;
using Concave.Problems;
using Concave.Structures;

namespace Concave.Engines.Facility;

/// <summary>
/// The rows of a problem that ask for a customer to be served: a positive combination of lanes that must reach a
/// positive amount. Costs are concave, so some optimal plan meets each such row with one lane, at the amount that fills
/// it.
/// </summary>
internal sealed class Demands
{
    private const double Tolerance = 1e-12;

    private readonly Problem _problem;
    private Interval[] _extremes = [];

    public Demands(Structure structure)
    {
        var problem = structure.Problem;
        _problem = problem;
        Customer = new int[problem.VariableCount];
        Full = new double[problem.VariableCount];
        Array.Fill(Customer, -1);
        for (var row = 0; row < problem.Rows.Count; row++)
        {
            if (structure.Kinds[row] != RowKind.Demand || !TryAdd(row, structure.SignOf(row)))
            {
                OtherRows.Add(row);
            }
        }

        // A customer with one lane has been simplified to a lower bound on it.
        for (var variable = 0; variable < problem.VariableCount; variable++)
        {
            if (problem.Bounds[variable] is { Low: > 0, IsEmpty: false } bounds)
            {
                Customer[variable] = Count++;
                Full[variable] = bounds.Low;
                AllowsSurplus |= !bounds.IsPoint;
            }
        }
    }

    public int Count { get; private set; }

    /// <summary>For each variable, the customer that it serves, or -1.</summary>
    public int[] Customer { get; }

    /// <summary>
    /// For each variable, the amount that serves its customer in full; zero for one that must stay zero.
    /// </summary>
    public double[] Full { get; }

    public List<int> OtherRows { get; } = [];

    /// <summary>Whether some row may be exceeded, so that costs must not fall however far the lanes go.</summary>
    public bool AllowsSurplus { get; private set; }

    /// <summary>Why a row that looks like a demand cannot be met by one lane, if there is one.</summary>
    public string? Obstacle { get; private set; }

    public bool IsLane(int variable) => Full[variable] > 0;

    /// <summary>
    /// The range of a sum of lanes over all plans that give each customer one lane. Other variables are left out.
    /// </summary>
    public Interval RangeOf(ReadOnlySpan<int> variables, ReadOnlySpan<double> coefficients)
    {
        _extremes = _extremes.Length == Count ? _extremes : new Interval[Count];
        var total = Interval.Point(0);
        for (var k = 0; k < variables.Length; k++)
        {
            if (IsLane(variables[k]))
            {
                ref var extreme = ref _extremes[Customer[variables[k]]];
                extreme = extreme.Hull(Interval.Point(coefficients[k] * Full[variables[k]]));
            }
        }

        foreach (var variable in variables)
        {
            if (IsLane(variable))
            {
                total += _extremes[Customer[variable]];
                _extremes[Customer[variable]] = default;
            }
        }

        return total;
    }

    private bool TryAdd(int row, int sign)
    {
        var variables = _problem.Rows.Variables(row);
        var coefficients = _problem.Rows.Coefficients(row);
        var needed = sign * _problem.RowRanges[row];
        foreach (var variable in variables)
        {
            if (_problem.Bounds[variable] is not { Low: 0, IsEmpty: false } || Customer[variable] != -1)
            {
                return false;
            }
        }

        var customer = Count++;
        var hasLane = false;
        AllowsSurplus |= !needed.IsPoint;
        for (var k = 0; k < variables.Length; k++)
        {
            var variable = variables[k];
            var most = _problem.Bounds[variables[k]].High;
            var full = most == 0 ? 0 : needed.Low / (sign * coefficients[k]);
            var rounded = Math.Min(most, _problem.IsInteger[variable] ? Math.Round(full) : full);
            if (Math.Abs(rounded - full) > Tolerance * full)
            {
                Obstacle ??= $"{_problem.VariableNames[variable]} cannot meet {_problem.RowNames[row]} on its own";
            }

            Customer[variable] = customer;
            Full[variable] = rounded;
            hasLane = hasLane || rounded > 0;
        }

        Obstacle ??= hasLane ? null : $"nothing can meet {_problem.RowNames[row]}";
        return true;
    }
}
