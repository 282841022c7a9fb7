using Concave.Engines.General;
using Concave.Functions;
using Concave.Functions.Curves;
using Concave.Problems;

namespace Concave.Engines.Pricing;

/// <summary>The best value found for a variable at some price.</summary>
/// <param name="Amount">The value.</param>
/// <param name="Cost">What it costs, with the price.</param>
/// <param name="Floor">No value costs less than this.</param>
internal readonly record struct Pick(double Amount, double Cost, double Floor);

/// <summary>
/// One variable with its own terms, once the rows are priced. On a stretch of its range, a secant lies below its
/// concave cost, and what is left is convex and lies above any tangent. Stretches are split until that floor meets the
/// cost.
/// </summary>
/// <param name="range">Where it can be. The low end is finite.</param>
/// <param name="typical">The size of an everyday value.</param>
internal sealed class LoneVariable(Interval range, double typical)
{
    private const int DeepestSplit = 12;
    private const int MostSteps = 120;
    private const int ShavingSteps = 10;

    // An endless range is searched up to this many typical values.
    private const double Farthest = 1e6;

    // The floor is lowered by this share of the numbers that make it, which covers their rounding.
    private const double Rounding = 1e-14;

    // Next to zero, yet far enough from it that no product vanishes.
    private const double Tiny = 1e-100;

    public Interval Range => range;

    public bool IsInteger { get; init; }

    public Hole? Hole { get; init; }

    public TermCurve? Concave { get; init; }

    public TermCurve? Convex { get; init; }

    /// <summary>The share of its cost by which a floor may fall short.</summary>
    public required double Accuracy { get; init; }

    /// <summary>Whether any mix of two values is as good as the same mix of their costs.</summary>
    public bool IsMixable => Concave is null && Hole is null && !IsInteger;

    public double CostOf(double amount) => (Concave?.Exact(amount) ?? 0) + (Convex?.Exact(amount) ?? 0);

    public Pick Best(double price) => BestIn(range, price);

    /// <summary>How much more the best of the clearly different values costs.</summary>
    public double Regret(double price)
    {
        var best = Best(price);
        var toOtherEnd = Convex is null && !IsInteger && range.IsFinite ? range.High - range.Low : 0;
        var step = Math.Max(toOtherEnd, IsInteger ? 1 : Math.Max(Math.Abs(best.Amount) / 2, 1e-6 * typical));
        var below = BestIn(range with { High = best.Amount - step }, price);
        var above = BestIn(range with { Low = best.Amount + step }, price);
        return Math.Min(below.Cost, above.Cost) - best.Cost;
    }

    /// <summary>A range that holds every value whose cost is below a ceiling.</summary>
    public Interval Below(double price, Pick best, double ceiling)
    {
        var low = Shave(range.Low, end => range with { High = end });
        var high = double.IsFinite(range.High) ? Shave(range.High, end => range with { Low = end }) : range.High;
        return new(low, high);

        double Shave(double end, Func<double, Interval> beyond)
        {
            var kept = best.Amount;
            if (end == kept || IsAllDearer(beyond(Next(kept, Math.Sign(end - kept)))))
            {
                return kept;
            }

            for (var step = 0; step < ShavingSteps; step++)
            {
                var middle = IsInteger ? Math.Floor((kept + end) / 2) : (kept + end) / 2;
                var canGo = IsAllDearer(beyond(middle));
                end = canGo ? middle : end;
                kept = canGo ? kept : middle;
            }

            return end;
        }

        bool IsAllDearer(Interval stretch) => FloorAway(stretch, price) >= ceiling;
    }

    private double Next(double amount, int direction) =>
        amount + (direction * (IsInteger ? 1 : Math.Max(Tiny, Rounding * Math.Abs(amount))));

    /// <summary>
    /// The floor of a stretch, with the set-up paid if the stretch leaves out the value that avoids it.
    /// </summary>
    private double FloorAway(Interval stretch, double price)
    {
        var isPaid =
            Concave is { LowJump: > 0 } cost && cost.Exact(stretch.Low) > cost.Inner(stretch.Low) - (cost.LowJump / 2);
        return BestIn(stretch, price, isPaid).Floor;
    }

    private Pick BestIn(Interval stretch, double price, bool isPaid = false)
    {
        var best = new Pick(range.Low, double.PositiveInfinity, double.PositiveInfinity);
        if (Hole is var (_, from, to))
        {
            Explore(stretch with { High = Math.Min(stretch.High, from) }, price, isPaid, depth: 0, ref best);
            stretch = stretch with { Low = Math.Max(stretch.Low, to) };
        }

        Explore(stretch, price, isPaid, depth: 0, ref best);
        return best;
    }

    private void Explore(Interval stretch, double price, bool isPaid, int depth, ref Pick best)
    {
        stretch = IsInteger ? new(Math.Ceiling(stretch.Low), Math.Floor(stretch.High)) : stretch;
        if (stretch.IsEmpty)
        {
            return;
        }

        var secant = Concave is null ? default(Line) : Concave.Secant(stretch, isPaid);
        var slope = price + (secant?.Gradient ?? 0);
        var (amount, floor) = LeastOfConvex(stretch, slope);
        floor = Concave is not null && secant is null ? double.NegativeInfinity : floor + (secant?.Intercept ?? 0);
        var whole = IsInteger ? Math.Floor(amount) : amount;
        var own = CostOf(whole);
        var size = Math.Abs(own) + Math.Abs(price * whole) + Math.Abs(secant?.Intercept ?? 0);
        if (own + (price * whole) < best.Cost)
        {
            best = best with { Amount = whole, Cost = own + (price * whole) };
        }

        var isInside = stretch.Low < amount && amount < stretch.High && double.IsFinite(floor);
        if (isInside && !IsMixable && depth < DeepestSplit && floor < best.Cost - (Accuracy * size))
        {
            Explore(stretch with { High = whole }, price, isPaid, depth + 1, ref best);
            Explore(stretch with { Low = IsInteger ? whole + 1 : whole }, price, isPaid, depth + 1, ref best);
            return;
        }

        best = best with { Floor = Math.Min(best.Floor, floor - (Rounding * size)) };
    }

    /// <summary>Where the convex term plus a slope is least, and a floor under that.</summary>
    private (double Amount, double Floor) LeastOfConvex(Interval stretch, double slope)
    {
        double Cost(double amount) => (Convex?.Exact(amount) ?? 0) + (slope * amount);
        double Rate(double amount, Side side) => (Convex?.Slope(amount, side) ?? 0) + slope;

        var low = (At: stretch.Low, Rate: stretch.IsPoint ? 0 : Rate(stretch.Low, Side.Right));
        if (low.Rate >= 0)
        {
            return (low.At, Cost(low.At));
        }

        var top = stretch.IsFinite ? stretch.High : Math.Ceiling(Math.Max(0, stretch.Low) + (Farthest * typical));
        var high = (At: top, Rate: Rate(top, Side.Left));
        if (high.Rate <= 0)
        {
            return (top, stretch.IsFinite ? Cost(top) : double.NegativeInfinity);
        }

        for (var step = 0; ; step++)
        {
            // Halving is safe and interpolating is quick, so they alternate.
            var share = low.Rate / (low.Rate - high.Rate);
            share = step % 2 == 1 && share is > 0 and < 1 ? share : 0.5;
            var amount = double.Lerp(low.At, high.At, share);
            var rate = Rate(amount, Side.Right);
            var fall = rate * (amount - (rate > 0 ? low.At : high.At));
            if (!(fall > Accuracy * Math.Abs(slope * amount)) || step == MostSteps)
            {
                return (amount, double.IsNaN(fall) ? double.NegativeInfinity : Cost(amount) - fall);
            }

            low = rate > 0 ? low : (amount, rate);
            high = rate > 0 ? (amount, rate) : high;
        }
    }
}
