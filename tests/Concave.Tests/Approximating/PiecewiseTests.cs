using Concave.Functions.Approximation;
using Concave.Functions.Atoms;
using Concave.Functions.Curves;
using Concave.Tests.Support;

namespace Concave.Tests.Approximating;

public sealed class PiecewiseTests
{
    private const double Rounding = 1e-7;

    private static readonly PieceOptions Grid = new() { Method = PieceMethod.Grid };

    public static IEnumerable<object[]> Methods =>
        from method in Enum.GetValues<PieceMethod>()
        from secants in new[] { false, true }
        from whole in new[] { false, true }
        select new object[] { method, secants, whole };

    [Theory]
    [InlineData(0.01, 350, 25)]
    [InlineData(0.001, 3459, 78)]
    public void The_square_root_takes_the_counts_of_the_paper(double epsilon, int grid, int fewest)
    {
        Assert.Equal(grid, Piecewise.Approximate(Math.Sqrt, 1, 1e6, epsilon, Grid).Pieces.Count);
        Assert.Equal(grid, PieceCounts.Grid(1, 1e6, epsilon));
        Assert.Equal(fewest, Piecewise.Approximate(Math.Sqrt, 1, 1e6, epsilon).Pieces.Count);
        Assert.Equal(fewest, PieceCounts.SquareRootLowerBound(1, 1e6, epsilon));
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.5)]
    [InlineData(3)]
    public void The_worst_case_function_meets_the_tight_ratio(double e)
    {
        // Slopes of 1, b and 0, with the corners just inside the grid points 1 and 1 + e.
        const double Zeta = 1e-9;
        var b = 1 / (1 + Math.Sqrt(1 + e));
        var tight = (1 + Math.Sqrt(1 + e)) / 2;
        var worst = Curve.Argument.Then(Polyline.Tiers([(0, 1), (1 + Zeta, b), (1 + e - Zeta, 0)]));
        var pieces = Fitting.Fit(worst, new(1, 10), tight - 1, Grid);
        Assert.Equal(tight, pieces.ValueAt(1 + (e * b)) / worst.Value(1 + (e * b)), 1e-7);
        Assert.Equal(tight, 1 + pieces.Error, 1e-7);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Pieces_keep_their_side_and_their_error(PieceMethod method, bool secants, bool whole)
    {
        var random = new Random(7);
        var options = new PieceOptions
        {
            Method = method,
            Secants = secants,
            WholeNumbers = whole,
        };
        for (var trial = 0; trial < 2; trial++)
        {
            var width = Math.Round(Math.Pow(10, 1 + (3 * random.NextDouble())));
            var epsilon = Math.Pow(10, -2.3 + (2 * random.NextDouble()));
            foreach (var (text, function, from, to) in Kinds(width, Math.Round(0.2 + (0.7 * random.NextDouble()), 2)))
            {
                var curve = Concave.Cli.Interpreting.LoneExpression.Read(text, new(from, to), TextWriter.Null);
                Assert.True(curve is not null, text);
                Check(text, Piecewise.Fit(curve, new(from, to), epsilon, options), function, epsilon, options, random);
                Check(
                    $"{text} as code",
                    Piecewise.Approximate(function, from, to, epsilon, options),
                    function,
                    epsilon,
                    options,
                    random
                );
            }
        }
    }

    [Fact]
    public void A_function_that_rises_and_falls_stays_within_the_two_sided_count()
    {
        var pieces = Piecewise.Approximate(
            x => Math.Sqrt(2500 - (x * x)),
            -50,
            50,
            0.01,
            Grid with
            {
                WholeNumbers = true,
            }
        );
        Assert.InRange(pieces.Pieces.Count, 2, 2 + (2 * PieceCounts.Grid(1, 99, 0.01)));
        Assert.Equal((-49, 49), (pieces.GuaranteedFrom, pieces.GuaranteedTo));
    }

    [Fact]
    public void A_range_of_many_magnitudes_takes_the_fewest_pieces_or_is_refused()
    {
        var root = Curve.Argument.Then(new Power(0.5));
        Assert.Equal(
            PieceCounts.SquareRootLowerBound(1e-100, 1e100, 0.01),
            FewestPieces.Tangents(root, new(1e-100, 1e100), 0.01).Pieces.Count
        );
        Assert.Throws<Concave.Functions.FunctionException>(() => FewestPieces.Tangents(root, new(1e-100, 1e100), 1e-9));
    }

    [Fact]
    public void The_smallest_amount_starts_the_grid()
    {
        var pieces = Piecewise.Approximate(Math.Sqrt, 0, 1000, 0.01, Grid with { SmallestAmount = 5 });
        Assert.Equal(
            (PieceCounts.Grid(5, 1000, 0.01), 5.0, 0.0),
            ((long)pieces.Pieces.Count, pieces.GuaranteedFrom, pieces.ValueAt(0))
        );
    }

    [Fact]
    public void Thinning_keeps_the_error_with_few_pieces()
    {
        var points = Enumerable.Range(1, 5000).Select(x => ((double)x, Math.Sqrt(x))).ToList();
        var thin = Piecewise.Thin(points);
        Assert.InRange(thin.Pieces.Count, 1, PieceCounts.SquareRootLowerBound(1, 5000, 0.01));
        Assert.All(points, point => Assert.InRange(thin.ValueAt(point.Item1) / point.Item2, 1 - Rounding, 1.01));
    }

    [Fact]
    public void Bad_requests_are_refused_with_the_cause()
    {
        using var culture = new Culture("de-DE");
        static string Refusal(Func<PiecewiseLinear> request) => Assert.ThrowsAny<ArgumentException>(request).Message;
        Assert.StartsWith("f is not concave", Refusal(() => Piecewise.Approximate(x => x * x, 0, 1)));
        Assert.Contains("finite values at both ends", Refusal(() => Piecewise.Approximate(Math.Log, 0, 1)));
        Assert.Contains("[2.5, 1]", Refusal(() => Piecewise.Approximate(Math.Sqrt, 2.5, 1)));
        Assert.Contains("million", Refusal(() => Piecewise.Approximate(Math.Sqrt, 1, 1e6, 1e-8, Grid)));
        Assert.Contains("not concave", Refusal(() => Piecewise.Thin([(0, 0), (1, 1), (2, 3)])));
    }

    [Fact]
    public void The_polyhedral_bounds_count_bits()
    {
        // 1/1 takes 4 bits, 0/1 takes 3, -1/10 takes 7, 5/2 takes 7, 1000/1 takes 13, and each entry one more.
        var size = new PolyhedronSize(
            new[,]
            {
                { 1, 0 },
                { -0.1, 2.5 },
            },
            [1000, 1]
        );
        const int Size = 4 + 3 + 7 + 7 + 13 + 4 + 6;
        Assert.Equal((4 * (Size + 8 + 6), 4 * Size), (size.U, size.V));

        // At an error of one half the grid's ratio is 4.
        Assert.InRange(size.PiecesForRisingCosts(0.5), 1 + size.U, 2 + size.U);
        Assert.Equal(4 + (2 * Math.Ceiling(3 * size.V / Math.Log2(1.0404))), size.PiecesForAnyCosts(0.01));
    }

    private static (string Text, Func<double, double> Function, double From, double To)[] Kinds(double w, double p)
    {
        static string Text(FormattableString text) => FormattableString.Invariant(text);
        return
        [
            (Text($"x^{p}"), x => Math.Pow(x, p), 0, w),
            (Text($"x^{p}"), x => Math.Pow(x, p), 3, w),
            (Text($"setup(7, x) + x^{p} + x"), x => Costs.Setup(7, x) + Math.Pow(x, p) + x, 0, w),
            ("1000 + x", x => 1000 + x, 0, w),
            ("log(1 + x)", x => Math.Log(1 + x), 0, w),
            ("log(x)", Math.Log, 1, w),
            ("log(x) - 2", x => Math.Log(x) - 2, 1, w),
            ("sqrt(x) - 2", x => Math.Sqrt(x) - 2, 0, w),
            ("sqrt(-x)", x => Math.Sqrt(-x), -w, 0),
            (Text($"sqrt(x + {w})"), x => Math.Sqrt(x + w), -w, w),
            (Text($"x * ({w} - x)"), x => x * (w - x), 0, w),
            (Text($"sqrt(x) + sqrt({w} - x)"), x => Math.Sqrt(x) + Math.Sqrt(w - x), 0, w),
            ("-x^2", x => -x * x, -w, 2 * w),
            (Text($"{w} - abs(x - 2.5)"), x => w - Math.Abs(x - 2.5), -5, w),
            (Text($"1 - exp(-x / {w})"), x => 1 - Math.Exp(-x / w), 0, 5 * w),
            ("tiers(x, [0: 10, 4: 3, 7: 1])", x => Costs.Tiers(x, (0, 10), (4, 3), (7, 1)), 0, w),
        ];
    }

    private static void Check(
        string name,
        PiecewiseLinear pieces,
        Func<double, double> function,
        double epsilon,
        PieceOptions options,
        Random random
    )
    {
        Assert.True(pieces.Error <= epsilon + Rounding, $"{name}: the error is {pieces.Error}, not {epsilon}");
        Assert.Equal(
            pieces.Pieces.Skip(1).Select(piece => piece.From),
            pieces.Pieces.SkipLast(1).Select(piece => piece.To)
        );
        var samples = pieces
            .Pieces.SelectMany(piece =>
                new[] { piece.From, piece.From + (random.NextDouble() * (piece.To - piece.From)), piece.To }
            )
            .Select(x => options.WholeNumbers ? Math.Round(x) : x)
            .ToList();
        var magnitude = samples.Max(x => Math.Abs(function(x)));
        foreach (var x in samples)
        {
            var (low, high) = options.Secants ? (pieces.ValueAt(x), function(x)) : (function(x), pieces.ValueAt(x));
            var allowed =
                x < pieces.GuaranteedFrom || x > pieces.GuaranteedTo
                    ? double.PositiveInfinity
                    : pieces.Error * (pieces.IsRelative ? low : 1.01 * magnitude);
            var slack = Rounding * (Math.Abs(high) + (Rounding * magnitude));
            Assert.True(
                high - low >= -slack && high - low <= allowed + slack,
                $"{name} on [{pieces.From}, {pieces.To}] at {x}: {low} and {high}, for an error of {pieces.Error}"
            );
        }
    }
}
