using System.Runtime.CompilerServices;
using Concave.Engines.Ranges;

namespace Concave.Engines.General;

/// <summary>
/// A sum of balance rows, each taken once or negated, read as <c>Σ weight × column ≥ demand</c>. Their entries are all
/// one in size, so the arcs between them cancel exactly. Those that are left lead into or out of that set of nodes.
/// </summary>
internal sealed class RowSum(Polytope polytope)
{
    private readonly int[] _weights = new int[polytope.Count];
    private readonly bool[] _isMember = new bool[polytope.Rows.Count];
    private readonly List<int> _members = [];

    /// <summary>The columns that have had a weight, though it may have cancelled since.</summary>
    public List<int> Columns { get; } = [];

    public double Demand { get; private set; }

    /// <summary>The sizes of the limits that make up the demand, which bound its rounding.</summary>
    public double Size { get; private set; }

    public int Count => _members.Count;

    /// <summary>The same for the same rows, in any order.</summary>
    public long Key { get; private set; }

    public int WeightOf(int column) => _weights[column];

    public bool Has(int row) => _isMember[row];

    /// <summary>Adds a row to the sum.</summary>
    /// <param name="row">A row that is not yet a member.</param>
    /// <param name="sign">One or minus one, such that the row then has a finite lower limit.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int row, int sign)
    {
        var columns = polytope.Rows.Variables(row);
        var coefficients = polytope.Rows.Coefficients(row);
        for (var at = 0; at < columns.Length; at++)
        {
            if (_weights[columns[at]] == 0)
            {
                Columns.Add(columns[at]);
            }

            _weights[columns[at]] += sign * (int)coefficients[at];
        }

        var limit = sign > 0 ? polytope.RowRanges[row].Low : -polytope.RowRanges[row].High;
        Demand += limit;
        Size += Math.Abs(limit);
        _isMember[row] = true;
        _members.Add(row);
        var mixed = unchecked((row + 1L) * sign * 0x2545F4914F6CDD1D);
        Key = unchecked(Key + (mixed ^ (mixed >> 29)));
    }

    public void Clear()
    {
        foreach (var column in Columns)
        {
            _weights[column] = 0;
        }

        foreach (var row in _members)
        {
            _isMember[row] = false;
        }

        Columns.Clear();
        _members.Clear();
        Demand = 0;
        Size = 0;
        Key = 0;
    }
}
