using Concave.Data;
using Concave.Files;
using Concave.Functions;
using Concave.Language.Model;
using Concave.Problems;

namespace Concave.Cli.Output;

/// <summary>A plan as a CSV file for each variable, cost, gain and table of routes.</summary>
internal sealed class PlanFiles
{
    private readonly BoundModel _model;
    private readonly Dictionary<string, string> _paths = [];

    /// <summary>Makes the folder and tries every file, so that a fault shows before the solve.</summary>
    public PlanFiles(BoundModel model, string folder)
    {
        _model = model;
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ModelException($"{folder}: the folder cannot be made. {error.Message}", error);
        }

        // No file takes the name of an input table, so that a plan can be written beside its data.
        List<string> taken = [.. model.Tables.Select(table => table.Name), ParameterReader.TableName];
        var routes = model.Variables.OfType<Language.Model.Flow>().Select(flow => RoutesOf(flow.Name));
        var names = model
            .Variables.Concat<Declaration>(model.Objectives)
            .Select(declaration => declaration.Name)
            .Concat(routes);
        foreach (var name in names)
        {
            _paths[name] = Path.Combine(folder, $"{Claim(name, taken)}.csv");
            AtomicFile.Check(_paths[name]);
        }
    }

    /// <summary>Whether any of the files is there already.</summary>
    public bool AnyExists => _paths.Values.Any(File.Exists);

    public void Write(Solution solution)
    {
        var problem = solution.Problem;
        foreach (var block in problem.VariableNames.Blocks)
        {
            Write(block, place => solution.Values[block.Start + place]);
        }

        foreach (var block in problem.Ledger.Names.Blocks)
        {
            Write(block, place => solution.EntryValue(block.Start + place));
        }

        foreach (var (flow, legs) in problem.Flows.Zip(solution.Outcome.Routes))
        {
            var demands = _model
                .Declarations.OfType<Language.Model.Flow>()
                .First(declared => declared.Name == flow.Name)
                .Demands;
            Write(
                RoutesOf(flow.Name),
                Columns(demands, "amount", "nodes", "edges"),
                legs.Select(
                    IEnumerable<object> (leg) =>
                        [
                            .. flow.DemandNames.Key(leg.Demand),
                            leg.Amount,
                            string.Join(" > ", flow.NodesOn(leg).Select(flow.NodeName)),
                            string.Join(
                                " > ",
                                leg.Edges.Select(edge => string.Join(", ", flow.Loads.Key(edge).Select(Block.Show)))
                            ),
                        ]
                )
            );
        }
    }

    private static string RoutesOf(string flow) => $"{flow}-routes";

    /// <summary>Lengthens a name until the data reader would tell it from those taken, and takes it.</summary>
    private static string Claim(string name, List<string> taken)
    {
        while (taken.Exists(other => Headers.Matches(name, other)))
        {
            name += "-plan";
        }

        taken.Add(name);
        return name;
    }

    private static string[] Columns(Language.Model.IndexSet index, params string[] results)
    {
        List<string> keys = [.. KeyNames(index)],
            taken = [.. keys];
        return [.. keys, .. results.Select(result => Claim(result, taken))];
    }

    private static IEnumerable<string> KeyNames(Language.Model.IndexSet index) =>
        index.Locals.SelectMany(local =>
            index.Locals.Count == 1 && local.Type is RowType row
                ? KeyNames(row.Table)
                : KeyNames(local.Name, local.Type)
        );

    private static List<string> KeyNames(Table table) =>
        table.Keys.Count == 0 ? ["row"] : [.. table.Keys.SelectMany(key => KeyNames(key.Name, key.Type))];

    private static IEnumerable<string> KeyNames(string name, DataType type) =>
        type is RowType row && KeyNames(row.Table) is [_, _, ..] parts
            ? parts.Select(part => $"{name}.{part}")
            : [name];

    /// <summary>
    /// Text that a spreadsheet would run as a formula gets an apostrophe, and any that holds a separator gets quotes.
    /// </summary>
    private static string Cell(object value)
    {
        if (value is not string text)
        {
            return value is double number ? Numbers.Exact(number + 0.0) : Block.Show(value);
        }

        text = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? $"'{text}" : text;
        return !text.Any(c => c is ',' or ';' or '"' || char.IsControl(c))
            ? text
            : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    private void Write(Block block, Func<int, double> value) =>
        Write(
            block.Name,
            Columns(_model.Declarations.First(declaration => declaration.Name == block.Name).Index, "value"),
            Enumerable.Range(0, block.Count).Select(place => block.Key(place).Append(value(place)))
        );

    private void Write(string name, string[] headers, IEnumerable<IEnumerable<object>> rows)
    {
        AtomicFile.Write(_paths[name], writer =>
        {
            // Without the mark, Excel takes UTF-8 for a code page.
            writer.Write('\uFEFF');
            foreach (var row in rows.Prepend(headers))
            {
                writer.WriteLine(string.Join(",", row.Select(Cell)));
            }
        });
    }
}
