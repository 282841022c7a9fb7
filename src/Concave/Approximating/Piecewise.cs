using Concave.CompilerServices;
using Concave.Functions;
using Concave.Functions.Approximation;
using Concave.Functions.Atoms;
using Concave.Functions.Curves;

namespace Concave;

/// <summary>Straight pieces for one concave function, with no model around it.</summary>
public static class Piecewise
{
    /// <summary>
    /// Pieces within a factor of <c>1 + epsilon</c> of a function. See <see cref="PiecewiseLinear.IsRelative"/> for one
    /// that goes below zero.
    /// </summary>
    /// <param name="function">
    /// A function that is concave on the range, and is called only there. It may jump at zero, where the range starts
    /// there.
    /// </param>
    /// <param name="from">Where the range starts.</param>
    /// <param name="to">Where the range ends.</param>
    /// <param name="epsilon">The largest error allowed, at least 1e-9.</param>
    /// <param name="options">By default, the fewest tangents.</param>
    /// <exception cref="ArgumentException">
    /// The range is empty, a value is not finite, the values seen are not concave, or more than a million pieces are
    /// needed.
    /// </exception>
    public static PiecewiseLinear Approximate(
        Func<double, double> function,
        double from,
        double to,
        double epsilon = 0.01,
        PieceOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(function);
        return Refusing(() =>
            Fit(
                Curve.Argument.Then(new Oracle("f", function) { StandsAlone = true }),
                new(from, to),
                epsilon,
                options ?? new()
            )
        );
    }

    /// <summary>Fewer pieces for a concave function that has many.</summary>
    /// <param name="points">The corners of the function, between which it is straight.</param>
    /// <param name="epsilon">The largest error allowed, at least 1e-9.</param>
    /// <param name="options">By default, the fewest tangents.</param>
    /// <exception cref="ArgumentException">There are fewer than two points, or they are not concave.</exception>
    public static PiecewiseLinear Thin(
        IEnumerable<(double Quantity, double Total)> points,
        double epsilon = 0.01,
        PieceOptions? options = null
    ) =>
        Refusing(() =>
        {
            var corners = points.ToList();
            var lines = Polyline.Points(corners);
            var range = new Interval(corners.Min(corner => corner.Quantity), corners.Max(corner => corner.Quantity));
            return lines.ShapeOn(range).Concave == Truth.Yes
                ? Fit(Curve.Argument.Then(lines), range, epsilon, options ?? new())
                : throw new FunctionException("the points are not concave: the slope between them must never rise");
        });

    internal static PiecewiseLinear Fit(Curve curve, Interval range, double epsilon, PieceOptions options)
    {
        var used = options.WholeNumbers ? new(Math.Ceiling(range.Low), Math.Floor(range.High)) : range;
        if (used is { IsEmpty: false, IsFinite: true })
        {
            return Fitting.Fit(curve, used, epsilon, options);
        }

        var number = options.WholeNumbers ? "whole number" : "number";
        throw new FunctionException($"pieces need a finite range that holds a {number}, which {range} is not");
    }

    private static PiecewiseLinear Refusing(Func<PiecewiseLinear> fit)
    {
        try
        {
            return fit();
        }
        catch (FunctionException fault)
        {
            throw ModelException.Outside(fault);
        }
        catch (ModelException fault)
        {
            throw new ArgumentException(fault.Message, fault.InnerException);
        }
    }
}
