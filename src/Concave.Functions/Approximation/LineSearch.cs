namespace Concave.Functions.Approximation;

/// <summary>Searches along one number that need values only, and no slopes.</summary>
internal static class LineSearch
{
    // A peak at a corner is missed by as much as the bracket is wide, so the bracket must close almost to rounding.
    private const double Resolution = 1e-14;

    // Ends a search that closes in on an end of the range: 0.618^150 is 4e-32.
    private const int MostSteps = 150;

    private static readonly double Golden = (3 - Math.Sqrt(5)) / 2;

    /// <summary>The top of a function that rises and then falls strictly inside a range, by golden section.</summary>
    public static (double At, double Value) Peak(Func<double, double> function, double from, double to)
    {
        var low = from;
        var high = to;
        var left = Probe(low, high);
        var right = Probe(high, low);
        for (
            var step = 0;
            step < MostSteps && left.At < right.At && high - low > Resolution * Math.Min(low - from, to - high);
            step++
        )
        {
            if (left.Value >= right.Value)
            {
                high = right.At;
                right = left;
                left = Probe(right.At, low);
            }
            else
            {
                low = left.At;
                left = right;
                right = Probe(left.At, high);
            }
        }

        return left.Value >= right.Value ? left : right;

        (double At, double Value) Probe(double start, double end)
        {
            var at = start + (Golden * (end - start));
            return (at, function(at));
        }
    }

    /// <summary>
    /// The last number at which a condition holds, given that it holds at <paramref name="from"/> and fails only once.
    /// </summary>
    public static double Last(Func<double, bool> holds, double from, double to)
    {
        if (holds(to))
        {
            return to;
        }

        for (var middle = (from / 2) + (to / 2); from < middle && middle < to; middle = (from / 2) + (to / 2))
        {
            (from, to) = holds(middle) ? (middle, to) : (from, middle);
        }

        return from;
    }
}
