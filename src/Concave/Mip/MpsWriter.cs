using static Concave.Functions.Numbers;

namespace Concave.Mip;

/// <summary>Writes free-format MPS.</summary>
internal static class MpsWriter
{
    /// <summary>The file always minimises, since CBC ignores an OBJSENSE section and GLPK refuses it.</summary>
    public static bool Negates(ObjectiveSense sense) => sense == ObjectiveSense.Maximize;

    public static void Write(PortableMip mip, TextWriter output)
    {
        if (Negates(mip.Sense))
        {
            output.WriteLine("* The model maximises. This file minimises the negated objective:");
            output.WriteLine("* the plan is the same, and the optimum has the opposite sign.");
        }

        // Without the last word, CBC reads a line by position wherever its fields happen to fit the fixed format.
        output.WriteLine("NAME concave FREE");
        WriteRows(mip, output);
        WriteColumns(mip, output);
        WriteLimits(mip, output);
        WriteBounds(mip, output);
        output.WriteLine("ENDATA");
    }

    private static void WriteRows(PortableMip mip, TextWriter output)
    {
        output.WriteLine("ROWS");
        output.WriteLine($" N  {PortableMip.Objective}");
        foreach (var row in mip.Rows)
        {
            output.WriteLine($" {Letter(row.Relation)}  {row.Name}");
        }
    }

    private static char Letter(PortableMip.Relation relation) =>
        relation switch
        {
            PortableMip.Relation.Equal => 'E',
            PortableMip.Relation.AtLeast => 'G',
            _ => 'L',
        };

    private static void WriteColumns(PortableMip mip, TextWriter output)
    {
        var cells = mip
            .Rows.SelectMany(mip.Entries, (row, entry) => (Row: row.Name, entry.Column, entry.Coefficient))
            .ToLookup(cell => cell.Column);
        var sign = Negates(mip.Sense) ? -1 : 1;
        var inIntegers = false;
        output.WriteLine("COLUMNS");
        foreach (var (index, column) in mip.Columns.Index())
        {
            Mark(column.IsInteger);
            output.WriteLine($"    {column.Name}  {PortableMip.Objective}  {Exact(sign * column.Objective)}");
            foreach (var cell in cells[index])
            {
                output.WriteLine($"    {column.Name}  {cell.Row}  {Exact(cell.Coefficient)}");
            }
        }

        Mark(false);

        void Mark(bool isInteger)
        {
            if (isInteger != inIntegers)
            {
                inIntegers = isInteger;
                output.WriteLine($"    MARKER  'MARKER'  '{(isInteger ? "INTORG" : "INTEND")}'");
            }
        }
    }

    private static void WriteLimits(PortableMip mip, TextWriter output)
    {
        output.WriteLine("RHS");
        foreach (var row in mip.Rows.Where(row => row.Limit != 0))
        {
            output.WriteLine($"    RHS  {row.Name}  {Exact(row.Limit)}");
        }
    }

    // Readers differ in their defaults for integers, so both bounds are always stated.
    private static void WriteBounds(PortableMip mip, TextWriter output)
    {
        output.WriteLine("BOUNDS");
        foreach (var (name, (low, high), _, _) in mip.Columns)
        {
            output.WriteLine(IsFinite(low) ? $" LO BND  {name}  {Exact(low)}" : $" MI BND  {name}");
            output.WriteLine(IsFinite(high) ? $" UP BND  {name}  {Exact(high)}" : $" PL BND  {name}");
        }
    }
}
