using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using Concave.Functions;
using Concave.Problems;

namespace Concave.CompilerServices;

/// <summary>What loops over data need. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Indexes
{
    /// <summary>The whole numbers from <paramref name="first"/> to <paramref name="last"/>, both included.</summary>
    public static IEnumerable<int> Range(double first, double last)
    {
        var count = Math.Max(0, (double)Whole(last) - Whole(first) + 1);
        return count <= SizeLimit.Elements.Most
            ? Enumerable.Range(Whole(first), (int)count)
            : throw new FunctionException(
                $"the range {Numbers.Show(first)}..{Numbers.Show(last)} has more than {SizeLimit.Elements.Most} numbers"
            );
    }

    /// <summary>A number that is used as an index.</summary>
    public static int Whole(double value) =>
        Numbers.IsWhole(value) && Math.Abs(value) <= int.MaxValue
            ? (int)value
            : throw new FunctionException(
                $"an index must be a whole number of ordinary size, but is {Numbers.Show(value)}"
            );

    /// <summary>The items where a condition holds, and none otherwise.</summary>
    public static IEnumerable<T> When<T>(bool condition, Func<IEnumerable<T>> items) => condition ? items() : [];

    /// <summary>The keys of a dictionary; null where it is null, which is then reported by its name.</summary>
    [return: NotNullIfNotNull(nameof(dictionary))]
    public static IEnumerable<TKey>? Keys<TKey, TValue>(IEnumerable<KeyValuePair<TKey, TValue>>? dictionary) =>
        dictionary?.Select(entry => entry.Key);

    /// <summary>Works out a value once, and gives it a name.</summary>
    public static TResult With<T, TResult>(T value, Func<T, TResult> body) => body(value);

    /// <summary>Runs code in a scope of its own.</summary>
    public static T Scoped<T>(Func<T> body) => body();

    /// <summary>Finds items by a key that is compared by reference.</summary>
    public static ILookup<object?, T> ByReference<T>(IEnumerable<T> items, Func<T, object?> key) =>
        items.ToLookup(key, ReferenceEqualityComparer.Instance);

    /// <summary>
    /// Finds items by a key with an operator of its own. It is applied once to each distinct key, since no hash code
    /// need agree with it.
    /// </summary>
    public static Func<TKey, IEnumerable<T>> ByOperator<T, TKey>(
        IEnumerable<T> items,
        Func<T, TKey> key,
        Func<TKey, TKey, bool> equal
    )
    {
        var groups = items
            .Index()
            .ToLookup(
                item => key(item.Item),
                typeof(TKey).IsValueType ? null : (IEqualityComparer<TKey>)(object)ReferenceEqualityComparer.Instance
            );
        return value =>
            groups
                .Where(group => equal(group.Key, value))
                .SelectMany(group => group)
                .OrderBy(item => item.Index)
                .Select(item => item.Item);
    }

    /// <summary>The least of some values.</summary>
    public static double Min(IEnumerable<double> values) => Extreme("min", values, Math.Min);

    /// <summary>The greatest of some values.</summary>
    public static double Max(IEnumerable<double> values) => Extreme("max", values, Math.Max);

    private static double Extreme(string name, IEnumerable<double> values, Func<double, double, double> pick) =>
        values.Aggregate((double?)null, (best, value) => pick(best ?? value, value))
        ?? throw new FunctionException($"'{name}' is taken over no values");
}
