using Concave.Data.Sources;
using Concave.Data.Workbooks;

namespace Concave.Data;

/// <summary>
/// Reads a model's data from a folder of text files, a workbook or a JSON file, and checks it against the model's
/// declarations.
/// </summary>
internal static class DataReader
{
    /// <param name="schema">What the model declares.</param>
    /// <param name="path">Where the data is.</param>
    /// <param name="options">What the files leave open, and values for parameters.</param>
    /// <param name="note">Told of each assumption that the user may want to overrule.</param>
    public static DataSet Read(Schema schema, string path, DataOptions? options = null, Action<string>? note = null)
    {
        options ??= new();
        try
        {
            var notations = new Notations();
            using var source = Open(path, schema, notations, new(options.Encoding, note));
            var (data, errors) = Pass(schema, source, options);
            if (notations.Settle(options.DecimalMark))
            {
                (data, errors) = Pass(schema, source, options);
            }

            errors.ThrowIfAny();
            return data;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ModelException($"{path}: the data cannot be read. {error.Message}", error);
        }
    }

    private static (DataSet Data, DataErrors Errors) Pass(Schema schema, IDataSource source, DataOptions options)
    {
        var texts = new TextPool();
        var errors = new DataErrors();
        var parameters = ParameterReader.Read(schema, source, options.Parameters, texts, errors);
        var tables = new Dictionary<string, TableReader>();
        foreach (var table in schema.Tables)
        {
            var reader = new TableReader(table, tables, texts, errors);
            tables[table.Name] = reader;
            reader.Read(source);
        }

        return (new(schema, [.. schema.Tables.Select(table => tables[table.Name].Result!)], parameters, texts), errors);
    }

    private static IDataSource Open(string path, Schema schema, Notations notations, TextFiles files)
    {
        if (Directory.Exists(path))
        {
            return new TextFolder(path, files, notations);
        }

        if (!File.Exists(path))
        {
            throw new ModelException($"{path}: there is no such file or folder.");
        }

        return Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".JSON" => new JsonFile(path, files, notations.Of(path)),
            ".XLSX" or ".XLSM" => new Workbook(
                path,
                [.. schema.Tables.Select(table => table.Name), ParameterReader.TableName],
                notations
            ),
            _ => throw new ModelException(
                $"{path}: data must be a folder with a CSV or TSV file for each table, "
                    + "an .xlsx workbook or a .json file."
            ),
        };
    }
}
