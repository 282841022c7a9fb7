using System.Globalization;
using Concave.Cli.Interpreting;
using Concave.Data;
using Concave.Tests.Support;

namespace Concave.Tests.Data;

/// <summary>A small model whose data the tests save in many forms, and read back as text.</summary>
internal static class Shipping
{
    public const string Model = """
        model Shipping
        table Sites(key name, unit_cost >= 0, open: bool default true)
        table Customers(key name)
        table Lanes(key site: Sites, key customer: Customers, rate)
        param share in [0, 1] default 1
        cost c[l in Lanes where l.site.open] = share * l.rate * l.site.unit_cost
        """;

    public const string Sites = "name,unit_cost\nZürich,1250.5\nLeeds,0.25\n";
    public const string Customers = "name\n101\n102\n";
    public const string Lanes = "site,customer,rate\nZürich,101,1.5\nZürich,102,2\nLeeds,102,3\n";
    public const string Expected =
        "Zürich 1250.5 True; Leeds 0.25 True | 101; 102 | Zürich 101 1.5; Zürich 102 2; Leeds 102 3 | 1";

    public static TempFolder Folder(params (string Name, string Text)[] changed) =>
        new([("Sites.csv", Sites), ("Customers.csv", Customers), ("Lanes.csv", Lanes), .. changed]);

    public static string ReadWith(params (string Name, string Text)[] changed)
    {
        using var folder = Folder(changed);
        return Read(folder.Path);
    }

    /// <summary>Every value that was read or, without their folder, the errors.</summary>
    public static string Read(string path, DataOptions? options = null, string model = Model)
    {
        try
        {
            var data = DataReader.Read(Interpreter.SchemaOf(TextModel.Check(model).Model), path, options);
            object Value(Field field, double value) =>
                field.Table is null
                    ? data.Texts.Decode(field.Type, value)
                    : data.Tables.Single(table => table.Schema.Name == field.Table).KeyOf((int)value)[0];
            var tables = data.Tables.Select(table =>
                string.Join(
                    "; ",
                    Enumerable
                        .Range(0, table.Count)
                        .Select(row =>
                            Words(table.Schema.Columns.Select((field, k) => Value(field, table.Columns[k][row])))
                        )
                )
            );
            return string.Join(" | ", tables.Append(Words(data.Parameters.Cast<object>())));
        }
        catch (ModelException error)
        {
            return string.Join("\n", error.Errors)
                .Replace(
                    (Directory.Exists(path) ? path : Path.GetDirectoryName(path)) + Path.DirectorySeparatorChar,
                    ""
                );
        }
    }

    private static string Words(IEnumerable<object> values) =>
        string.Join(" ", values.Select(value => Convert.ToString(value, CultureInfo.InvariantCulture)));
}
