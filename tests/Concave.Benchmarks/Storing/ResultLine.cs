using System.Globalization;
using System.Text.Json;

namespace Concave.Benchmarks.Storing;

/// <summary>A result as a line of tab-separated columns, the last of which lists <c>name=value</c>.</summary>
internal static class ResultLine
{
    public const string Header = "case\tsolver\tgap asked\tcap\tending\tfigures";

    public static string Write(ResultKey key, Result result)
    {
        var fields = result.Figures.Select(figure => $"{Name(figure.Key)}={Text(figure.Value)}").ToList();
        Add("sense", result.Maximises ? "maximize" : null);
        Add("engine", result.Engine);
        Add("killed", result.Killed);
        Add("input", result.Input);
        Add("or-tools", result.OrTools);
        Add("outdated", result.IsOutdated ? "yes" : null);
        string[] columns = [key.Case, key.Solver, Text(key.Gap), Text(key.Cap), Name(result.Ending)];
        return $"{string.Join('\t', columns)}\t{string.Join(' ', fields)}";

        void Add(string name, string? value)
        {
            if (!string.IsNullOrEmpty(value))
            {
                fields.Add($"{name}={value}");
            }
        }
    }

    public static (ResultKey Key, Result Result) Parse(string line)
    {
        try
        {
            if (line.Split('\t') is not [var name, var solver, var gap, var cap, var ending, var fields])
            {
                throw new FormatException("It does not have six columns.");
            }

            var key = new ResultKey(name, solver, Number(gap), Number(cap));
            var result = fields
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Aggregate(new Result(Member<Ending>(ending)), WithField);
            return (key, result);
        }
        catch (FormatException error)
        {
            throw new InvalidDataException($"The stored result '{line}' cannot be read. {error.Message}");
        }
    }

    /// <summary>An ending or a figure as it is spelt in the file.</summary>
    public static string Name(Enum member) => JsonNamingPolicy.KebabCaseLower.ConvertName(member.ToString());

    private static Result WithField(Result result, string field) =>
        field.Split('=') switch
        {
            ["sense", "maximize"] => result with { Maximises = true },
            ["engine", var engine] => result with { Engine = engine },
            ["killed", var reason] => result with { Killed = reason },
            ["input", var input] => result with { Input = input },
            ["or-tools", var version] => result with { OrTools = version },
            ["outdated", "yes"] => result with { IsOutdated = true },
            [var figure, var value] => result.With(Member<Figure>(figure), Number(value)),
            _ => throw new FormatException($"'{field}' is not of the form name=value."),
        };

    private static T Member<T>(string name)
        where T : struct, Enum =>
        Enum.TryParse<T>(name.Replace("-", "", StringComparison.Ordinal), ignoreCase: true, out var member)
            ? member
            : throw new FormatException($"'{name}' is not known.");

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
