namespace Concave;

/// <summary>The tangents that stand in for one row of a cost or gain.</summary>
public sealed class CostApproximation
{
    internal CostApproximation(IReadOnlyList<PiecewiseLinear> functions) => Functions = functions;

    /// <summary>
    /// A function for each linear expression that the row depends on nonlinearly: usually one, and none for a linear
    /// row. Each includes the row's multiple of that expression, and the row's constant too where nothing else is left.
    /// So the pieces of <c>5 + sqrt(x) + 2 * x</c> stand for all of it, and those of <c>5 + sqrt(x) + 2 * y</c> for
    /// <c>sqrt(x)</c>.
    /// </summary>
    public IReadOnlyList<PiecewiseLinear> Functions { get; }

    /// <summary>The largest <see cref="PiecewiseLinear.Error"/> of the functions.</summary>
    public double Error => Functions.Select(function => function.Error).DefaultIfEmpty().Max();

    /// <summary>The pieces of the row's one function; none for a linear row.</summary>
    /// <exception cref="InvalidOperationException">The row has several <see cref="Functions"/>.</exception>
    public IReadOnlyList<Piece> Pieces =>
        Functions switch
        {
            [] => [],
            [var only] => only.Pieces,
            _ => throw new InvalidOperationException(
                $"This row has {Functions.Count} nonlinear functions. Read the pieces of each from {nameof(Functions)}."
            ),
        };
}
