using Concave.Numerics;

namespace Concave.Problems;

/// <summary>
/// What rounding took from a linear expression when a small number was added to a huge one, as in
/// <c>0.3 - 1e15 * (1 - y)</c>. Once the huge parts cancel, it may be all that is left.
/// </summary>
internal sealed record Residue(double Constant, IReadOnlyDictionary<int, double> Coefficients)
{
    // Losing less than this share of an addend is the ordinary rounding of any sum.
    private const double Notable = 1e-13;

    /// <summary>Whether a sum's rounding error matters beside the least of its addends.</summary>
    public static bool Matters(double error, double leastAddend) => Math.Abs(error) > Notable * Math.Abs(leastAddend);

    /// <summary>Null where nothing was lost.</summary>
    public static Residue? Of(double constant, Dictionary<int, double> coefficients) =>
        constant == 0 && coefficients.Count == 0 ? null : new(constant, new Dictionary<int, double>(coefficients));

    public DoubleDouble At(ReadOnlySpan<double> x)
    {
        DoubleDouble value = Constant;
        foreach (var (variable, coefficient) in Coefficients)
        {
            value += DoubleDouble.Product(coefficient, x[variable]);
        }

        return value;
    }
}
