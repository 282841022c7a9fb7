using Concave.Functions;
using Concave.Language.Model;

namespace Concave.Generator.Emit;

/// <summary>
/// Writes <c>Load</c>, which fills a model file's class through the reader that the command line uses.
/// </summary>
internal sealed class LoadWriter(BoundModel model, ModelNames names, CodeWriter code)
{
    public void Write()
    {
        var locals = new NameScope(["path", "options", "data", "row"]);
        var lists = model.Tables.ToDictionary(table => table, table => locals.Claim(CSharp.Camel(table.Name)));
        code.Member(
            "Reads the model's data from files.",
            $"""
            /// <param name="path">A folder with a CSV or TSV file for each table, an .xlsx workbook or a JSON file.</param>
            /// <param name="options">What the files leave open, and values for parameters.</param>
            /// <exception cref="global::Concave.ModelException">The data cannot be read, or breaks a declaration.</exception>
            public static {names.Class} Load(string path, {names.Library("DataOptions")}? options = null)
            """
        );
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
            code.Line(
                $"var {lists[table]} = data.Rows({CSharp.Literal(table.Name)}, row => new {names.RowType(table)}({string.Join(", ", table.Columns.Select((column, k) => Value("row", column, k)))}));"
            );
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
                : $"{row}.{(field.Type == DataType.Text ? "Text" : field.Type == DataType.Bool ? "Truth" : field.IsWhole ? "Whole" : "Number")}({place})";
    }

    private string Declare(Field field)
    {
        var name = CSharp.Literal(field.Name);
        var key = field.IsKey ? ", isKey: true" : "";
        var range =
            field.Range == Interval.All
                ? ""
                : $", {CSharp.Literal(field.Range.Low)}, {CSharp.Literal(field.Range.High)}, {CSharp.Literal(field.RangeText)}";
        return field.Type is RowType row
            ? $".Reference({name}, {CSharp.Literal(row.Table.Name)}{key})"
            : $".Field<{names.Type(field.Type, field.IsWhole)}>({name}{range}{key}{(field.Default is null ? "" : $", fallback: {CSharp.Literal(field.Default)}")})";
    }
}
