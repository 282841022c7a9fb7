using static Concave.Functions.Numbers;

namespace Concave.Mip;

/// <summary>Writes the LP format of CPLEX.</summary>
internal static class LpWriter
{
    // Readers limit a line to about 500 characters, and a name may take 100.
    private const int LineWidth = 100;

    public static void Write(PortableMip mip, TextWriter output)
    {
        WriteObjective(mip, output);
        WriteRows(mip, output);
        WriteBounds(mip, output);
        WriteIntegers(mip, output);
        output.WriteLine("End");
    }

    // The objective names every column, so that a reader keeps them all, and in order.
    private static void WriteObjective(PortableMip mip, TextWriter output)
    {
        var terms = mip.Columns.Select(column => Term(column.Objective, column));
        output.WriteLine(mip.Sense == ObjectiveSense.Maximize ? "Maximize" : "Minimize");
        WriteWrapped(output, terms.Prepend($"{PortableMip.Objective}:"));
    }

    private static void WriteRows(PortableMip mip, TextWriter output)
    {
        output.WriteLine("Subject To");
        foreach (var row in mip.Rows)
        {
            // A row needs a term, even where nothing is left of it.
            var entries = mip.Entries(row).DefaultIfEmpty();
            var terms = entries.Select(entry => Term(entry.Coefficient, mip.Columns[entry.Column]));
            WriteWrapped(output, [$"{row.Name}:", .. terms, $"{Symbol(row.Relation)} {Exact(row.Limit)}"]);
        }
    }

    private static void WriteBounds(PortableMip mip, TextWriter output)
    {
        output.WriteLine("Bounds");
        foreach (var (name, (low, high), _, _) in mip.Columns)
        {
            var least = IsFinite(low) ? Exact(low) : "-inf";
            var most = IsFinite(high) ? Exact(high) : "+inf";
            output.WriteLine($" {least} <= {name} <= {most}");
        }
    }

    private static void WriteIntegers(PortableMip mip, TextWriter output)
    {
        var names = mip.Columns.Where(column => column.IsInteger).Select(column => column.Name).ToList();
        if (names.Count > 0)
        {
            output.WriteLine("General");
            WriteWrapped(output, names);
        }
    }

    private static string Symbol(PortableMip.Relation relation) =>
        relation switch
        {
            PortableMip.Relation.Equal => "=",
            PortableMip.Relation.AtLeast => ">=",
            _ => "<=",
        };

    private static string Term(double coefficient, PortableMip.Column column) =>
        $"{(coefficient < 0 ? '-' : '+')} {Exact(Math.Abs(coefficient))} {column.Name}";

    private static void WriteWrapped(TextWriter output, IEnumerable<string> words)
    {
        var width = 0;
        foreach (var word in words)
        {
            if (width > 0 && width + word.Length > LineWidth)
            {
                output.Write("\n  ");
                width = 0;
            }

            output.Write($" {word}");
            width += word.Length + 1;
        }

        output.WriteLine();
    }
}
