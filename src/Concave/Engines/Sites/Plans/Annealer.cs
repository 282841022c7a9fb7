using System.Runtime.CompilerServices;
using Concave.Functions;

namespace Concave.Engines.Sites.Plans;

/// <summary>
/// Gives one lane to each customer that needs it, by simulated annealing from the linear program's shares. A move
/// shifts a customer, and may shift another out of the site that it enters. A row that is broken is fined, and its fine
/// rises for as long as it stays so.
/// </summary>
internal sealed class Annealer
{
    private const int StepsForEachOption = 150;
    private const int Stages = 100;
    private const double Cooling = 30;
    private const double FineGrowth = 1.25;
    private const double FineDecay = 0.97;

    private readonly SiteProblem _problem;
    private readonly Shares _start;
    private readonly Random _random;
    private readonly List<(int Lane, double Share)> _held = [];
    private readonly List<Option[]> _options = [];
    private readonly List<int>[] _members;
    private readonly Row[] _rows;
    private readonly int[] _current;
    private readonly int[] _places;
    private double _cost;
    private int _broken;

    /// <param name="start">The linear program's answer.</param>
    /// <param name="choices">For each customer, the lanes that it may use.</param>
    /// <param name="costs">Where the side rows' entries are found.</param>
    /// <param name="random">The source of moves.</param>
    public Annealer(Shares start, int[][] choices, LaneCosts costs, Random random)
    {
        _problem = start.Problem;
        _start = start;
        _random = random;
        _members = [.. _problem.Sites.Select(_ => new List<int>())];
        _rows =
        [
            .. _problem
                .Sites.Select(site => site.Loads)
                .Concat(_problem.Ranges.Skip(_problem.CustomerCount))
                .Select(range => new Row(range)),
        ];
        double[][] slopes =
        [
            .. _problem.Sites.Zip(start.Totals(), (site, totals) =>
                site.Measures.Zip(totals, (measure, total) => measure.SlopeNear(total)).ToArray()
            ),
        ];
        foreach (var lanes in start.Lanes.GroupBy(entry => _problem.CustomerOf[entry.Lane]))
        {
            var likeliest = lanes.MaxBy(entry => entry.Share).Lane;
            int[] allowed = [.. choices[lanes.Key].Prepend(likeliest).Union(lanes.Select(entry => entry.Lane))];
            if (_problem.IsSingle[lanes.Key] && allowed.Length > 1)
            {
                _options.Add(Array.ConvertAll(allowed, lane => OptionFor(lane, slopes, costs)));
            }
            else
            {
                _held.AddRange(lanes);
            }
        }

        _current = new int[_options.Count];
        _places = new int[_options.Count];
        AddConstants(slopes, costs);
        for (var customer = 0; customer < _options.Count; customer++)
        {
            Apply(_options[customer][0], 1);
            Join(customer);
        }
    }

    public long Steps { get; private set; }

    /// <summary>The cheapest plan met that broke no row, at the start's tangents.</summary>
    /// <param name="heat">The first temperature: what a move typically costs.</param>
    public Shares? Run(double heat)
    {
        var steps = 1 + (StepsForEachOption * _options.Sum(options => options.Length - 1) / Stages);
        var best = (Cost: double.PositiveInfinity, Choices: (int[]?)null);
        SetFirstFines(heat);
        for (var stage = 0; stage < Stages && _options.Count > 0; stage++)
        {
            Walk(steps, heat * Math.Pow(Cooling, -(double)stage / Stages), ref best);
            for (var row = 0; row < _rows.Length; row++)
            {
                _rows[row].Fine *= _rows[row].Excess > 0 ? FineGrowth : FineDecay;
            }
        }

        return best.Choices is { } choices
            ? _start with
            {
                Lanes = [.. _held, .. choices.Select((choice, customer) => (_options[customer][choice].Lane, 1.0))],
            }
            : null;
    }

    private Option OptionFor(int lane, double[][] slopes, LaneCosts costs)
    {
        var site = _problem.SiteOf[lane];
        var sides = costs.SidesOf(lane).Select(entry => (_problem.Sites.Length + entry.Row, entry.Coefficient));
        return new(
            lane,
            site,
            _problem.CostAtSlopes(lane, slopes),
            [(site, _problem.Sites[site].WeightOf(lane)), .. sides]
        );
    }

    private void AddConstants(double[][] slopes, LaneCosts costs)
    {
        _held.ForEach(entry => Apply(OptionFor(entry.Lane, slopes, costs), entry.Share));
        var others = _start.IsOpen.Select(isOpen => isOpen ? 1.0 : 0).Concat(_start.Extras);
        foreach (var (place, value) in others.Index())
        {
            foreach (var (row, coefficient) in costs.SidesOf(_problem.LaneCount + place))
            {
                _rows[_problem.Sites.Length + row].Add(value * coefficient);
            }
        }

        foreach (var site in Enumerable.Range(0, _members.Length).Where(site => !_start.IsOpen[site]))
        {
            _rows[site] = new(Interval.All);
        }
    }

    /// <summary>A row's first fine makes a typical entry of it cost a few moves.</summary>
    private void SetFirstFines(double heat)
    {
        var entries = _options.SelectMany(options => options).SelectMany(option => option.Entries);
        foreach (var row in entries.Where(entry => entry.Coefficient != 0).GroupBy(entry => entry.Row))
        {
            _rows[row.Key].Fine = 10 * heat / row.Average(entry => Math.Abs(entry.Coefficient));
        }

        _broken = _rows.Count(row => row.Excess > 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(int steps, double heat, ref (double Cost, int[]? Choices) best)
    {
        Steps += steps;
        for (var step = 0; step < steps; step++)
        {
            var first = _random.Next(_current.Length);
            var firstFrom = _current[first];
            var firstTo = Another(first);
            var change = Shift(first, firstFrom, firstTo);
            var allowed = -heat * Math.Log(_random.NextDouble());
            if (change <= allowed)
            {
                Move(first, firstTo);
            }
            else if (!TryMakingRoom(first, firstTo, allowed - change))
            {
                Shift(first, firstTo, firstFrom);
                continue;
            }

            if (_broken == 0 && _cost < best.Cost)
            {
                best = (_cost, [.. _current]);
            }
        }
    }

    /// <summary>Shifts a customer out of the site that another has just entered, if that saves enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryMakingRoom(int first, int firstTo, double allowed)
    {
        var members = _members[_options[first][firstTo].Site];
        var second = members.Count == 0 ? first : members[_random.Next(members.Count)];
        if (second == first)
        {
            return false;
        }

        var vacated = _options[first][_current[first]].Site;
        var to = Another(second);
        var isSwap = _random.Next(4) > 0;
        for (var option = 0; option < _options[second].Length && isSwap; option++)
        {
            to = _options[second][option].Site == vacated && option != _current[second] ? option : to;
        }

        if (Shift(second, _current[second], to) > allowed)
        {
            Shift(second, to, _current[second]);
            return false;
        }

        Move(first, firstTo);
        Move(second, to);
        return true;
    }

    private int Another(int customer)
    {
        var option = _random.Next(_options[customer].Length - 1);
        return option >= _current[customer] ? option + 1 : option;
    }

    /// <summary>Changes the rows and the cost alone, and returns the change with its fines.</summary>
    private double Shift(int customer, int from, int to) =>
        Apply(_options[customer][from], -1) + Apply(_options[customer][to], 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Apply(Option option, double share)
    {
        var change = share * option.Cost;
        _cost += change;
        foreach (var (number, coefficient) in option.Entries)
        {
            ref var row = ref _rows[number];
            var before = row.Excess;
            row.Add(share * coefficient);
            change += row.Fine * (row.Excess - before);
            _broken += (row.Excess > 0 ? 1 : 0) - (before > 0 ? 1 : 0);
        }

        return change;
    }

    private void Move(int customer, int to)
    {
        var members = _members[_options[customer][_current[customer]].Site];
        members[_places[customer]] = members[^1];
        _places[members[^1]] = _places[customer];
        members.RemoveAt(members.Count - 1);
        _current[customer] = to;
        Join(customer);
    }

    private void Join(int customer)
    {
        var members = _members[_options[customer][_current[customer]].Site];
        _places[customer] = members.Count;
        members.Add(customer);
    }

    private sealed record Option(int Lane, int Site, double Cost, (int Row, double Coefficient)[] Entries);

    /// <summary>A site's load, or a side row.</summary>
    private struct Row(Interval range)
    {
        // Adding and taking away leaves this share of a limit as noise.
        private const double Noise = 1e-10;

        private double _activity;

        public double Excess { get; private set; } = Math.Abs(range.Clamp(0));

        public double Fine { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double amount)
        {
            _activity += amount;
            var excess = double.MaxNative(range.Low - _activity, _activity - range.High);
            Excess = excess > Noise * (Math.Abs(_activity) + Math.Abs(amount)) ? excess : 0;
        }
    }
}
