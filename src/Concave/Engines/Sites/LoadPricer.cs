using System.Runtime.CompilerServices;
using Concave.Functions;

namespace Concave.Engines.Sites;

/// <summary>
/// Picks shares of some lanes so that their margins plus a concave cost of their load are least, with the load in a
/// range. For any load, the best shares are a prefix in order of margin for each unit of weight. Between two prefixes
/// the sum is concave, so only they and the ends of the range need be tried. The lanes are sorted only as far as that
/// takes: the curve lies above its chord, which rules out most stretches of them whole.
/// </summary>
internal sealed class LoadPricer(Candidates lanes)
{
    private readonly FlipSearch _flips = new();
    private readonly Item[] _items = new Item[lanes.Lanes.Length];
    private Measure _measure = null!;
    private int _count;
    private Corner _best;

    /// <summary>What one more unit of load is worth to the site: its curve's slope, or more at its capacity.</summary>
    public double UnitPrice => Math.Max(_best.IsPartial ? -_items[_best.Taken].Ratio : 0, _measure.Slope(_best.Load));

    public long Work { get; private set; }

    /// <summary>The least value, or infinity if the lanes cannot reach the range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Solve(double[] margins, double[] shares, Measure measure, Interval range, bool isWhole)
    {
        _measure = measure;
        _best = default;
        var weightless = Collect(margins, shares);
        var (last, top) = Reach(range.High, _count);
        if (range.IsEmpty || top.Load < range.Low)
        {
            return double.PositiveInfinity;
        }

        // The stretch of whole prefixes starts after any lane that the least load cuts through.
        var (_, bottom) = range.Low > last.Load ? (last, Partial(last, range.Low)) : Reach(range.Low, last.Taken);
        _best = bottom;
        if (last.Load >= range.Low)
        {
            var first = bottom.IsPartial ? Next(bottom) : bottom;
            Consider(first);
            Consider(last);
            SearchBetween(first, last);
        }

        var below = _best;
        Consider(top);
        if (isWhole && top.IsPartial && _best.Value < below.Value && PackWhole(shares, last, below) is { } packed)
        {
            return weightless + packed;
        }

        Take(shares, _best);
        return weightless + _best.Value;
    }

    /// <summary>
    /// Lists the lanes that have weight, and returns the margins of the others that are worth having.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Collect(double[] margins, double[] shares)
    {
        var weightless = 0.0;
        var count = 0;
        for (var k = 0; k < lanes.Count; k++)
        {
            var weight = lanes.Weights[k];
            shares[k] = weight == 0 && margins[k] < 0 ? lanes.Limits[k] : 0;
            weightless += shares[k] * margins[k];
            _items[count] = new(margins[k] / weight, weight * lanes.Limits[k], k);
            count += weight > 0 ? 1 : 0;
        }

        _count = count;
        Work += 10 + count;
        return weightless;
    }

    /// <summary>
    /// Brings forward the best of the first so many items, as far as they fit a load. Gives the last whole prefix, and
    /// the corner at that load if the next item passes it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Corner Whole, Corner End) Reach(double most, int end)
    {
        var taken = 0;
        var load = 0.0;
        var sum = 0.0;
        var total = 0.0;
        var totalSum = 0.0;
        for (var place = 0; place < end && most > 0; place++)
        {
            total += _items[place].Weight;
            totalSum += _items[place].Ratio * _items[place].Weight;
        }

        if (total <= most)
        {
            var all = At(most > 0 ? end : 0, total, totalSum);
            return (all, all);
        }

        while (taken < end)
        {
            // The pivot waits at the end, and then stands between the better items and the worse.
            Swap((taken + end) / 2, end - 1);
            var (split, weight, margin) = Partition(taken, end - 1, _items[end - 1].Ratio, splitsTies: true);
            Swap(split, end - 1);
            if (load + weight > most)
            {
                end = split;
                continue;
            }

            taken = split;
            load += weight;
            sum += margin;
            if (load + _items[split].Weight > most)
            {
                break;
            }

            taken++;
            load += _items[split].Weight;
            sum += _items[split].Ratio * _items[split].Weight;
        }

        var whole = At(taken, load, sum);
        return (whole, taken < _count && load < most ? Partial(whole, most) : whole);
    }

    /// <summary>Brings forward the items of a stretch whose ratio is below a limit, and adds them up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Split, double Weight, double Margin) Partition(int from, int to, double limit, bool splitsTies)
    {
        var items = _items;
        var weight = 0.0;
        var margin = 0.0;
        var split = from;
        for (var place = from; place < to; place++)
        {
            // Half the ties go each way, or many equal items would take quadratic time.
            var item = items[place];
            var isBelow = item.Ratio < limit || (splitsTies && item.Ratio == limit && (place & 1) == 0);
            var counted = isBelow ? item.Weight : 0;
            weight += counted;
            margin += counted * item.Ratio;
            items[place] = items[split];
            items[split] = item;
            split += isBelow ? 1 : 0;
        }

        return (split, weight, margin);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SearchBetween(Corner left, Corner right)
    {
        if (right.Taken - left.Taken < 2)
        {
            return;
        }

        var chord = (right.Cost - left.Cost) / (right.Load - left.Load);
        var (split, weight, margin) = Partition(left.Taken, right.Taken, -chord, splitsTies: false);
        if (split > left.Taken && split < right.Taken && left.Value + margin + (chord * weight) < _best.Value)
        {
            var middle = At(split, left.Load + weight, left.Sum + margin);
            Consider(middle);
            SearchBetween(middle, right);
            SearchBetween(left, middle);
        }
    }

    private void Swap(int first, int second) => (_items[first], _items[second]) = (_items[second], _items[first]);

    private void Consider(Corner corner) => _best = corner.Value < _best.Value ? corner : _best;

    private Corner At(int taken, double load, double sum) => new(taken, load, sum, _measure.Cost(load), Part: 0);

    private Corner Partial(Corner whole, double load)
    {
        var part = load - whole.Load;
        return new(whole.Taken, load, whole.Sum + (_items[whole.Taken].Ratio * part), _measure.Cost(load), part);
    }

    private Corner Next(Corner partial)
    {
        var item = _items[partial.Taken];
        var rest = item.Weight - partial.Part;
        return At(partial.Taken + 1, partial.Load + rest, partial.Sum + (item.Ratio * rest));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(double[] shares, Corner corner)
    {
        foreach (var item in _items.AsSpan(0, corner.Taken))
        {
            shares[item.Lane] = lanes.Limits[item.Lane];
        }

        if (corner.IsPartial)
        {
            var lane = _items[corner.Taken].Lane;
            shares[lane] = corner.Part / lanes.Weights[lane];
        }
    }

    /// <summary>
    /// The best corner takes part of a lane that must be whole. Loads up to the last whole prefix keep their bound, and
    /// those beyond it are searched. Null, with nothing changed, if that takes too long.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double? PackWhole(double[] shares, Corner last, Corner below)
    {
        var ratio = _items[last.Taken].Ratio;
        var ceiling = below.Value - _best.Value;
        _flips.Begin(_count);
        for (var place = 0; place < _count; place++)
        {
            var item = _items[place];
            var cost = Math.Abs(item.Ratio - ratio) * item.Weight;
            if (cost < ceiling)
            {
                _flips.Add(item.Lane, cost, place < last.Taken ? -item.Weight : item.Weight);
            }
        }

        var isSolved = _flips.Run(last.Load, ceiling, new Tail(_measure, last, _best, ratio));
        Work += _flips.Trials / 2;
        if (!isSolved)
        {
            return null;
        }

        Take(shares, _flips.HasAnswer ? last : below);
        foreach (var lane in _flips.Flipped())
        {
            shares[lane] = lanes.Limits[lane] - shares[lane];
        }

        return _best.Value + _flips.Best;
    }

    /// <summary>
    /// A lane at its limit: its margin for each unit of weight, that weight, and its place among the candidates.
    /// </summary>
    private readonly record struct Item(double Ratio, double Weight, int Lane);

    /// <summary>
    /// So many whole items and some weight of the next, with their load, their margins and the load's cost.
    /// </summary>
    private readonly record struct Corner(int Taken, double Load, double Sum, double Cost, double Part)
    {
        public double Value => Sum + Cost;

        public bool IsPartial => Part > 0;
    }

    /// <summary>What stopping short of the capacity costs, along the last lane's margin.</summary>
    private readonly struct Tail(Measure measure, Corner last, Corner top, double ratio) : ILoadPenalty
    {
        private readonly double _rate = -ratio - ((top.Cost - last.Cost) / top.Part);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double At(double load, double enough)
        {
            var spare = top.Load - load;
            var floor = spare >= 0 && load > last.Load ? _rate * spare : double.PositiveInfinity;
            return floor < enough ? Math.Max(0, measure.Cost(load) - top.Cost - (ratio * spare)) : floor;
        }
    }
}
