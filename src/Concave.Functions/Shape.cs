namespace Concave.Functions;

/// <summary>
/// What is known of a function on a range: its values, curvature and direction. The rules that combine shapes stand
/// here alone. The compiler applies them to declared ranges, and the solver again to the actual numbers.
/// </summary>
internal readonly record struct Shape(Interval Range, Truth Concave, Truth Convex, Truth Rising, Truth Falling)
{
    public Truth Linear => Concave.And(Convex);

    public static Shape Constant(Interval value) => new(value, Truth.Yes, Truth.Yes, Truth.Yes, Truth.Yes);

    /// <summary>The argument itself.</summary>
    public static Shape Identity(Interval range) => new(range, Truth.Yes, Truth.Yes, Truth.Yes, Truth.No);

    public static Shape Unknown(Interval range) => new(range, Truth.No, Truth.No, Truth.No, Truth.No);

    public static Shape operator +(Shape a, Shape b) =>
        new(
            a.Range + b.Range,
            a.Concave.And(b.Concave),
            a.Convex.And(b.Convex),
            a.Rising.And(b.Rising),
            a.Falling.And(b.Falling)
        );

    public static Shape operator -(Shape a) => new(-a.Range, a.Convex, a.Concave, a.Falling, a.Rising);

    public static Shape operator *(Interval factor, Shape a)
    {
        var shape = factor switch
        {
            { Low: 0, High: 0 } => Constant(factor),
            { Low: >= 0 } => a,
            { High: <= 0 } => -a,
            _ => Either(a, -a),
        };
        return shape with { Range = factor * a.Range };
    }

    /// <summary>One of two shapes, as the data decides.</summary>
    public static Shape Either(Shape a, Shape b) =>
        new(
            a.Range.Hull(b.Range),
            a.Concave.Either(b.Concave),
            a.Convex.Either(b.Convex),
            a.Rising.Either(b.Rising),
            a.Falling.Either(b.Falling)
        );

    public static Shape Min(Shape a, Shape b)
    {
        if (a.Range.High <= b.Range.Low)
        {
            return a;
        }

        if (b.Range.High <= a.Range.Low)
        {
            return b;
        }

        return (a + b) with
        {
            Range = Interval.Min(a.Range, b.Range),
            Convex = Truth.No,
        };
    }

    public static Shape Max(Shape a, Shape b) => -Min(-a, -b);

    /// <summary>The shape of outer(inner), where this is the outer function's shape on the inner one's range.</summary>
    public Shape After(Shape inner) =>
        new(
            Range,
            Concave.And(inner.Linear.Or(Rising.And(inner.Concave)).Or(Falling.And(inner.Convex))),
            Convex.And(inner.Linear.Or(Rising.And(inner.Convex)).Or(Falling.And(inner.Concave))),
            Rising.And(inner.Rising).Or(Falling.And(inner.Falling)),
            Rising.And(inner.Falling).Or(Falling.And(inner.Rising))
        );
}
