using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using Concave.Problems;

namespace Concave.CompilerServices;

/// <summary>An index set whose items are known by a key. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("Naming", "CA1710", Justification = "It is the modelling term.")]
public sealed class Table<T, TKey> : IndexSet<T>
    where TKey : notnull
{
    private readonly Func<T, TKey> _key;
    private readonly Func<T, object?> _label;
    private readonly Dictionary<TKey, int> _places;

    // Loops mostly visit rows in order, and then need no hashing. Threads may race on it harmlessly.
    private int _recent;

    internal Table(string name, T[] items, Func<T, TKey> key, Func<T, object?>? label, Action<int, int> repeated)
        : base(name, items)
    {
        _key = key;
        _label = label ?? (item => key(item));
        _places = new(items.Length);
        for (var place = 0; place < items.Length; place++)
        {
            if (!_places.TryAdd(key(items[place]), place))
            {
                repeated(_places[key(items[place])], place);
            }
        }
    }

    /// <summary>The row with this key.</summary>
    public T Find(TKey key) =>
        _places.TryGetValue(key, out var place) ? this[place] : throw Order.Missing(Name, Keys.Flatten(key));

    internal override IReadOnlyList<object> KeyOf(T item) => Keys.Flatten(_label(item));

    internal override int PlaceOf(T item)
    {
        var recent = _recent;
        for (var near = recent; !typeof(T).IsValueType && near < Count && near <= recent + 1; near++)
        {
            if (ReferenceEquals(this[near], item))
            {
                return _recent = near;
            }
        }

        return item is not null && _places.TryGetValue(_key(item), out var place) ? _recent = place : -1;
    }
}
