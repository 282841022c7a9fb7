using System.Globalization;
using System.Numerics;
using Concave.Functions;
using Concave.Problems;

namespace Concave;

/// <summary>
/// The bounds of section 3 of Magnanti and Stratila (2012) for constraints <c>A x ≤ b</c>. They count bits, since the
/// amounts that they stand for overflow a double. Each number is taken as the shortest decimal that gives it, so 0.1 is
/// one tenth.
/// </summary>
public sealed class PolyhedronSize
{
    /// <summary>Measures <c>A</c>, with a row for each constraint, and <c>b</c>.</summary>
    /// <exception cref="ArgumentException">
    /// The two differ in their number of rows, or hold a number that is not finite.
    /// </exception>
    public PolyhedronSize(double[,] a, IReadOnlyList<double> b)
        : this(
            a.GetLength(0) == b.Count
                ? b.Count
                : throw new ArgumentException("A and b need the same number of rows.", nameof(b)),
            a.GetLength(1),
            a.Cast<double>().Concat(b)
        ) { }

    /// <param name="rows">The number of rows of A and b.</param>
    /// <param name="columns">The number of columns of A.</param>
    /// <param name="entries">Their entries, of which zeros may be left out.</param>
    private PolyhedronSize(long rows, long columns, IEnumerable<double> entries)
    {
        var zero = Bits(0.0);
        V =
            4
            * (
                (rows * (columns + 1) * (1 + zero))
                + entries.CountBy(Math.Abs).Sum(entry => entry.Value * (Bits(entry.Key) - zero))
            );
        U = V + (4 * ((2 * columns * columns) + (3 * columns)));
    }

    /// <summary>
    /// With <c>x ≥ 0</c> besides, each coordinate of a vertex is zero or lies between <c>2^-U</c> and <c>2^U</c>.
    /// </summary>
    public long U { get; }

    /// <summary>With no other constraint, each coordinate of a vertex takes at most this many bits.</summary>
    public long V { get; }

    /// <summary>
    /// The pieces that suffice for each rising cost of <c>x ≥ 0</c>: <c>1 + ⌈2U / log₂(1 + 4ε + 4ε²)⌉</c>.
    /// </summary>
    public double PiecesForRisingCosts(double epsilon) => 1 + PieceCounts.GridSteps(2.0 * U * Math.Log(2), epsilon);

    /// <summary>
    /// The pieces that suffice for each cost that is not negative on the polyhedron:
    /// <c>4 + 2 ⌈3V / log₂(1 + 4ε + 4ε²)⌉</c>.
    /// </summary>
    public double PiecesForAnyCosts(double epsilon) => 4 + (2 * PieceCounts.GridSteps(3.0 * V * Math.Log(2), epsilon));

    /// <summary>A problem's constraints and bounds, with a row for each finite side.</summary>
    /// <param name="problem">The model with its data.</param>
    /// <param name="signsApart">Whether to leave out the rows <c>x ≥ 0</c>, as <see cref="U"/> does.</param>
    internal static PolyhedronSize Of(Problem problem, bool signsApart)
    {
        var constraints = problem.RowRanges.SelectMany(
            (range, row) => Ends(range).Select(end => problem.Rows.Coefficients(row).ToArray().Append(end))
        );
        var bounds = problem
            .Bounds.SelectMany(range =>
                Ends(signsApart && range.Low == 0 ? range with { Low = double.NegativeInfinity } : range)
            )
            .Select(end => new[] { 1, end });
        var rows = constraints.Concat(bounds);
        return new(rows.Count(), problem.VariableCount, rows.SelectMany(row => row));

        static IEnumerable<double> Ends(Interval range) => new[] { range.Low, range.High }.Where(double.IsFinite);
    }

    /// <summary>
    /// The size of a fraction in lowest terms: a sign and the binary digits, for each of its two parts.
    /// </summary>
    private static long Bits(double magnitude)
    {
        if (!double.IsFinite(magnitude))
        {
            throw new ArgumentException("Every entry of A and b must be finite.");
        }

        var parts = Numbers.Exact(magnitude).Split('E');
        var decimals = parts[0].Split('.') is [_, var fraction] ? fraction.Length : 0;
        var exponent = (parts is [_, var power] ? int.Parse(power, CultureInfo.InvariantCulture) : 0) - decimals;
        var numerator =
            BigInteger.Parse(parts[0].Replace(".", "", StringComparison.Ordinal), CultureInfo.InvariantCulture)
            * BigInteger.Pow(10, Math.Max(exponent, 0));
        var denominator = BigInteger.Pow(10, Math.Max(-exponent, 0));
        var common = BigInteger.GreatestCommonDivisor(numerator, denominator);
        return 2 + (numerator / common).GetBitLength() + (denominator / common).GetBitLength();
    }
}
