using System.Runtime.CompilerServices;
using Concave.Problems;

namespace Concave.Engines.General.Plans;

/// <summary>Lowers a draft's score by changing one variable, or two of one choice.</summary>
internal sealed class Mover
{
    // A gain below this share of the cost is rounding.
    private const double LeastGain = 1e-10;

    private readonly Region _region;
    private readonly Problem _problem;
    private readonly Links _links;
    private readonly Choices _choices;
    private readonly Draft _draft;
    private readonly Hole[] _holes;

    public Mover(Region region, Links links, Choices choices, Draft draft)
    {
        _region = region;
        _problem = region.Polytope.Problem;
        _links = links;
        _choices = choices;
        _draft = draft;
        _holes = new Hole[_problem.VariableCount];
        foreach (var hole in _problem.Holes)
        {
            _holes[hole.Variable] = hole;
        }
    }

    /// <summary>
    /// The value nearest to a wish that a variable may take; past the wish, if it is given a direction.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Allowed(int variable, double wish, int direction = 0)
    {
        const double Noise = 1e-9;
        var value = wish;
        if (_problem.IsInteger[variable])
        {
            value = Math.Round(wish + (direction * (0.5 - Noise)));
        }

        var (_, from, to) = _holes[variable];
        if (from < value && value < to)
        {
            var goesUp = direction == 0 ? to - value < value - from : direction > 0;
            value = goesUp ? to : from;
        }

        return _region.Box[variable].Clamp(value);
    }

    /// <summary>Whether a variable is above its least value.</summary>
    public bool IsInUse(int variable) => _draft.Values[variable] > _region.Box[variable].Low;

    /// <summary>Makes the best move of a variable, if any lowers the score.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Improve(int variable)
    {
        var now = _draft.Values[variable];
        var best = new Move(-LeastGain * Math.Abs(_draft.Cost));
        var low = _region.Box[variable].Low;
        if (double.IsFinite(low))
        {
            Consider(variable, low, ref best);
        }

        if (_problem.IsInteger[variable] && _choices.RowOf[variable] == Choices.None)
        {
            Consider(variable, Allowed(variable, now + 1, 1), ref best);
            Consider(variable, Allowed(variable, now - 1, -1), ref best);
        }

        var sums = _links.Of(variable);
        var weights = _links.ByVariable.Coefficients(variable);
        for (var at = 0; at < sums.Length && _links.IsRow(sums[at]); at++)
        {
            if (_draft.IsBroken(sums[at]))
            {
                var step = _draft.Lack(sums[at]) / weights[at];
                var mended = Allowed(variable, now + step, step > 0 ? 1 : -1);
                Consider(variable, mended == low ? now : mended, ref best);
            }
        }

        return Make(variable, best);
    }

    /// <summary>Hands all of a variable's amount to the best other option outside a sum, whatever that costs.</summary>
    public void Evict(int variable, int sum)
    {
        var best = new Move(double.PositiveInfinity);
        ConsiderPairs(variable, _region.Box[variable].Low, sum, ref best);
        Make(variable, best);
    }

    /// <summary>
    /// The value at which an option makes up for another's fall to some value; NaN if it may not take it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MakingUp(int option, int giver, double fall)
    {
        var wish = _draft.Values[option] + (fall * _choices.Weights[giver] / _choices.Weights[option]);
        return Allowed(option, wish) == wish ? wish : double.NaN;
    }

    private bool Make(int variable, Move move)
    {
        if (double.IsNaN(move.Value))
        {
            return false;
        }

        _draft.Set(variable, move.Value);
        if (move.Partner >= 0)
        {
            _draft.Set(move.Partner, move.PartnerValue);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Consider(int variable, double value, ref Move best)
    {
        var now = _draft.Values[variable];
        var choice = _choices.RowOf[variable];
        if (value == now || !double.IsFinite(value))
        {
            return;
        }

        // A choice that is met stays so, whatever its fine.
        if (choice == Choices.None || _draft.IsBroken(choice) || _draft.WouldHold(choice, ChangeToChoice()))
        {
            var rise = _draft.Price(variable, value);
            best = rise < best.Rise ? new(rise) { Value = value } : best;
        }

        if (choice != Choices.None && value < now)
        {
            ConsiderPairs(variable, value, avoided: -1, ref best);
        }

        double ChangeToChoice() => (value - now) * _choices.Weights[variable] * _choices.Sign(choice);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ConsiderPairs(int variable, double value, int avoided, ref Move best)
    {
        var choice = _choices.RowOf[variable];
        var fall = _draft.Values[variable] - value;
        var amount = fall * _choices.Weights[variable];

        // The pair leaves its own row as it was, so that row's fine is waived.
        var fine = _draft.Fines[choice];
        _draft.Fines[choice] = 0;
        var mark = _draft.Mark;
        var first = _draft.Price(variable, value);
        _draft.Set(variable, value);
        foreach (var option in _choices.Options(choice))
        {
            // Terms and fines seldom fall as a variable rises, so unit costs alone rule out the options that are left.
            if (first + (_problem.UnitCosts[option] * amount / _choices.Weights[option]) >= best.Rise)
            {
                break;
            }

            var raised = MakingUp(option, variable, fall);
            if (option == variable || double.IsNaN(raised) || (avoided >= 0 && _links.Of(option).Contains(avoided)))
            {
                continue;
            }

            var rise = first + _draft.Price(option, raised);
            if (rise < best.Rise)
            {
                best = new(rise)
                {
                    Value = value,
                    Partner = option,
                    PartnerValue = raised,
                };
            }
        }

        _draft.Undo(mark);
        _draft.Fines[choice] = fine;
    }

    /// <summary>
    /// A new value for a variable, and perhaps for a partner. With no value, it is only a mark to beat.
    /// </summary>
    private readonly record struct Move(double Rise)
    {
        public double Value { get; init; } = double.NaN;

        public int Partner { get; init; } = -1;

        public double PartnerValue { get; init; }
    }
}
