using Concave.Functions;
using Concave.Problems;

namespace Concave.CompilerServices.Checking;

/// <summary>
/// The points at which a method is tried. They need not meet the constraints, but every value is one that its variable
/// can take, or NaN where there is none. Nothing is left to chance.
/// </summary>
internal sealed class TrialPoints
{
    // How far a value goes from the one nearest to zero, beyond twice as far as the plan's.
    private const double Near = 8;
    private const double Far = 1e4;
    private const double Farthest = 1e9;
    private const double FarthestWhole = 1e5;

    // A continuous variable steps over a limit by this share of its row's largest quantity.
    private const double StepShare = 1.0 / 256;

    // Enough to change the digits of a float.
    private const double LargestJitter = 1e-6;

    private const int Neighbours = 32;
    private const int Mixtures = 4;
    private const int MostVariablesTried = 8;

    private readonly Problem _problem;
    private readonly double[]? _plan;
    private readonly CodeTraits _traits;
    private readonly Lazy<Dictionary<int, Hole>> _holes;

    public TrialPoints(Problem problem, double[]? plan, CodeTraits traits)
    {
        _problem = problem;
        _plan = plan;
        _traits = traits;
        _holes = new(() => problem.Holes.ToDictionary(hole => hole.Variable));
    }

    private IEnumerable<TrialPoint> AtPlan => _plan is { } plan ? [new(variable => plan[variable])] : [];

    // Away from the plan, nothing keeps a difference from going below zero.
    private bool MayLeavePlan => !_traits.HasFlag(CodeTraits.MayUnderflow);

    /// <summary>The plan, and a point where every variable that can be is other than zero.</summary>
    public IEnumerable<TrialPoint> Few() => MayLeavePlan ? AtPlan.Append(new(Inside)) : AtPlan;

    /// <summary>Points at both ends of the variables' ranges, and mixtures of ends, zeros and values between.</summary>
    public IEnumerable<TrialPoint> More() =>
        MayLeavePlan ? Ends(Far).Concat(Enumerable.Range(1, Mixtures).Select(Mixture)) : [];

    /// <summary>Points that break almost any limit. A function of the user's own might take an age there.</summary>
    public IEnumerable<TrialPoint> Remote() => MayLeavePlan ? Ends(Farthest) : [];

    /// <summary>Points on a row's limits and a step to each side, one variable away from one of the few.</summary>
    public IEnumerable<TrialPoint> Around(int row) =>
        from start in MayLeavePlan ? Few() : []
        from limit in new[] { _problem.RowRanges[row].Low, _problem.RowRanges[row].High }.Distinct()
        where double.IsFinite(limit)
        from point in Around(row, limit, start)
        select point;

    /// <summary>Points that differ from one in the last digits only, and so round in other ways.</summary>
    public IEnumerable<TrialPoint> Beside(TrialPoint point) =>
        Enumerable
            .Range(1, Neighbours)
            .Select(seed => new TrialPoint(variable => point.ValueOf(variable) * (1 + Jitter(variable, seed))));

    /// <summary>A number from 0 up to 1 that looks random, by the finaliser of SplitMix64.</summary>
    private static double Scatter(int variable, int seed)
    {
        var bits = (((ulong)seed << 32) + (ulong)variable + 1) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;

        // Few binary digits make for short numbers in a message, and for less rounding.
        return (bits >> 58) / 64.0;
    }

    private double Jitter(int variable, int seed) =>
        _problem.IsInteger[variable] ? 0 : LargestJitter * Scatter(variable, seed);

    private IEnumerable<TrialPoint> Around(int row, double limit, TrialPoint start)
    {
        var variables = _problem.Rows.Variables(row).ToArray();
        var coefficients = _problem.Rows.Coefficients(row).ToArray();
        var products = variables.Select((variable, k) => coefficients[k] * start.ValueOf(variable)).ToArray();
        var shortfall = limit - products.Sum();
        var largest = products.Where((_, k) => !_problem.IsInteger[variables[k]]).Append(0).Max(Math.Abs);
        foreach (var side in new[] { 0, -1, 1 })
        {
            foreach (var k in Sampling.Spread(variables.Length).Take(MostVariablesTried))
            {
                var variable = variables[k];
                var onLimit = start.ValueOf(variable) + (shortfall / coefficients[k]);
                var scale = Math.Max(Math.Max(1, Math.Abs(onLimit)), largest / Math.Abs(coefficients[k]));
                var value = onLimit + (side * (_problem.IsInteger[variable] ? 1 : StepShare * scale));
                if (Range(variable, Farthest).Contains(value))
                {
                    yield return start.With(variable, Settle(variable, value));
                    break;
                }
            }
        }
    }

    private IEnumerable<TrialPoint> Ends(double reach) =>
        [
            new(variable => Settle(variable, Range(variable, reach).High)),
            new(variable => Settle(variable, Range(variable, reach).Low)),
        ];

    private TrialPoint Mixture(int seed) =>
        new(variable =>
            Scatter(variable, seed) switch
            {
                < 0.5 => Settle(variable, _problem.Bounds[variable].Clamp(0)),
                < 0.625 => Settle(variable, Range(variable, Near).Low),
                < 0.75 => Settle(variable, Range(variable, Near).High),
                _ => Inside(variable),
            }
        );

    private double Inside(int variable)
    {
        var range = Range(variable, Near);
        var from = range.Clamp(0);
        var to = range.High > from ? range.High : range.Low;
        var value = Settle(variable, from + ((to - from) * (1 + (3 * Scatter(variable, 0))) / 4));
        return value == 0 ? Settle(variable, to) : value;
    }

    private Interval Range(int variable, double reach)
    {
        var bounds = _problem.Bounds[variable];
        var origin = bounds.Clamp(0);
        var ofPlan = _plan is null ? 0 : Math.Abs(_plan[variable] - origin);
        var distance = (_problem.IsInteger[variable], _traits.HasFlag(CodeTraits.MayOverflow)) switch
        {
            (true, true) => Math.Max(1, ofPlan),
            (true, false) => (2 * ofPlan) + Math.Min(reach, FarthestWhole),
            _ => (2 * ofPlan) + reach,
        };
        return bounds.Intersect(new(origin - distance, origin + distance));
    }

    /// <summary>A value that the variable can take, near one that is within its bounds.</summary>
    private double Settle(int variable, double value)
    {
        var bounds = _problem.Bounds[variable];
        if (bounds.IsEmpty)
        {
            return double.NaN;
        }

        value = bounds.Clamp(_problem.IsInteger[variable] ? Math.Round(value) : value);
        if (_holes.Value.TryGetValue(variable, out var hole) && hole.From < value && value < hole.To)
        {
            return value > 0 ? hole.To : hole.From;
        }

        // Adding zero turns a negative zero into a plain one.
        return value + 0.0;
    }
}
