using Concave.Engines.Ranges;
using Concave.Functions;
using Concave.Linear;
using Concave.Searching;
using Concave.Verifying;

namespace Concave.Engines.General.Plans;

/// <summary>
/// Finds good plans with LPs alone. A concave cost lies below its tangent, so minimising the tangents at a plan gives a
/// plan that is no worse; repeating that ends at a local optimum. Kicks to a few slopes then lead to others.
/// </summary>
internal sealed class LocalSearch(Region region, Search search, int thread = 0) : IHeuristic, IDisposable
{
    private const int MostSteps = 12;
    private const int MostDoublings = 10;
    private const int MostCircleRounds = 50;

    // A kick's result is moved to if it is within this share of the best plan, which lets the walk cross ridges.
    private const double Uphill = 0.004;

    private readonly Polytope _polytope = region.Polytope;
    private readonly Random _random = new(1);
    private LinearProgram? _program;
    private int _failedDives;
    private int _divesToSkip;
    private double[]? _current;
    private double _bestSeen = double.PositiveInfinity;

    public long Effort => _program?.Effort ?? 0;

    public bool IsReady => search.Plan is not null && region.Terms.Length > 0;

    // A dive takes dozens of LPs, which in a large problem only a first plan is worth.
    private bool MayDive => _polytope.HasDiscreteParts && (search.Plan is null || !_polytope.IsLarge);

    private LinearProgram Program => _program ??= _polytope.Load(region.Box, withCosts: true, search.Stop);

    /// <summary>
    /// Descends from a relaxation's solution: first with its whole numbers and sides of holes kept, then without.
    /// </summary>
    public void Polish(double[] start)
    {
        search.OfferPlan(start);
        if (_polytope.HasDiscreteParts)
        {
            Restrict(start, keepChoices: true);
            Descend(start, kicks: 0);
        }

        Restrict(start, keepChoices: false);
        Descend(start, kicks: 0);
        var last = Descend(ScaleSlopes(start), kicks: 0);
        if (last is { Cost: double.PositiveInfinity } && MayDive)
        {
            RoundAndDescend();
        }
    }

    /// <summary>One step of a random walk among local optima near the best plan.</summary>
    public void Step() => Kick(search.Plan!);

    public void Dispose() => _program?.Dispose();

    private void Kick(double[] best)
    {
        if (_current is null || search.Cost < _bestSeen)
        {
            _current = [.. best, .. new double[_polytope.Count - best.Length]];
            _bestSeen = search.Cost;
            for (var k = 0; k < region.Terms.Length; k++)
            {
                _current[region.Terms[k].Column] = _polytope.Problem.ArgumentValue(k, best);
            }
        }

        Restrict(_current, keepChoices: false);
        var result = Descend(_current, kicks: 1 + _random.Next(3));
        if (result is { Cost: double.PositiveInfinity } && MayDive)
        {
            result = RoundAndDescend();
        }

        if (result is var (plan, cost) && cost <= search.Cost + (Uphill * Math.Abs(search.Cost)))
        {
            _current = plan;
        }
    }

    /// <summary>
    /// Dives from the program's last solution, and descends from there with the choices that it made.
    /// </summary>
    private (double[] Plan, double Cost)? RoundAndDescend()
    {
        if (_divesToSkip > 0)
        {
            _divesToSkip--;
            return null;
        }

        Interval[] box = [.. Program.Bounds];
        if (!Guess() || !new Dive(region, Program).Run(box, () => search.Checkpoint(thread)))
        {
            // The next dive is likely to fail in the same way, so each failure in a row doubles the wait.
            _divesToSkip = 1 << Math.Min(_failedDives++, MostDoublings);
            return null;
        }

        _failedDives = 0;
        double[] point = [.. Program.Values];
        search.OfferPlan(point);
        Restrict(point, keepChoices: true);
        return Descend(point, kicks: 0);
    }

    private bool Guess()
    {
        search.Checkpoint(thread);
        return Program.Guess();
    }

    private void Restrict(double[] start, bool keepChoices)
    {
        for (var j = 0; j < _polytope.Count; j++)
        {
            Program.SetBounds(
                j,
                keepChoices && _polytope.IsInteger(j)
                    ? Interval.Point(region.Box[j].Clamp(Math.Round(start[j])))
                    : region.Box[j]
            );
        }

        foreach (var (j, from, to) in _polytope.Problem.Holes.Where(hole => keepChoices))
        {
            var side =
                start[j] <= from + (Verifier.Reach * _polytope.ColumnUnits[j])
                    ? region.Box[j] with
                    {
                        High = from,
                    }
                    : region.Box[j] with
                    {
                        Low = to,
                    };
            Program.SetBounds(j, _polytope.IsInteger(j) ? Interval.Point(side.Clamp(Math.Round(start[j]))) : side);
        }

        // A gain lies above its tangent, so its argument stays put.
        foreach (var term in region.Terms.Where(term => term.IsGain && !_polytope.IsInteger(term.Column)))
        {
            Program.SetBounds(term.Column, Interval.Point(start[term.Column]));
        }
    }

    /// <summary>
    /// Charges each term its average cost at the last solution, which drives out those that are little used (Kim and
    /// Pardalos).
    /// </summary>
    private double[] ScaleSlopes(double[] point)
    {
        SetSlopes(point, kicks: 0);
        var last = double.NaN;
        for (var step = 0; step < MostSteps; step++)
        {
            foreach (var term in region.Terms.Where(term => !term.IsGain && IsUsed(term, point[term.Column])))
            {
                Program.SetCost(
                    term.Column,
                    _polytope.UnitCost(term.Column)
                        + (term.Secant(region.Box[term.Column] with { High = point[term.Column] })?.Gradient ?? 0)
                );
            }

            if (!Guess() || Program.Cost == last)
            {
                break;
            }

            point = [.. Program.Values];
            last = Program.Cost;
            search.OfferPlan(point);
        }

        return point;
    }

    private (double[] Plan, double Cost)? Descend(double[] point, int kicks)
    {
        (double[] Plan, double Cost)? best = null;
        for (var step = 0; step < MostSteps; step++)
        {
            SetSlopes(point, step == 0 ? kicks : 0);
            if (!Guess())
            {
                break;
            }

            var cost = OfferSolution();
            point = [.. Program.Values];
            if (cost >= best?.Cost)
            {
                break;
            }

            best = (point, cost);
        }

        return best;
    }

    /// <summary>
    /// Offers the last solution, cutting off any circles that keep it from being a plan. Returns its cost.
    /// </summary>
    private double OfferSolution()
    {
        var cost = search.OfferPlan(Program.Values);
        for (var round = 0; round < MostCircleRounds && double.IsPositiveInfinity(cost); round++)
        {
            var cuts = CircleCuts.At(_polytope.Problem, Program.Values);
            cuts.ForEach(cut => Program.AddRow(new(cut.Columns, cut.Coefficients), cut.RowRange));
            if (cuts.Count == 0 || !Guess())
            {
                break;
            }

            cost = search.OfferPlan(Program.Values);
        }

        return cost;
    }

    private void SetSlopes(double[] point, int kicks)
    {
        var slopes = Array.ConvertAll(region.Terms, term => term.IsGain ? 0 : Slope(term, point[term.Column]));
        for (var kick = 0; kick < kicks; kick++)
        {
            // Either drive a used term out, or tempt any term in with its slope at full use.
            var used =
                _random.Next(2) == 0
                    ? Enumerable
                        .Range(0, slopes.Length)
                        .Where(k => IsUsed(region.Terms[k], point[region.Terms[k].Column]))
                        .ToArray()
                    : [];
            var k = used.Length > 0 ? used[_random.Next(used.Length)] : _random.Next(slopes.Length);
            slopes[k] =
                used.Length > 0
                    ? slopes[k] + (100 * Math.Abs(slopes[k]))
                    : region.Terms[k].Slope(region.Box[region.Terms[k].Column].High, Side.Left);
        }

        // After some kicks, unused terms compete at their average cost, so that what was driven out can go somewhere
        // new.
        var spread = kicks > 0 && _random.Next(3) == 0 ? _random.NextDouble() : 0;
        for (var k = 0; k < slopes.Length; k++)
        {
            var term = region.Terms[k];
            var range = region.Box[region.Terms[k].Column];
            if (
                spread > 0
                && !term.IsGain
                && !IsUsed(term, point[term.Column])
                && term.Secant(range with { High = range.Low + ((range.High - range.Low) * spread) }) is { } line
            )
            {
                slopes[k] = Math.Min(slopes[k], line.Gradient);
            }

            if (!term.IsGain)
            {
                Program.SetCost(
                    term.Column,
                    _polytope.UnitCost(term.Column) + (double.IsFinite(slopes[k]) ? slopes[k] : 0)
                );
            }
        }
    }

    private bool IsUsed(TermCurve term, double t) => t > region.Box[term.Column].Low + (Verifier.Reach * term.Unit);

    /// <summary>At an end, where a jump or a root has no tangent, a short secant stands in.</summary>
    private double Slope(TermCurve term, double t)
    {
        var range = region.Box[term.Column];
        var step = Math.Min(term.Typical, range.High - range.Low) / 50;
        if (!IsUsed(term, t))
        {
            return term.Secant(new(range.Low, range.Low + step))?.Gradient ?? 0;
        }

        var isAtTop = t >= range.High - (Verifier.Reach * term.Unit);
        var line = isAtTop ? term.Secant(new(range.High - step, range.High)) : term.Tangent(t);
        return line?.Gradient ?? 0;
    }
}
