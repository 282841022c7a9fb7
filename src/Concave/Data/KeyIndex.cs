namespace Concave.Data;

/// <summary>Finds rows by the values in some columns, without allocating a key for each row.</summary>
internal sealed class KeyIndex
{
    private readonly IReadOnlyList<double[]> _columns;
    private readonly int[] _slots; // Open addressing: one more than the first row of each distinct key.
    private readonly int[] _next;

    public KeyIndex(IReadOnlyList<double[]> columns, int count)
    {
        _columns = columns;
        _slots = new int[System.Numerics.BitOperations.RoundUpToPowerOf2((uint)((2 * count) + 1))];
        _next = new int[count];
        Span<double> key = stackalloc double[columns.Count];
        for (var row = count - 1; row >= 0; row--)
        {
            for (var k = 0; k < key.Length; k++)
            {
                key[k] = columns[k][row];
            }

            ref var slot = ref Slot(key);
            _next[row] = slot - 1;
            slot = row + 1;
        }
    }

    /// <summary>The first row with this key, or -1.</summary>
    public int First(ReadOnlySpan<double> key) => Slot(key) - 1;

    /// <summary>The next row with the same key, or -1.</summary>
    public int Next(int row) => _next[row];

    /// <summary>The rows with this key, in order.</summary>
    public IEnumerable<int> All(ReadOnlySpan<double> key) => From(First(key));

    private IEnumerable<int> From(int row)
    {
        for (; row >= 0; row = _next[row])
        {
            yield return row;
        }
    }

    private ref int Slot(ReadOnlySpan<double> key)
    {
        var hash = default(HashCode);
        foreach (var value in key)
        {
            var bits = BitConverter.DoubleToInt64Bits(value + 0.0);
            hash.Add((int)(bits >> 32) ^ (int)(bits * 31));
        }

        var at = hash.ToHashCode() & (_slots.Length - 1);
        while (_slots[at] != 0 && !Matches(_slots[at] - 1, key))
        {
            at = (at + 1) & (_slots.Length - 1);
        }

        return ref _slots[at];
    }

    private bool Matches(int row, ReadOnlySpan<double> key)
    {
        for (var k = 0; k < key.Length; k++)
        {
            if (_columns[k][row] != key[k])
            {
                return false;
            }
        }

        return true;
    }
}
