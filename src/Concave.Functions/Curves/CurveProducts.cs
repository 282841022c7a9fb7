using Concave.Functions.Atoms;

namespace Concave.Functions.Curves;

/// <summary>The products and quotients of curves whose shape the rules can follow.</summary>
internal static class CurveProducts
{
    public static Curve Multiply(Curve a, Curve b) =>
        (a, b) switch
        {
            (Line { Gradient: 0 } constant, _) => constant.Intercept * b,
            (_, Line { Gradient: 0 } constant) => constant.Intercept * a,
            (Line { Intercept: 0 } x, Line y) => Square(x, y),
            (Line x, Line { Intercept: 0 } y) => Square(y, x),
            (Line x, Line y) => new Parabola(x, y),
            _ => throw new FunctionException("only linear expressions can be multiplied by each other"),
        };

    public static Curve Divide(Curve a, Curve b) =>
        (a, b) switch
        {
            (_, Line { Gradient: 0 } constant) => 1 / constant.Intercept * a,
            (Line { Gradient: 0 } constant, _) => constant.Intercept * b.Then(new Power(-1)),

            // t / (h + t) is 1 - h / (h + t).
            (Line x, Line y) => Curve.Constant(x.Gradient / y.Gradient)
                + ((x.Intercept - (x.Gradient * y.Intercept / y.Gradient)) * y.Then(new Power(-1))),
            _ => throw new FunctionException("only linear expressions can be divided by each other"),
        };

    // t * t must be the same curve as t^2, so that like terms gather.
    private static Curve Square(Line throughZero, Line other) =>
        other.Intercept == 0
            ? throughZero.Gradient * other.Gradient * Curve.Argument.Then(new Power(2))
            : new Parabola(throughZero, other);
}
