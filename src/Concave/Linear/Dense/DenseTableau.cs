using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Concave.Linear.Dense;

/// <summary>
/// A matrix whose row r says how the r-th basic variable changes with each of the others. Rows come and go at no more
/// cost than a pivot, and their lengths, which the steepest-edge rule needs, fall out of the same arithmetic.
/// </summary>
internal sealed class DenseTableau(int width)
{
    // An entry this small is what rounding left of a zero.
    private const double Dust = 1e-13;

    private readonly Stack<double[]> _spare = [];

    /// <summary>
    /// Each is padded with zeros to a whole number of vectors. Those from <see cref="Count"/> on are unused.
    /// </summary>
    public double[][] Rows { get; private set; } = new double[16][];

    /// <summary>One more than the square of each row's length.</summary>
    public double[] Weights { get; private set; } = new double[16];

    public int Count { get; private set; }

    /// <summary>
    /// Adds a multiple of one row to another, and returns one more than the square of its new length.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double AddMultiple(double[] target, double factor, double[] source)
    {
        ref var to = ref MemoryMarshal.GetArrayDataReference(target);
        ref var from = ref MemoryMarshal.GetArrayDataReference(source);
        var step = (nuint)Vector<double>.Count;
        var length = (nuint)Math.Min(target.Length, source.Length);

        // Two sums, so that neither addition waits for the other.
        var factors = new Vector<double>(factor);
        var evenSquares = Vector<double>.Zero;
        var oddSquares = Vector<double>.Zero;
        for (nuint at = 0; at + step < length; at += 2 * step)
        {
            var even = Vector.LoadUnsafe(ref to, at);
            var odd = Vector.LoadUnsafe(ref to, at + step);
            even = Vector.MultiplyAddEstimate(factors, Vector.LoadUnsafe(ref from, at), even);
            odd = Vector.MultiplyAddEstimate(factors, Vector.LoadUnsafe(ref from, at + step), odd);
            even.StoreUnsafe(ref to, at);
            odd.StoreUnsafe(ref to, at + step);
            evenSquares = Vector.MultiplyAddEstimate(even, even, evenSquares);
            oddSquares = Vector.MultiplyAddEstimate(odd, odd, oddSquares);
        }

        return 1 + Vector.Sum(evenSquares + oddSquares);
    }

    /// <summary>A row of zeros that is not yet in the matrix.</summary>
    public double[] NewRow()
    {
        if (_spare.TryPop(out var row))
        {
            Array.Clear(row);
            return row;
        }

        var pair = 2 * Vector<double>.Count;
        return new double[(width + pair - 1) / pair * pair];
    }

    public void Add(double[] row)
    {
        if (Count == Rows.Length)
        {
            Rows = [.. Rows, .. Rows];
            Weights = [.. Weights, .. Weights];
        }

        Rows[Count] = row;
        Weights[Count] = AddMultiple(row, 0, row);
        Count++;
    }

    /// <summary>Removes a row by moving the last into its place.</summary>
    public void Remove(int row)
    {
        _spare.Push(Rows[row]);
        Count--;
        Rows[row] = Rows[Count];
        Weights[row] = Weights[Count];
    }

    /// <summary>Exchanges the variables of a row and a column, in the matrix and in the reduced costs.</summary>
    /// <param name="row">Whose variable leaves the basis.</param>
    /// <param name="column">Whose variable enters it.</param>
    /// <param name="entries">That column, from <see cref="Read"/>.</param>
    /// <param name="rates">The reduced costs.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pivot(int row, int column, SparseList entries, double[] rates)
    {
        var solved = Rows[row];
        var inverse = 1 / solved[column];
        solved[column] = -1;
        for (var q = 0; q < solved.Length; q++)
        {
            solved[q] = Math.Abs(solved[q]) > Dust ? -inverse * solved[q] : 0;
        }

        Weights[row] = AddMultiple(solved, 0, solved);
        for (var at = 0; at < entries.Count; at++)
        {
            var r = entries.Places[at];
            if (r != row)
            {
                Rows[r][column] = 0;
                Weights[r] = AddMultiple(Rows[r], entries.Amounts[at], solved);
            }
        }

        var rate = rates[column];
        rates[column] = 0;
        AddMultiple(rates, rate, solved);
    }

    /// <summary>Lists the entries of a column that are not zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int column, SparseList entries)
    {
        entries.Clear(Count);
        var rows = Rows;
        for (var r = 0; r < Count; r++)
        {
            var entry = rows[r][column];
            if (Math.Abs(entry) > Dust)
            {
                entries.Add(r, entry);
            }
            else if (entry != 0)
            {
                rows[r][column] = 0;
            }
        }
    }
}
