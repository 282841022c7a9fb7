namespace Concave.Functions.Atoms;

/// <summary>One of the language's functions of a single number, with its parameters filled in.</summary>
internal abstract record Atom
{
    /// <summary>The name that messages use.</summary>
    public abstract string Name { get; }

    /// <summary>Where the function is defined. <see cref="ShapeOn"/> ignores what lies outside.</summary>
    public virtual Interval Domain => Interval.All;

    /// <summary>Whether the function is a straight line between its <see cref="Kinks"/>, apart from jumps.</summary>
    public virtual bool IsPiecewiseLinear => false;

    public virtual IEnumerable<double> Kinks => [];

    public abstract double Value(double x);

    /// <summary>The one-sided derivative. Jumps are ignored.</summary>
    public abstract double Slope(double x, Side side);

    public abstract Shape ShapeOn(Interval x);

    /// <summary>
    /// For a function that hides its jumps: one that equals it inside a range, and is continuous at the ends.
    /// </summary>
    public virtual Atom WithoutJumps(Interval x) => this;
}
