using System.Collections;
using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using Concave.CompilerServices;

namespace Concave;

/// <summary>A value for each item of a declaration's index, in the order of that index.</summary>
/// <typeparam name="TKey">A row, a number, or a tuple of them.</typeparam>
/// <typeparam name="TValue">What is held for each.</typeparam>
[SuppressMessage("Naming", "CA1710", Justification = "It is named for how a model uses it.")]
public class Indexed<TKey, TValue> : IReadOnlyDictionary<TKey, TValue>
{
    internal Indexed(string name, IndexSet<TKey> index, Func<int, TValue> valueAt)
    {
        Name = name;
        Index = index;
        ValueAt = valueAt;
    }

    private protected Indexed(Indexed<TKey, TValue> other)
        : this(other.Name, other.Index, other.ValueAt) { }

    /// <inheritdoc/>
    public int Count => Index.Count;

    /// <inheritdoc/>
    public IEnumerable<TKey> Keys => Index;

    /// <inheritdoc/>
    public IEnumerable<TValue> Values => Enumerable.Range(0, Count).Select(ValueAt);

    internal string Name { get; }

    internal IndexSet<TKey> Index { get; }

    internal Func<int, TValue> ValueAt { get; }

    /// <inheritdoc/>
    public TValue this[TKey key] =>
        TryGetValue(key, out var value) ? value : throw new KeyNotFoundException($"'{Name}' has no element for {key}.");

    /// <inheritdoc/>
    public bool ContainsKey(TKey key) => Index.PlaceOf(key) >= 0;

    /// <inheritdoc/>
    public bool TryGetValue(TKey key, [MaybeNullWhen(false)] out TValue value)
    {
        var place = Index.PlaceOf(key);
        value = place < 0 ? default : ValueAt(place);
        return place >= 0;
    }

    /// <inheritdoc/>
    public IEnumerator<KeyValuePair<TKey, TValue>> GetEnumerator() =>
        Keys.Zip(Values, KeyValuePair.Create).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

/// <summary>A value for each pair of an index.</summary>
[SuppressMessage("Naming", "CA1710", Justification = "It is named for how a model uses it.")]
public sealed class Indexed<T1, T2, TValue> : Indexed<(T1, T2), TValue>
{
    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Indexed(Indexed<(T1, T2), TValue> pairs)
        : base(pairs) { }

    /// <summary>The value for a pair.</summary>
    public TValue this[T1 first, T2 second] => this[(first, second)];
}

/// <summary>A value for each triple of an index.</summary>
[SuppressMessage("Naming", "CA1710", Justification = "It is named for how a model uses it.")]
public sealed class Indexed<T1, T2, T3, TValue> : Indexed<(T1, T2, T3), TValue>
{
    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Indexed(Indexed<(T1, T2, T3), TValue> triples)
        : base(triples) { }

    /// <summary>The value for a triple.</summary>
    public TValue this[T1 first, T2 second, T3 third] => this[(first, second, third)];
}
