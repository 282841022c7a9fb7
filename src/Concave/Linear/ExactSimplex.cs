using Concave.Functions;
using Concave.Numerics;

namespace Concave.Linear;

/// <summary>
/// The simplex method in exact fractions, for a program that a floating-point solver could not settle. It has no
/// tolerances, and Bland's rule keeps it from cycling. It is slow, so it starts from that solver's basis and has a
/// budget.
/// </summary>
internal sealed class ExactSimplex
{
    private readonly LinearData _data;
    private readonly long _budget;
    private readonly CancellationToken _stop;
    private readonly Tableau _tableau;
    private readonly Rational?[] _lows;
    private readonly Rational?[] _highs;
    private readonly HashSet<int> _widened = [];

    /// <param name="data">The program.</param>
    /// <param name="start">A point within the columns' bounds.</param>
    /// <param name="budget">The <see cref="Work"/> after which it gives up.</param>
    /// <param name="stop">Ends the solve with an exception.</param>
    public ExactSimplex(LinearData data, double[] start, long budget, CancellationToken stop)
    {
        _data = data;
        _budget = budget;
        _stop = stop;
        _tableau = new(data, start);
        Ranges = [.. data.Ranges];
        Interval[] limits = [.. data.Bounds, .. data.Ranges, Interval.All];
        _lows = Array.ConvertAll(limits, limit => End(limit.Low));
        _highs = Array.ConvertAll(limits, limit => End(limit.High));
    }

    /// <summary>The rows' ranges, widened where they conflicted by no more than rounding.</summary>
    public List<Interval> Ranges { get; }

    public long Work => _tableau.Work;

    public double[] Values() => [.. _tableau.Values.Take(_data.ColumnCount).Select(value => value.ToDouble())];

    public DoubleDouble Price(int row) =>
        _tableau.Rates(_tableau.Cost).GetValueOrDefault(_data.ColumnCount + row).ToDoubleDouble();

    /// <summary>Comes as near as it can to a basis, given as a flag for each column and then each row.</summary>
    public void Adopt(bool[] isBasic)
    {
        for (var column = 0; column < _data.ColumnCount && MayGoOn(); column++)
        {
            var leaving = _tableau
                .Followers(column)
                .Select(follower => follower.Basic)
                .Where(basic => basic != _tableau.Cost && !isBasic[basic])
                .DefaultIfEmpty(-1)
                .First();
            if (isBasic[column] && leaving >= 0)
            {
                _tableau.Pivot(leaving, column);
                MoveTo(leaving, NearestEnd(leaving));
            }
        }
    }

    public LinearStatus Solve()
    {
        var status = FindPoint();
        return status == LinearStatus.Optimal ? Descend() : status;
    }

    private static Rational? End(double value) => double.IsFinite(value) ? Rational.Of(value) : (Rational?)null;

    private static Rational Abs(Rational value) => value.Sign < 0 ? -value : value;

    private bool MayGoOn()
    {
        _stop.ThrowIfCancellationRequested();
        return Work <= _budget;
    }

    /// <summary>Brings one basic variable after another within its limits (Dutertre and de Moura, 2006).</summary>
    private LinearStatus FindPoint()
    {
        while (MayGoOn())
        {
            var stray = Enumerable.Range(0, _tableau.Cost).FirstOrDefault(variable => WayBack(variable) != 0, -1);
            if (stray < 0)
            {
                return LinearStatus.Optimal;
            }

            var way = WayBack(stray);
            var helpers = Movers(stray, way).ToList();
            if (helpers.Count > 0)
            {
                _tableau.Pivot(stray, helpers.Min());
                MoveTo(stray, EndTowards(stray, -way)!.Value);
            }
            else if (!WidenConflict(stray))
            {
                return LinearStatus.Infeasible;
            }
        }

        return LinearStatus.Unsettled;
    }

    private LinearStatus Descend()
    {
        var isStalled = false;
        while (MayGoOn())
        {
            var rates = _tableau.Rates(_tableau.Cost);
            var movers = Movers(_tableau.Cost, -1).Order().ToList();
            if (movers.Count == 0)
            {
                return LinearStatus.Optimal;
            }

            // Only steps of no length can cycle, so only they need Bland's slow rule.
            var entering = isStalled ? movers[0] : movers.MaxBy(variable => Abs(rates[variable]));
            var way = -rates[entering].Sign;
            if (FirstBlock(entering, way) is not var (blocker, length))
            {
                return LinearStatus.Unbounded;
            }

            isStalled = length.Sign == 0;
            _tableau.Move(entering, way * length);
            if (blocker != entering)
            {
                _tableau.Pivot(blocker, entering);
            }
        }

        return LinearStatus.Unsettled;
    }

    /// <summary>The variables that are free to move a basic one up (1) or down (-1).</summary>
    private IEnumerable<int> Movers(int basic, int way) =>
        _tableau
            .Rates(basic)
            .Where(rate => EndTowards(rate.Key, way * rate.Value.Sign) != _tableau.Values[rate.Key])
            .Select(rate => rate.Key);

    /// <summary>The first variable to reach a limit as one moves, and after how far; null if none does.</summary>
    private (int Variable, Rational Length)? FirstBlock(int entering, int way)
    {
        (int Variable, Rational Length)? first = null;
        foreach (var (variable, rate) in _tableau.Followers(entering).Prepend((entering, 1)))
        {
            if (EndTowards(variable, way * rate.Sign) is { } end)
            {
                var length = Abs((end - _tableau.Values[variable]) / rate);
                first = first?.Length <= length ? first : (variable, length);
            }
        }

        return first;
    }

    /// <summary>Widens the rows that keep a variable from its limits. False if that has been tried already.</summary>
    private bool WidenConflict(int stray)
    {
        var point = Values();
        var isNew = false;
        foreach (var variable in _tableau.Rates(stray).Keys.Append(stray))
        {
            var row = variable - _data.ColumnCount;
            if (row >= 0 && _widened.Add(row))
            {
                Ranges[row] = _data.Widened(row, point);
                _lows[variable] = End(Ranges[row].Low);
                _highs[variable] = End(Ranges[row].High);
                isNew = true;
            }
        }

        return isNew;
    }

    /// <summary>
    /// The way that a variable must move to come within its limits: 1, -1, or 0 if it is within them.
    /// </summary>
    private int WayBack(int variable)
    {
        if (_tableau.Values[variable] < _lows[variable])
        {
            return 1;
        }

        return _tableau.Values[variable] > _highs[variable] ? -1 : 0;
    }

    private Rational? EndTowards(int variable, int way) => way > 0 ? _highs[variable] : _lows[variable];

    private Rational NearestEnd(int variable)
    {
        var value = _tableau.Values[variable];
        Rational?[] ends = [_lows[variable], _highs[variable]];
        return ends.OfType<Rational>().DefaultIfEmpty(value).MinBy(end => Abs(end - value));
    }

    private void MoveTo(int variable, Rational value) => _tableau.Move(variable, value - _tableau.Values[variable]);
}
