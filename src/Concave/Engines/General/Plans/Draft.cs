using System.Runtime.CompilerServices;
using Concave.Problems;

namespace Concave.Engines.General.Plans;

/// <summary>
/// Values that are whole and within their bounds, but may break rows. Their score is the true cost, and for each broken
/// row a fine in proportion to its excess. One variable's change is priced from its own entries, and can be undone.
/// </summary>
internal sealed class Draft
{
    // An excess below this share of a row's largest entry is rounding.
    private const double Rounding = 1e-11;

    private readonly Region _region;
    private readonly Problem _problem;
    private readonly Links _links;
    private readonly double[] _sums;
    private readonly double[] _slack;

    // For each sum, a row's excess or a term's cost.
    private readonly double[] _levels;
    private readonly List<Change> _changes = [];

    public Draft(Region region, Links links)
    {
        _region = region;
        _problem = region.Polytope.Problem;
        _links = links;
        _sums = new double[links.Sums.Count];
        _levels = new double[links.Sums.Count];
        _slack = new double[links.RowCount];
        Values = new double[_problem.VariableCount];
        Fines = new double[links.RowCount];
        for (var row = 0; row < _slack.Length; row++)
        {
            _slack[row] = Rounding * _problem.Rows.Magnitude(row, region.Polytope.ColumnUnits);
        }
    }

    public double[] Values { get; }

    /// <summary>What each row charges for a unit of excess.</summary>
    public double[] Fines { get; }

    /// <summary>The true cost, but for rounding.</summary>
    public double Cost { get; private set; }

    public int BrokenCount { get; private set; }

    /// <summary>The entries read so far.</summary>
    public long Effort { get; set; }

    /// <summary>How many changes there are to undo.</summary>
    public int Mark => _changes.Count;

    public bool IsBroken(int row) => _levels[row] > 0;

    public bool WouldHold(int row, double change) => LevelAt(row, _sums[row] + change) == 0;

    /// <summary>The variable of a change that can be undone.</summary>
    public int ChangedAt(int mark) => _changes[mark].Variable;

    /// <summary>By how much a row's sum must change for it to hold.</summary>
    public double Lack(int row) => _problem.RowRanges[row].Clamp(_sums[row]) - _sums[row];

    /// <summary>Starts again from values that are whole and within their bounds.</summary>
    public void Load(double[] values)
    {
        Array.Copy(values, Values, Values.Length);
        Cost = _problem.Offset;
        BrokenCount = 0;
        for (var j = 0; j < Values.Length; j++)
        {
            Cost += _problem.UnitCosts[j] * Values[j];
        }

        for (var sum = 0; sum < _sums.Length; sum++)
        {
            _sums[sum] = _links.Sums.Dot(sum, Values);
            _levels[sum] = LevelAt(sum, _sums[sum]);
            Cost += _links.IsRow(sum) ? 0 : _levels[sum];
            BrokenCount += _links.IsRow(sum) && IsBroken(sum) ? 1 : 0;
        }

        Effort += _links.Sums.NonZeros / 8;
        Keep();
    }

    /// <summary>By how much the score would rise if a variable took another value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Price(int variable, double value)
    {
        var sums = _links.Of(variable);
        var weights = _links.ByVariable.Coefficients(variable);
        var step = value - Values[variable];
        var rise = _problem.UnitCosts[variable] * step;
        for (var at = 0; at < sums.Length; at++)
        {
            var sum = sums[at];
            var change = LevelAt(sum, _sums[sum] + (weights[at] * step)) - _levels[sum];
            rise += _links.IsRow(sum) ? Fines[sum] * change : change;
        }

        Effort += 1 + sums.Length;
        return rise;
    }

    public void Set(int variable, double value)
    {
        _changes.Add(new(variable, Values[variable]));
        Assign(variable, value);
    }

    /// <summary>Takes back the changes since a <see cref="Mark"/>.</summary>
    public void Undo(int mark)
    {
        for (var at = _changes.Count - 1; at >= mark; at--)
        {
            Assign(_changes[at].Variable, _changes[at].OldValue);
            _changes.RemoveAt(at);
        }
    }

    /// <summary>Makes the changes so far final.</summary>
    public void Keep() => _changes.Clear();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assign(int variable, double value)
    {
        var sums = _links.Of(variable);
        var weights = _links.ByVariable.Coefficients(variable);
        var step = value - Values[variable];
        Values[variable] = value;
        Cost += _problem.UnitCosts[variable] * step;
        for (var at = 0; at < sums.Length; at++)
        {
            var sum = sums[at];
            _sums[sum] += weights[at] * step;
            var level = LevelAt(sum, _sums[sum]);
            if (_links.IsRow(sum))
            {
                BrokenCount += (level > 0 ? 1 : 0) - (IsBroken(sum) ? 1 : 0);
            }
            else
            {
                Cost += level - _levels[sum];
            }

            _levels[sum] = level;
        }

        Effort += 1 + sums.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LevelAt(int sum, double total)
    {
        if (!_links.IsRow(sum))
        {
            return _region.Terms[_links.TermOf(sum)].Value(total);
        }

        var range = _problem.RowRanges[sum];
        var excess = total > range.High ? total - range.High : range.Low - total;
        return excess > _slack[sum] + (1e-3 * Rounding * Math.Abs(total)) ? excess : 0;
    }

    private readonly record struct Change(int Variable, double OldValue);
}
