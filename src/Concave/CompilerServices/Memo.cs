namespace Concave.CompilerServices;

/// <summary>
/// A named expression's elements. Each is worked out when first used, since one that is never used may have no meaning.
/// </summary>
internal sealed class Memo<TValue>(int count, Func<int, TValue> compute)
{
    private readonly TValue[] _values = new TValue[count];
    private readonly bool[] _known = new bool[count];
    private FlatExpr? _flat;

    public TValue At(int place)
    {
        if (!_known[place])
        {
            var value = compute(place);
            _values[place] = value is Expr { Node: SumNode } sum
                ? (TValue)(object)(_flat ??= new()).Load(sum).Compact()
                : value;
            _known[place] = true;
        }

        return _values[place];
    }
}
