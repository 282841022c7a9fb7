using Concave.Functions;
using Concave.Functions.Approximation;
using Concave.Functions.Atoms;
using Concave.Functions.Curves;

namespace Concave.Tests.Functions.Approximation;

public sealed class FewestPiecesTests
{
    private static readonly Curve X = Curve.Argument;
    private static readonly Curve Root = X.Then(new Power(0.5));
    private static readonly Curve Setup = X.Then(new Step());
    private static readonly Curve Tiers = X.Then(Polyline.Tiers([(0, 10), (100, 8), (250, 3)]));

    // Each kind of curve on a range of the given width, with a factor between 0 and 1.
    private static readonly Dictionary<string, Func<double, double, (Curve, Interval)>> Kinds = new()
    {
        ["power"] = (w, r) => (X.Then(new Power(r)), new(w / 1e4, w)),
        ["power from zero"] = (w, r) => (X.Then(new Power(r)), new(0, w)),
        ["set-up and root"] = (w, r) => ((r * Setup) + Root + (r * X), new(0, w)),
        ["set-up and line"] = (w, r) => ((r * Setup) + X, new(0, w)),
        ["jump at the far end"] = (w, r) => (new Line(-1, w).Then(new Step()) + (r * Root), new(0, w)),
        ["logarithm from zero"] = (w, r) => (new Line(r / w * 100, 1).Then(new Logarithm()), new(0, w)),
        ["logarithm through zero"] = (w, r) => (X.Then(new Logarithm()), new(r, 1 + w)),
        ["saturation"] = (w, r) => (Curve.Constant(1) + -new Line(-50 * r / w, 0).Then(new Exponential()), new(0, w)),
        ["hump"] = (w, _) => (CurveProducts.Multiply(X, new Line(-1, w)), new(0, w)),
        ["hump multiplied out"] = (w, _) => ((w * X) + -X.Then(new Power(2)), new(0, w)),
        ["half circle"] = (w, _) => (CurveProducts.Multiply(X, new Line(-1, w)).Then(new Power(0.5)), new(0, w)),
        ["falling root"] = (w, r) => (new Line(-1, 0).Then(new Power(r)), new(-w, 0)),
        ["shifted root"] = (w, r) => (new Line(1, -w).Then(new Power(r)), new(w, 3 * w)),
        ["negative"] = (w, r) => (-X.Then(new Power(2)), new(-r * w, w)),
        ["peak"] = (w, r) => (Curve.Constant(w) + -X.Then(new Absolute()), new(-r * w, w)),
        ["tiers"] = (w, r) => (Tiers + (r * Setup), new(0, w)),
        ["capped root"] = (w, r) => (Curve.Min(Root, Curve.Constant(r * Math.Sqrt(w))), new(0, w)),
        ["line, then root"] = (w, r) => (Curve.Min(Root, r * X), new(0, w)),
        ["zero"] = (w, _) => (Curve.Constant(0), new(-w, w)),
        ["point"] = (w, _) => (Root, Interval.Point(w)),
    };

    public static TheoryData<string> KindNames => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(KindNames))]
    public void Pieces_keep_to_their_side_and_reach_the_error_they_state(string kind)
    {
        var random = new Random(1);
        for (var trial = 0; trial < 40; trial++)
        {
            var (curve, range) = Kinds[kind]
                (Math.Pow(10, random.Next(-6, 12) + random.NextDouble()), 0.05 + (0.9 * random.NextDouble()));
            var epsilon = Math.Pow(10, -4 * random.NextDouble());
            var whole = trial % 4 == 0;
            Check(curve, range, epsilon, FewestPieces.Tangents(curve, range, epsilon, whole), above: true);
            Check(curve, range, epsilon, FewestPieces.Secants(curve, range, epsilon, whole), above: false);
        }
    }

    [Theory]
    [InlineData(0.01, 25)]
    [InlineData(0.001, 78)]
    public void The_square_root_takes_the_known_number_of_tangents(double epsilon, int count) =>
        Assert.Equal(count, FewestPieces.Tangents(Root, new(1, 1e6), epsilon).Pieces.Count);

    [Fact]
    public void The_square_root_meets_the_lower_bound_on_pieces()
    {
        var random = new Random(2);
        for (var trial = 0; trial < 100; trial++)
        {
            var e = Math.Pow(10, -5 * random.NextDouble());
            var low = Math.Pow(10, random.Next(-6, 6));
            var ratio = Math.Pow(10, 12 * random.NextDouble());
            var gamma = Math.Pow(1 + (2 * e * (2 + e)) + (2 * (1 + e) * Math.Sqrt(e * (2 + e))), 2);
            var fewest = (int)Math.Ceiling(Math.Log(ratio, gamma));
            Assert.Equal(fewest, FewestPieces.Tangents(Root, new(low, low * ratio), e).Pieces.Count);
            Assert.Equal(fewest, FewestPieces.Secants(Root, new(low, low * ratio), e).Pieces.Count);
        }
    }

    [Fact]
    public void The_smallest_error_is_reached() =>
        Assert.InRange(
            FewestPieces.Tangents(Root, new(1, 2), FewestPieces.SmallestEpsilon).Error,
            0,
            FewestPieces.SmallestEpsilon
        );

    [Fact]
    public void Straight_pieces_are_kept_unless_fewer_will_do()
    {
        var exact = FewestPieces.Tangents(Curve.Min(Tiers, new Line(20, 1)), new(0, 400), 0.001);
        Assert.Equal([new(0, 100, 0, 10), new(100, 250, 200, 8), new(250, 400, 1450, 3)], exact.Pieces);
        Assert.Equal(0, exact.Error);
        Assert.Equal(2, FewestPieces.Tangents(Tiers, new(0, 400), 0.2).Pieces.Count);
    }

    [Fact]
    public void A_jump_at_zero_is_kept()
    {
        var pieces = FewestPieces.Secants((7 * Setup) + Root, new(0, 100), 0.01);
        Assert.Equal((0, 7, 0), (pieces.ValueAt(0), pieces.Pieces[0].Intercept, pieces.GuaranteedFrom));
    }

    [Theory]
    [InlineData(100, false, 1e-4)]
    [InlineData(1e12, false, 1)]
    [InlineData(100, true, 1)]
    [InlineData(1, true, 1)]
    public void A_vertical_start_is_left_out_of_the_guarantee(double to, bool whole, double from)
    {
        var pieces = FewestPieces.Tangents(Root, new(0, to), 0.01, whole);
        Assert.Equal(from, pieces.GuaranteedFrom, 1e-15);
        Assert.Equal((true, 0, to), (pieces.IsRelative, pieces.ValueAt(0), pieces.GuaranteedTo));
    }

    [Fact]
    public void Only_a_curve_that_goes_below_zero_loses_its_relative_error()
    {
        var hump = CurveProducts.Multiply(X, new Line(-1, 10));
        var inside = FewestPieces.Tangents(hump, new(0, 10), 0.01);
        var beyond = FewestPieces.Tangents(hump, new(0, 11), 0.01);
        Assert.Equal((true, 0, 10), (inside.IsRelative, inside.GuaranteedFrom, inside.GuaranteedTo));
        Assert.False(beyond.IsRelative);
    }

    [Fact]
    public void Bad_input_is_refused()
    {
        Assert.All([0, -1, double.NaN, double.PositiveInfinity], e =>
            Assert.Throws<ArgumentOutOfRangeException>(() => FewestPieces.Tangents(Root, new(0, 1), e))
        );
        Assert.Throws<FunctionException>(() => FewestPieces.Tangents(Root, Interval.NonNegative, 0.01));
        Assert.Throws<FunctionException>(() => FewestPieces.Secants(X.Then(new Logarithm()), new(0, 1), 0.01));
        Assert.Throws<ArgumentOutOfRangeException>(() => FewestPieces.Tangents(Root, new(0, 1), 0.01).ValueAt(2));
    }

    private static void Check(Curve curve, Interval range, double epsilon, PiecewiseLinear result, bool above)
    {
        Assert.Equal(range, new(result.From, result.To));
        Assert.Equal(
            result.Pieces.Skip(1).Select(piece => piece.From),
            result.Pieces.SkipLast(1).Select(piece => piece.To)
        );
        Assert.InRange(result.Error, 0, epsilon);

        double[] shares =
        [
            .. Enumerable.Range(0, 20).Select(k => k / 20.0),
            .. Enumerable.Range(3, 20).SelectMany(k => new[] { Math.Pow(4, -k + 1), 1 - Math.Pow(4, -k + 1) }),
        ];
        var samples = result
            .Pieces.SelectMany(piece =>
                shares.Select(share => range.Clamp(piece.From + (share * (piece.To - piece.From))))
            )
            .Concat([range.Inside, range.High, result.GuaranteedFrom, result.GuaranteedTo])
            .Select(t => (At: t, Exact: curve.Value(t), Near: result.ValueAt(t)))
            .ToList();
        var magnitude = samples.Max(sample => Math.Abs(sample.Exact));
        var reached = 0.0;
        foreach (var (t, exact, near) in samples)
        {
            var noise = 1e-14 * (magnitude + Math.Abs(t * result.Pieces.First(piece => t <= piece.To).Slope));
            var (lower, upper) = above ? (exact, near) : (near, exact);
            var scale = result.IsRelative ? lower : magnitude;
            Assert.True(lower <= upper + noise, $"wrong side at {t} of {range}: {near} for {exact}");
            if (result.GuaranteedFrom <= t && t <= result.GuaranteedTo && scale > noise)
            {
                Assert.True(
                    upper - lower <= (result.Error * scale * 1.0001) + noise,
                    $"too far at {t} of {range}: {near} for {exact}, error {result.Error}"
                );
                reached = Math.Max(reached, (upper - lower - noise) / scale);
            }
        }

        Assert.True(reached >= (0.8 * result.Error) - 1e-9, $"states {result.Error} on {range}, but reaches {reached}");
    }
}
