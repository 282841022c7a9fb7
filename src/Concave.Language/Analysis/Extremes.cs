using Concave.Functions;
using Concave.Language.Model;

namespace Concave.Language.Analysis;

/// <summary>
/// Where the least value of a linear expression can lie as the data varies, going by declared bounds alone.
/// Degenerate data (an empty sum, a factor of exactly zero) is left out, since it excuses nothing.
/// </summary>
internal sealed class Extremes(DataRanges data)
{
    private const double Tiny = 1e-100;

    private readonly Dictionary<(Node, int), Interval> _known = [];

    public Interval Floor(Node node) => Least(node, 1);

    /// <summary>The least value of <c>sign * node</c>.</summary>
    private Interval Least(Node node, int sign)
    {
        if (!_known.TryGetValue((node, sign), out var least))
        {
            _known[(node, sign)] = least = !node.HasDecision
                ? sign * data.Of(node)
                : node switch
                {
                    Element { Declaration: Variable variable } => Least(variable, sign),
                    Element { Declaration: Definition let } => Least(let.Body, sign),
                    Addition sum => Total([.. sum.Addends.Select(addend => Least(addend.Node, sign * addend.Sign))]),
                    Product { IsScaling: true } scaling => Scale(data.FactorOf(scaling), scaling.Scaled, sign),
                    Conditional conditional => Least(conditional.Then, sign).Hull(Least(conditional.Else, sign)),
                    Aggregate sum => new Interval(1, 1 / Tiny) * Least(sum.Body, sign),
                    _ => Interval.All,
                };
        }

        return least;
    }

    private Interval Least(Variable variable, int sign)
    {
        var bound = sign > 0 ? variable.Lower : variable.Upper;
        var least = bound is null ? Interval.Point(double.NegativeInfinity) : sign * data.Of(bound);
        least = variable.IsInteger ? new(Math.Ceiling(least.Low), Math.Ceiling(least.High)) : least;
        return variable.OrZero ? Interval.Min(least, Interval.Point(0)) : least;
    }

    /// <summary>A sum that may be off by rounding, so that 0.3 - 0.1 * 3 is not certainly below zero.</summary>
    private static Interval Total(List<Interval> addends)
    {
        var total = addends.Aggregate(Interval.Point(0), (sum, addend) => sum + addend);
        var size = addends.Select(addend => Math.Abs(addend.High)).Where(Numbers.IsFinite).Sum();
        return total with { High = total.High + (addends.Count > 1 ? Numbers.Rounding * size : 0) };
    }

    private Interval Scale(Interval factor, Node node, int sign)
    {
        if (factor.High <= 0 && factor.Low < 0)
        {
            return Scale(-factor, node, -sign);
        }

        if (factor.Low < 0 || factor.High == 0)
        {
            return Interval.All;
        }

        return new Interval(Math.Max(factor.Low, Math.Min(Tiny, factor.High)), factor.High) * Least(node, sign);
    }
}
