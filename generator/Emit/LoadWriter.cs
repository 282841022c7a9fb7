using Concave.Language.Model;

namespace Concave.Generator.Emit;

/// <summary>
/// Writes <c>Load</c>, which fills a model file's class through the reader that the command line uses.
/// </summary>
internal sealed class LoadWriter(BoundModel model, ModelNames names, CodeWriter code)
{
    private const string Documentation =
        "/// <param name=\"path\">"
        + "A folder with a CSV or TSV file for each table, an .xlsx workbook or a JSON file.</param>\n"
        + "/// <param name=\"options\">What the files leave open, and values for parameters.</param>\n"
        + "/// <exception cref=\"global::Concave.ModelException\">"
        + "The data cannot be read, or breaks a declaration.</exception>\n";

    public void Write()
    {
        var locals = new NameScope(["path", "options", "data", "row"]);
        var lists = model.Tables.ToDictionary(table => table, table => locals.Claim(CSharp.Camel(table.Name)));
        var signature =
            $"public static {names.Class} Load(string path, {names.Library("DataOptions")}? options = null)";
        code.Member("Reads the model's data from files.", Documentation + signature);
        code.Open();
        code.Line($"var data = new {names.Library("DataLoader")}()");
        var declarations = model
            .Parameters.Select(parameter => $"    {Declare(parameter)}")
            .Concat(
                model.Tables.SelectMany(table =>
                    table
                        .Columns.Select(column => $"        {Declare(column)}")
                        .Prepend($"    .Table({CSharp.Literal(table.Name)})")
                )
            );
        code.Line(string.Join("\n", declarations.Append("    .Read(path, options);")));
        foreach (var table in model.Tables)
        {
            var values = string.Join(", ", table.Columns.Select((column, k) => Value("row", column, k)));
            var makeRow = $"row => new {names.RowType(table)}({values})";
            code.Line($"var {lists[table]} = data.Rows({CSharp.Literal(table.Name)}, {makeRow});");
        }

        var members = model
            .Tables.Select(table => $"{names.Member(table)} = {lists[table]}")
            .Concat(
                model.Parameters.Select(
                    (parameter, k) => $"{names.Member(parameter)} = {Value("data.Parameters", parameter, k)}"
                )
            );
        code.Line($"return new() {{ {string.Join(", ", members)} }};");
        code.Close();

        string Value(string row, Field field, int place) =>
            field.Type is RowType target
                ? $"{lists[target.Table]}[{row}.Whole({place})]"
                : $"{row}.{Accessor(field)}({place})";
    }

    private static string Accessor(Field field) =>
        field switch
        {
            _ when field.Type == DataType.Text => "Text",
            _ when field.Type == DataType.Bool => "Truth",
            { IsWhole: true } => "Whole",
            _ => "Number",
        };

    private string Declare(Field field)
    {
        var name = CSharp.Literal(field.Name);
        var key = field.IsKey ? ", isKey: true" : "";
        if (field.Type is RowType row)
        {
            return $".Reference({name}, {CSharp.Literal(row.Table.Name)}{key})";
        }

        var range = ProblemWriter.RangeArguments(field);
        var fallback = field.Default is null ? "" : $", fallback: {CSharp.Literal(field.Default)}";
        return $".Field<{names.Type(field.Type, field.IsWhole)}>({name}{range}{key}{fallback})";
    }
}
