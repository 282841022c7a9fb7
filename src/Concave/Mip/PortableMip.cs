using System.Globalization;
using Concave.Functions;
using Concave.Problems;

namespace Concave.Mip;

/// <summary>
/// A program in the forms that all readers of MPS and LP files agree on. No safe name holds a tilde, so the names that
/// are made here are distinct from the user's.
/// </summary>
internal sealed class PortableMip
{
    public const string Objective = "obj";

    private const string ConstantColumn = "obj~constant";
    private const string FillerRow = "obj~filler";
    private const string SecondSide = "~most";

    // CBC drops all names from an LP file that has a longer one, and crashes on an MPS file with a much longer one.
    private const int LongestName = 100;

    private readonly NamedMip _mip;

    public PortableMip(NamedMip mip)
    {
        _mip = mip;
        foreach (var (index, column) in mip.Columns.Index())
        {
            Columns.Add(new(Shorten(column.Name, index), column.Bounds, column.IsInteger, column.Objective));
        }

        // Readers drop a bare constant, refuse it, or differ on its sign. They also need at least one column.
        if (mip.Offset != 0 || Columns.Count == 0)
        {
            Columns.Add(new(ConstantColumn, Interval.Point(1), IsInteger: false, mip.Offset));
        }

        for (var row = 0; row < mip.Rows.Count; row++)
        {
            AddSides(row);
        }

        // GLPK refuses an LP file with no rows.
        if (Rows.Count == 0)
        {
            Rows.Add(new(FillerRow, Relation.AtLeast, Limit: 0, Source: null));
        }
    }

    public enum Relation
    {
        Equal,
        AtLeast,
        AtMost,
    }

    public ObjectiveSense Sense => _mip.Sense;

    public List<Column> Columns { get; } = [];

    public List<Row> Rows { get; } = [];

    public IEnumerable<(int Column, double Coefficient)> Entries(Row row) =>
        row.Source is { } source ? _mip.Entries(source) : [];

    private static string Shorten(string name, int index, string suffix = "")
    {
        if (name.Length + suffix.Length <= LongestName)
        {
            return name + suffix;
        }

        var ending = string.Create(CultureInfo.InvariantCulture, $"~{index}{suffix}");
        return name[..(LongestName - ending.Length)] + ending;
    }

    // LP readers disagree about ranges, and MPS would give one end as a rounded difference.
    private void AddSides(int row)
    {
        var (name, range) = _mip.Rows[row];
        if (double.IsFinite(range.Low))
        {
            Rows.Add(new(Shorten(name, row), range.IsPoint ? Relation.Equal : Relation.AtLeast, range.Low, row));
        }

        if (double.IsFinite(range.High) && !range.IsPoint)
        {
            Rows.Add(new(Shorten(name, row, range.IsFinite ? SecondSide : ""), Relation.AtMost, range.High, row));
        }
    }

    public readonly record struct Column(string Name, Interval Bounds, bool IsInteger, double Objective);

    /// <summary>One side of the original program's row <paramref name="Source"/>.</summary>
    public readonly record struct Row(string Name, Relation Relation, double Limit, int? Source);
}
