using Concave.Functions;

namespace Concave.Problems;

/// <summary><c>Weight * Prices(Amount + Shift)</c>: an all-units discount in one entry of the ledger.</summary>
internal sealed record Discount(int Entry, double Weight, LinearForm Amount, double Shift, AllUnits Prices)
{
    /// <summary>The exact pieces, by amount. The last runs on without end.</summary>
    public PiecewiseLinear Pieces() =>
        new(
            Prices.Pieces.Select(piece => piece with { Slope = Weight * piece.Slope }),
            0,
            true,
            0,
            double.PositiveInfinity,
            0,
            double.PositiveInfinity
        );

    public double Value(ReadOnlySpan<double> x) => Weight * Prices.Value(AmountAt(x));

    public double AmountAt(ReadOnlySpan<double> x)
    {
        var amount = Shift;
        for (var k = 0; k < Amount.Variables.Length; k++)
        {
            amount += Amount.Coefficients[k] * x[Amount.Variables[k]];
        }

        return amount;
    }
}
