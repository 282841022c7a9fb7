using System.Runtime.CompilerServices;

namespace Concave.Engines.General.Plans;

/// <summary>
/// Turns a draft into a plan without any LP. It makes moves while they lower the score, and then raises the fines of
/// the rows that are still broken. As fines rise by small steps, the cheapest way to mend a row is the first to pay.
/// </summary>
internal sealed class Repair
{
    private const double Raise = 1.3;
    private const double Relief = 0.5;

    // A fine stays within this factor of its first value.
    private const double WidestSwing = 1e9;

    // Going over the variables in use seldom finds anything after so many times.
    private const int MostSweeps = 4;

    private readonly Links _links;
    private readonly Choices _choices;
    private readonly Draft _draft;
    private readonly Mover _mover;
    private readonly CancellationToken _stop;
    private readonly Random _random = new(1);
    private readonly double[] _firstFines;
    private readonly List<int> _movable = [];

    // The last sweep that reached each sum and each variable.
    private readonly int[] _sumSweeps;
    private readonly int[] _variableSweeps;
    private int _sweep;

    public Repair(Region region, Links links, Choices choices, Draft draft, Mover mover, CancellationToken stop)
    {
        _stop = stop;
        _links = links;
        _choices = choices;
        _draft = draft;
        _mover = mover;
        _sumSweeps = new int[links.Sums.Count];
        _variableSweeps = new int[draft.Values.Length];
        _firstFines = FirstFines(region, links);
        ResetFines();
    }

    public void ResetFines() => _firstFines.CopyTo(_draft.Fines, 0);

    /// <summary>Says whether the draft became a plan.</summary>
    /// <param name="mostRaises">How often the fines may be raised.</param>
    /// <param name="mostEffort">When to give up in any case.</param>
    /// <param name="hopeless">A cost above which a plan is not improved for long.</param>
    public bool Run(int mostRaises, long mostEffort, double hopeless = double.PositiveInfinity)
    {
        var end = _draft.Effort + mostEffort;
        var sweeps = 0;
        var swept = 0;
        for (var raises = 0; raises < mostRaises && _draft.Effort < end; raises++)
        {
            _stop.ThrowIfCancellationRequested();
            if (_draft.BrokenCount > 0)
            {
                MendRows();
                continue;
            }

            var mark = _draft.Mark;
            if (swept == mark || sweeps == MostSweeps || (sweeps > 0 && _draft.Cost > hopeless))
            {
                break;
            }

            SweepAround(swept, mark);
            swept = mark;
            sweeps++;
        }

        return _draft.BrokenCount == 0;
    }

    /// <summary>Tries each variable in use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SweepAll()
    {
        for (var j = 0; j < _draft.Values.Length; j++)
        {
            if (_mover.IsInUse(j))
            {
                _mover.Improve(j);
            }
        }

        _draft.Effort += _draft.Values.Length / 16;
    }

    /// <summary>How far the draft is from a plan: what its broken rows would pay at their first fines.</summary>
    public double Fault()
    {
        var fault = 0.0;
        for (var row = 0; row < _links.RowCount && _draft.BrokenCount > 0; row++)
        {
            fault += _draft.IsBroken(row) ? _firstFines[row] * Math.Abs(_draft.Lack(row)) : 0;
        }

        return fault;
    }

    /// <summary>Lowers the fines of a variable's rows, so that moves may pass through drafts that break them.</summary>
    public void Relieve(int variable)
    {
        foreach (var sum in _links.Of(variable))
        {
            if (_links.IsRow(sum) && sum != _choices.RowOf[variable])
            {
                _draft.Fines[sum] = Math.Max(_draft.Fines[sum] * Relief, _firstFines[sum] / WidestSwing);
            }
        }
    }

    /// <summary>Moves the variables of a sum that belong to no choice, such as one that opens a site.</summary>
    public void MoveLoners(int sum)
    {
        foreach (var j in _links.Sums.Variables(sum))
        {
            if (_choices.RowOf[j] == Choices.None)
            {
                _mover.Improve(j);
            }
        }
    }

    /// <summary>For each row, what a unit of it costs on average when its variables supply it.</summary>
    private static double[] FirstFines(Region region, Links links)
    {
        var problem = region.Polytope.Problem;
        var rates = Array.ConvertAll(problem.UnitCosts, Math.Abs);
        for (var k = 0; k < region.Terms.Length; k++)
        {
            var term = region.Terms[k];
            var slope = Math.Abs(term.Secant(region.Box[term.Column])?.Gradient ?? 0);
            var variables = problem.Arguments.Variables(k);
            for (var at = 0; at < variables.Length; at++)
            {
                rates[variables[at]] += slope * Math.Abs(problem.Arguments.Coefficients(k)[at]);
            }
        }

        var fines = new double[links.RowCount];
        for (var row = 0; row < fines.Length; row++)
        {
            var variables = problem.Rows.Variables(row);
            var cost = 0.0;
            var size = 0.0;
            for (var at = 0; at < variables.Length; at++)
            {
                cost += rates[variables[at]];
                size += Math.Abs(problem.Rows.Coefficients(row)[at]);
            }

            fines[row] = (cost > 0 ? cost : region.Polytope.Units.Cost) / (size > 0 ? size : 1);
        }

        return fines;
    }

    /// <summary>Tries each variable in use that shares a sum with one that changed between two marks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepAround(int from, int to)
    {
        _sweep++;
        for (var mark = from; mark < to; mark++)
        {
            var changed = _draft.ChangedAt(mark);
            foreach (var sum in _links.Of(changed))
            {
                if (sum != _choices.RowOf[changed] && _sumSweeps[sum] != _sweep)
                {
                    _sumSweeps[sum] = _sweep;
                    SweepSum(sum);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepSum(int sum)
    {
        var variables = _links.Sums.Variables(sum);
        foreach (var j in variables)
        {
            if (_mover.IsInUse(j) && _variableSweeps[j] != _sweep)
            {
                _variableSweeps[j] = _sweep;
                _mover.Improve(j);
            }
        }

        _draft.Effort += variables.Length / 16;
    }

    private void MendRows()
    {
        var start = _random.Next(_links.RowCount);
        for (var step = 0; step < _links.RowCount; step++)
        {
            var row = (start + step) % _links.RowCount;
            if (_draft.IsBroken(row) && !Mend(row))
            {
                _draft.Fines[row] = Math.Min(_draft.Fines[row] * Raise, _firstFines[row] * WidestSwing);
            }
        }

        _draft.Effort += 1 + (_links.RowCount / 8);
    }

    /// <summary>Tries the variables that could help a broken row, and says whether it then holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Mend(int row)
    {
        var mustRise = _draft.Lack(row) > 0;
        var variables = _links.Sums.Variables(row);
        var coefficients = _links.Sums.Coefficients(row);
        var options = _choices.Options(row);
        _movable.Clear();
        _movable.AddRange(options);
        for (var at = 0; at < variables.Length && options.Length == 0; at++)
        {
            if (coefficients[at] > 0 == mustRise || _mover.IsInUse(variables[at]))
            {
                _movable.Add(variables[at]);
            }
        }

        _draft.Effort += variables.Length / 8;
        var start = options.Length > 0 ? 0 : _random.Next(_movable.Count);
        for (var step = 0; step < _movable.Count && _draft.IsBroken(row); step++)
        {
            _mover.Improve(_movable[(start + step) % _movable.Count]);
        }

        return !_draft.IsBroken(row);
    }
}
