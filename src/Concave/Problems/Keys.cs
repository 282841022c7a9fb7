using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Concave.Problems;

/// <summary>Turns the item of an index into the strings, doubles and bools by which it is shown.</summary>
internal static class Keys
{
    public static readonly string[] NamingProperties = ["Name", "Id", "Key", "Code"];

    public static IReadOnlyList<object> Flatten(object? key) =>
        key switch
        {
            null => ["null"],
            ITuple tuple => [.. Enumerable.Range(0, tuple.Length).SelectMany(k => Flatten(tuple[k]))],
            string or bool => [key],
            double or float or decimal or int or long or short or byte or uint or ulong =>
            [
                Convert.ToDouble(key, CultureInfo.InvariantCulture),
            ],
            DateOnly day => [day.ToString("O", CultureInfo.InvariantCulture)],
            _ => NameOf(key)
                ?? (
                    PartsOf(key) is [_, ..] parts ? parts : [Convert.ToString(key, CultureInfo.InvariantCulture) ?? ""]
                ),
        };

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2070",
        Justification = "Generated code has the trimmer keep the properties that show a key."
    )]
    private static IEnumerable<PropertyInfo> Properties(Type type) =>
        type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.CanRead && property.GetIndexParameters().Length == 0);

    private static PropertyInfo? NamingProperty(Type type) =>
        NamingProperties
            .Select(name =>
                Properties(type).FirstOrDefault(property => property.Name == name && property.PropertyType != type)
            )
            .FirstOrDefault(property => property is not null);

    private static IReadOnlyList<object>? NameOf(object row) =>
        NamingProperty(row.GetType()) is { } property ? Flatten(property.GetValue(row)) : null;

    // A row that links others, such as a lane, goes by their names.
    private static IReadOnlyList<object> PartsOf(object row) =>
        [
            .. Properties(row.GetType())
                .Where(property => NamingProperty(property.PropertyType) is not null)
                .SelectMany(property => Flatten(property.GetValue(row))),
        ];
}
