namespace Concave.Functions.Atoms;

/// <summary>
/// Straight lines between corners: <c>tiers</c> and <c>points</c>. Line <c>k</c> starts at corner <c>k</c>,
/// and the last one runs on without end.
/// </summary>
internal sealed record Polyline : Atom
{
    // Slopes worked out from quoted totals differ by rounding where the quotes lie on one line.
    private const double SlopeTolerance = 1e-12;

    private readonly double[] _starts;
    private readonly double[] _totals;
    private readonly double[] _slopes;

    private Polyline(string name, double[] starts, double[] totals, double[] slopes)
    {
        Name = name;
        _starts = starts;
        _totals = totals;
        _slopes = slopes;
    }

    public override string Name { get; }

    public override Interval Domain => new(_starts[0], double.PositiveInfinity);

    public override bool IsPiecewiseLinear => true;

    public override IEnumerable<double> Kinks => _starts.Skip(1);

    /// <summary>Each price holds for the units from its quantity up to the next.</summary>
    public static Polyline Tiers(IEnumerable<(double Quantity, double Price)> entries)
    {
        var (starts, prices) = Schedule.Sort("tiers", entries, fewest: 1, fromZero: true);
        var totals = new double[starts.Length];
        for (var k = 1; k < starts.Length; k++)
        {
            totals[k] = totals[k - 1] + (prices[k - 1] * (starts[k] - starts[k - 1]));
        }

        return new("tiers", starts, totals, prices);
    }

    public static Polyline Points(IEnumerable<(double Quantity, double Total)> entries)
    {
        var (at, totals) = Schedule.Sort("points", entries, fewest: 2, fromZero: false);
        var slopes = Enumerable
            .Range(0, at.Length - 1)
            .Select(k => (totals[k + 1] - totals[k]) / (at[k + 1] - at[k]))
            .ToArray();
        return new("points", [.. at.Take(slopes.Length)], totals, slopes);
    }

    public override double Value(double x)
    {
        var k = Schedule.Find(_starts, x, Side.Right);
        return _slopes[k] == 0 ? _totals[k] : _totals[k] + (_slopes[k] * (x - _starts[k]));
    }

    public override double Slope(double x, Side side) => _slopes[Schedule.Find(_starts, x, side)];

    public override Shape ShapeOn(Interval x)
    {
        x = Interval.Max(x, Interval.Point(_starts[0]));
        var first = Schedule.Find(_starts, x.Low, Side.Right);
        var last = Schedule.Find(_starts, x.High, Side.Left);
        var range = Interval.Between(Value(x.Low), Value(x.High));
        var concave = true;
        var convex = true;
        var slopes = Interval.Point(_slopes[first]);
        for (var k = first + 1; k <= last; k++)
        {
            var slack = SlopeTolerance * Math.Abs(_slopes[k]);
            concave &= _slopes[k] <= _slopes[k - 1] + slack;
            convex &= _slopes[k] >= _slopes[k - 1] - slack;
            slopes = slopes.Hull(Interval.Point(_slopes[k]));
            range = range.Hull(Interval.Point(_totals[k]));
        }

        return new(
            range,
            concave.ToTruth(),
            convex.ToTruth(),
            (slopes.Low >= 0).ToTruth(),
            (slopes.High <= 0).ToTruth()
        );
    }
}
