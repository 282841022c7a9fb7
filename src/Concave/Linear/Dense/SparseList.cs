using System.Runtime.CompilerServices;

namespace Concave.Linear.Dense;

/// <summary>
/// Some places in a row or column, and a number for each. It is filled again and again without allocating.
/// </summary>
internal sealed class SparseList
{
    public int[] Places { get; private set; } = [];

    public double[] Amounts { get; private set; } = [];

    public int Count { get; private set; }

    /// <summary>Empties the list, and makes room for so many entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear(int room)
    {
        Count = 0;
        if (Places.Length < room)
        {
            Places = new int[2 * room];
            Amounts = new double[2 * room];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int place, double amount)
    {
        Places[Count] = place;
        Amounts[Count] = amount;
        Count++;
    }

    public void Truncate(int count) => Count = count;

    /// <summary>Removes an entry by moving the last into its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RemoveAt(int at)
    {
        Count--;
        Places[at] = Places[Count];
        Amounts[at] = Amounts[Count];
    }
}
