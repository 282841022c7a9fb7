namespace Concave.Engines.Transport;

/// <summary>
/// The shape of a depot's <see cref="Knapsack{T}"/> in one box: a stage for each lane that still has a choice, and
/// between them rows of the totals that can be reached and still finished from.
/// </summary>
/// <param name="depot">The depot.</param>
/// <param name="order">Its lanes, in the order of the stages.</param>
internal sealed class Stages(Depot depot, int[] order)
{
    // Rows lie between infinite margins as wide as two vectors, so that no step tests for the ends.
    private const int Margin = 16;

    private readonly int[] _lanes = new int[order.Length];
    private readonly Row[] _rows = new Row[order.Length + 1];
    private int[][] _box = [];

    public int Count { get; private set; }

    /// <summary>False where the lanes' least and greatest amounts already miss the depot's range.</summary>
    public bool IsFeasible { get; private set; }

    public int TableSize { get; private set; }

    /// <summary>About how many vector steps it takes to fill a table.</summary>
    public long Work { get; private set; }

    /// <summary>The row before a stage. One more follows the last.</summary>
    public Row this[int stage] => _rows[stage];

    public int Lane(int stage) => _lanes[stage];

    public int[] Amounts(int stage) => _box[_lanes[stage]];

    public void Enter(int[][] box)
    {
        _box = box;
        Count = 0;
        var settled = 0;
        var leastToCome = 0;
        var mostToCome = 0;
        foreach (var lane in order)
        {
            if (box[lane] is [var only])
            {
                settled += only;
            }
            else
            {
                _lanes[Count++] = lane;
                leastToCome += box[lane][0];
                mostToCome += box[lane][^1];
            }
        }

        IsFeasible = settled + leastToCome <= depot.Most && settled + mostToCome >= depot.Least;
        TableSize = Margin;
        Work = 0;
        var leastSoFar = settled;
        var mostSoFar = settled;
        for (var stage = 0; stage <= Count && IsFeasible; stage++)
        {
            var low = Math.Max(leastSoFar, depot.Least - mostToCome);
            var high = Math.Min(mostSoFar, depot.Most - leastToCome);
            _rows[stage] = new(TableSize - low, low, high);
            TableSize += high - low + 1 + Margin;
            if (stage < Count)
            {
                var amounts = Amounts(stage);
                leastSoFar += amounts[0];
                leastToCome -= amounts[0];
                mostSoFar += amounts[^1];
                mostToCome -= amounts[^1];
                Work += (long)amounts.Length * (2 + ((high - low) / Margin));
            }
        }
    }

    /// <summary>The totals from low to high. A total's place in a table is the start plus that total.</summary>
    public readonly record struct Row(int Start, int Low, int High);
}
