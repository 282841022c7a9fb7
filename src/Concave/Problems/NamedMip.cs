using Concave.Functions;

namespace Concave.Problems;

/// <summary>A mixed-integer linear model with safe, distinct names, ready for any solver or file format.</summary>
internal sealed class NamedMip(ObjectiveSense sense)
{
    private readonly SafeNames _names = new();

    public ObjectiveSense Sense { get; } = sense;

    /// <summary>The objective's constant.</summary>
    public double Offset { get; set; }

    public List<(string Name, Interval Bounds, bool IsInteger, double Objective)> Columns { get; } = [];

    public List<(string Name, Interval Range)> Rows { get; } = [];

    /// <summary>The left-hand side of each of the <see cref="Rows"/>.</summary>
    public SparseRows Matrix { get; } = new();

    public IEnumerable<(int Column, double Coefficient)> Entries(int row) =>
        Matrix.Variables(row).ToArray().Zip(Matrix.Coefficients(row).ToArray());

    public int AddColumn(string label, Interval bounds, bool isInteger, double objective)
    {
        Columns.Add((_names.Take(label), bounds, isInteger, objective));
        return Columns.Count - 1;
    }

    /// <summary>Adds a row whose columns ascend.</summary>
    public void AddRow(string label, Interval range, IEnumerable<(int Column, double Coefficient)> entries)
    {
        var kept = entries.Where(entry => entry.Coefficient != 0).ToArray();
        Matrix.Add(Array.ConvertAll(kept, entry => entry.Column), Array.ConvertAll(kept, entry => entry.Coefficient));
        Rows.Add((_names.Take(label), range));
    }
}
