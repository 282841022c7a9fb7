using System.Collections;
using System.Globalization;
using Concave.Functions;
using Concave.Problems;

namespace Concave.Data;

/// <summary>
/// Gathers what is wrong with data, so that several errors are reported at once and in the same words everywhere.
/// </summary>
internal sealed class DataErrors
{
    private const int MostShown = 20;

    private readonly List<string> _errors = [];

    public int Count { get; private set; }

    public static string Place(string source, int row, string? column) =>
        column is null ? $"{source}, row {row}" : $"{source}, row {row}, column {column}";

    /// <summary>A user's text in quotes, on one line and of bounded length.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        const int MostShown = 60;
        var shown = text[..Math.Min(text.Length, MostShown)].ToArray().Select(c => char.IsControl(c) ? ' ' : c);
        var ellipsis = text.Length > MostShown ? "..." : "";
        return $"'{string.Concat(shown)}{ellipsis}'";
    }

    public static string NotANumber(ReadOnlySpan<char> text) => $"{Quote(text)} is not a number";

    public static string RepeatedKey(IReadOnlyList<object> key, int firstRow) =>
        $"the key {Quote(string.Join(", ", key.Select(Block.Show)))} is already on row {firstRow}";

    public static string? NumberFault(double value, Interval range, string declared)
    {
        if (!double.IsFinite(value))
        {
            return $"{Numbers.Show(value)} is not a finite number";
        }

        return range.Contains(value) ? null : $"{Numbers.Exact(value)} is outside the declared range ({declared})";
    }

    /// <summary>The first fault in a number of any type, or in a collection or dictionary of them.</summary>
    public static string? NumbersFault(object? value, Interval range, string declared) =>
        value switch
        {
            IDictionary map => map
                .Keys.Cast<object>()
                .Select(key => At(key, map[key], range, declared))
                .FirstOrDefault(fault => fault is not null),
            IEnumerable items => items
                .Cast<object?>()
                .Select((item, place) => At(place, item, range, declared))
                .FirstOrDefault(fault => fault is not null),
            IConvertible number => RangeFault(number.ToDouble(CultureInfo.InvariantCulture), range, declared),
            _ => null,
        };

    /// <summary>Adds an error. <paramref name="advice"/> is whole sentences, each after a space.</summary>
    public void Add(string place, string fault, string advice = "")
    {
        if (++Count <= MostShown)
        {
            _errors.Add($"{place}: {fault}.{advice}");
        }
    }

    /// <summary>Whether another error would still be shown, and so is worth the cost of a suggestion.</summary>
    public bool HasRoom => Count < MostShown;

    public void ThrowIfAny()
    {
        if (Count > 0)
        {
            throw new ModelException(
                Count > MostShown ? [.. _errors, $"There are {Count - MostShown} more errors."] : _errors
            );
        }
    }

    private static string? At(object key, object? value, Interval range, string declared) =>
        NumbersFault(value, range, declared) is { } fault ? $"at {Block.Label("", Keys.Flatten(key))}, {fault}" : null;

    /// <summary>As <see cref="NumberFault"/>, but an infinity passes if the range holds it.</summary>
    private static string? RangeFault(double value, Interval range, string declared) =>
        range.Contains(value) ? null : NumberFault(value, range, declared);
}
