using System.ComponentModel;

namespace Concave.CompilerServices;

/// <summary>The elements of a variable or of a named expression. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Elements<T, TValue>
{
    private readonly string _name;
    private readonly IndexSet<T> _index;
    private readonly Func<int, TValue> _valueAt;

    internal Elements(string name, IndexSet<T> index, Func<int, TValue> valueAt)
    {
        _name = name;
        _index = index;
        _valueAt = valueAt;
    }

    /// <summary>The element for an item of the index.</summary>
    public TValue this[T item] => _valueAt(_index.Require(item, _name));
}
