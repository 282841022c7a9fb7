using Concave.Functions;
using Concave.Functions.Curves;
using Concave.Problems;

namespace Concave.Engines.Lagrangian;

/// <summary>
/// What a load costs, from nothing at zero: a term's curve, if there is one, plus a price for each unit.
/// </summary>
internal sealed class LoadCost
{
    private readonly Curve _curve;
    private readonly Curve _continuous;

    private LoadCost(Curve curve, double most)
    {
        Base = curve.Value(0);
        Most = most;
        _curve = Base == 0 ? curve : curve + Curve.Constant(-Base);
        _continuous = most > 0 ? _curve.WithoutJumps(new(0, most)) : _curve;
    }

    /// <summary>What the term costs with no load, which belongs in the objective's constant.</summary>
    public double Base { get; }

    public double Most { get; }

    public Curve Curve => _curve;

    /// <summary>What the smallest load costs: a set-up charge.</summary>
    public double Jump => _continuous.Value(0);

    /// <summary>Whether every load costs the jump and one price for each unit.</summary>
    public bool IsStraight => _continuous is Line;

    public IEnumerable<double> Kinks => _curve.Kinks;

    /// <summary>A concave cost that does not fall at the end of its range falls nowhere.</summary>
    public bool NeverFalls =>
        Most == 0 || (Slope(Most, Side.Left) >= 0 && _curve.Value(Most) >= _continuous.Value(Most));

    /// <summary>
    /// The cost with a term of the load; null if that is not concave, or not defined, from zero to
    /// <paramref name="most"/>.
    /// </summary>
    public static LoadCost? Of(Problem problem, int? term, double unitPrice, double most)
    {
        var price = new Line(unitPrice, 0);
        if (term is not { } k)
        {
            return new(price, most);
        }

        try
        {
            var isConcave = problem.Terms[k].Kind == TermKind.Cost && TermCheck.Fault(problem, k, new(0, most)) is null;
            return isConcave ? new(problem.Terms[k].Curve + price, most) : null;
        }
        catch (ModelException)
        {
            // A user's function need only work where the constraints let its argument be, which the general engine
            // finds out.
            return null;
        }
    }

    /// <summary>A sum of loads may pass the greatest by rounding.</summary>
    public double At(double load) => load > 0 ? _curve.Value(Math.Min(load, Most)) : 0;

    public double Slope(double load, Side side = Side.Left) => _continuous.Slope(Math.Min(load, Most), side);
}
