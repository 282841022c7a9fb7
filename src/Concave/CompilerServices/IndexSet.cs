using System.Collections;
using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using Concave.Problems;

namespace Concave.CompilerServices;

/// <summary>The items that a declaration ranges over, in order. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("Naming", "CA1710", Justification = "It is the modelling term.")]
public abstract class IndexSet<T> : IReadOnlyList<T>
{
    private readonly T[] _items;

    private protected IndexSet(string name, T[] items)
    {
        Name = name;
        _items = items;
    }

    /// <inheritdoc/>
    public int Count => _items.Length;

    /// <summary>The first row.</summary>
    public T FirstRow => _items[Order.End(Name, Count, isLast: false)];

    /// <summary>The last row.</summary>
    public T LastRow => _items[Order.End(Name, Count, isLast: true)];

    internal string Name { get; }

    /// <inheritdoc/>
    public T this[int index] => _items[index];

    /// <summary>The row before this one.</summary>
    public T Previous(T row) => _items[Order.Neighbour(Name, Count, Require(row, Name), isNext: false)];

    /// <summary>The row after this one.</summary>
    public T Next(T row) => _items[Order.Neighbour(Name, Count, Require(row, Name), isNext: true)];

    /// <summary>A row's number, counted from 1, which is its key where its table has none.</summary>
    public int Number(T row) => PlaceOf(row) + 1;

    /// <inheritdoc/>
    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)_items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>An item's place, or -1.</summary>
    internal abstract int PlaceOf(T item);

    /// <summary>An item's flattened key, whether or not it belongs here.</summary>
    internal abstract IReadOnlyList<object> KeyOf(T item);

    internal IReadOnlyList<object> KeyAt(int place) => KeyOf(_items[place]);

    internal int Require(T item, string owner)
    {
        var place = PlaceOf(item);
        return place >= 0 ? place : throw Order.Missing(owner, KeyOf(item));
    }
}
