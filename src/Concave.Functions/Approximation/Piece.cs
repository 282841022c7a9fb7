namespace Concave;

/// <summary>
/// The line <c>Intercept + Slope * x</c>, where <c>x</c> lies between <paramref name="From"/> and
/// <paramref name="To"/>.
/// </summary>
/// <param name="From">Where the piece starts.</param>
/// <param name="To">Where the piece ends.</param>
/// <param name="Intercept">The line's value at zero: the piece's fixed charge.</param>
/// <param name="Slope">What each unit adds.</param>
public readonly record struct Piece(double From, double To, double Intercept, double Slope)
{
    /// <summary>The line's value, also outside the piece.</summary>
    public double ValueAt(double x) => Intercept + (Slope * x);
}
