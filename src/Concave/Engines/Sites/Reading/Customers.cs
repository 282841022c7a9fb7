using Concave.Functions;
using Concave.Problems;
using Concave.Structures;

namespace Concave.Engines.Sites.Reading;

/// <summary>
/// Picks out the demands that are customers, of which no two share a variable. Their variables are lanes. So is any
/// other variable that a site's cost or switch covers: it is a customer of its own if it has a least value, and else
/// serves one who asks for nothing.
/// </summary>
internal sealed class Customers
{
    private readonly Problem _problem;

    public Customers(Structure structure)
    {
        _problem = structure.Problem;
        Of = new int[_problem.VariableCount];
        Full = new double[_problem.VariableCount];
        Array.Fill(Of, -1);
        var switches = structure.Links.Select(link => link.Switch).ToHashSet();
        var sums = structure.Bundles.Select(term => Outline(_problem.Arguments.Variables(term))).ToHashSet();

        // A least load is a demand too, but on a site's lanes; and one on switches alone is a number of sites.
        var demands = Enumerable
            .Range(0, _problem.Rows.Count)
            .Where(row => structure.Kinds[row] == RowKind.Demand)
            .Where(row => !sums.Contains(Outline(_problem.Rows.Variables(row))))
            .Where(row => !_problem.Rows.Variables(row).ToArray().All(switches.Contains))
            .OrderBy(row => !_problem.RowRanges[row].IsPoint);
        foreach (var row in demands)
        {
            TryAdd(row, structure.SignOf(row));
        }

        Demanding = Ranges.Count;
        Ranges.Add(Interval.All);
        foreach (var term in structure.Bundles)
        {
            AddStrays(_problem.Arguments.Variables(term), switches);
        }

        foreach (var (row, _) in structure.Links)
        {
            AddStrays(_problem.Rows.Variables(row), switches);
        }
    }

    /// <summary>For each variable, the customer that it serves, or -1.</summary>
    public int[] Of { get; }

    /// <summary>For each lane's variable, the value that serves all of its customer.</summary>
    public double[] Full { get; }

    /// <summary>For each customer, what its lanes' shares may add up to.</summary>
    public List<Interval> Ranges { get; } = [];

    public HashSet<int> Rows { get; } = [];

    /// <summary>How many customers have a row. It is also the number of the one who asks for nothing.</summary>
    public int Demanding { get; }

    public bool IsLane(int variable) => Of[variable] >= 0;

    private static (int Count, long Sum) Outline(ReadOnlySpan<int> variables)
    {
        var sum = 0L;
        foreach (var variable in variables)
        {
            sum += (long)variable * (variable + 1);
        }

        return (variables.Length, sum);
    }

    private void TryAdd(int row, int sign)
    {
        var variables = _problem.Rows.Variables(row);
        foreach (var variable in variables)
        {
            if (IsLane(variable))
            {
                return;
            }
        }

        var needed = sign * _problem.RowRanges[row];
        for (var k = 0; k < variables.Length; k++)
        {
            Of[variables[k]] = Ranges.Count;
            Full[variables[k]] = needed.Low / (sign * _problem.Rows.Coefficients(row)[k]);
        }

        Ranges.Add(new(1, needed.High / needed.Low));
        Rows.Add(row);
    }

    private void AddStrays(ReadOnlySpan<int> variables, HashSet<int> switches)
    {
        foreach (var variable in variables)
        {
            var bounds = _problem.Bounds[variable];
            if (IsLane(variable) || switches.Contains(variable) || bounds.Low < 0)
            {
                continue;
            }

            Of[variable] = bounds.Low > 0 ? Ranges.Count : Demanding;
            Full[variable] = bounds.Low > 0 ? bounds.Low : 1;
            Ranges.AddRange(bounds.Low > 0 ? [new(1, bounds.High / bounds.Low)] : []);
        }
    }
}
