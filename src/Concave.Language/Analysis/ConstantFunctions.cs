using Concave.Functions;
using Concave.Functions.Curves;
using Concave.Language.Model;

namespace Concave.Language.Analysis;

/// <summary>
/// Finds the nonlinear functions of a cost or gain that no data can change, each on a variable with a constant range.
/// </summary>
internal sealed class ConstantFunctions
{
    private readonly DataRanges _data = new();
    private readonly Dictionary<Variable, string> _elements = [];
    private readonly Dictionary<Variable, Curve> _curves = [];
    private double _constant;

    /// <summary>
    /// Each curve includes its variable's linear part, and the constant too where it is the only one, as at run time.
    /// </summary>
    public static IEnumerable<(Variable Variable, Curve Curve, Interval Range)> In(Definition objective)
    {
        var found = new ConstantFunctions();
        return !found.Add(objective.Body, 1)
            ? []
            : from entry in found._curves
            let curve = entry.Value + Curve.Constant(found._curves.Count == 1 ? found._constant : 0)
            let range = found.RangeOf(entry.Key)
            where curve is not Line && range is { IsFinite: true, IsEmpty: false } && IsSound(curve, range)
            select (entry.Key, curve, range);
    }

    private static bool IsSound(Curve curve, Interval range) =>
        curve.DomainFault(range) is null
        && curve.ShapeOn(range).Concave == Truth.Yes
        && Numbers.IsFinite(curve.Value(range.Low) - curve.Value(range.High))
        && Numbers.IsFinite(range.High - range.Low);

    private Interval RangeOf(Variable variable)
    {
        if (
            variable is not { Lower: { } lower, Upper: { } upper }
            || !_data.Of(lower).IsPoint
            || !_data.Of(upper).IsPoint
        )
        {
            return Interval.All;
        }

        var range = new Interval(_data.Of(lower).Low, _data.Of(upper).Low);
        if (variable.IsInteger && !(Numbers.IsWhole(range.Low) && Numbers.IsWhole(range.High)))
        {
            return Interval.All;
        }

        return variable.OrZero ? range.Hull(Interval.Point(0)) : range;
    }

    private bool Add(Node node, double weight)
    {
        switch (node)
        {
            case Addition sum:
                return sum.Addends.All(addend => Add(addend.Node, weight * addend.Sign));
            case Product { IsScaling: true } scaling:
                return _data.FactorOf(scaling) is { IsPoint: true, IsFinite: true } factor
                    && Add(scaling.Scaled, weight * factor.Low);
        }

        Variable? variable = null;
        if (CurveOf(node, ref variable) is not { } curve)
        {
            return false;
        }

        if (curve is Line line)
        {
            _constant += weight * line.Intercept;
            curve = line with { Intercept = 0 };
        }

        if (variable is not null)
        {
            _curves[variable] =
                (weight * curve) + (_curves.TryGetValue(variable, out var before) ? before : Curve.Constant(0));
        }

        return true;
    }

    private Curve? CurveOf(Node node, ref Variable? argument)
    {
        if (!node.HasDecision)
        {
            return _data.Of(node) is { IsPoint: true, IsFinite: true } value ? Curve.Constant(value.Low) : null;
        }

        if (node is Element { Declaration: Variable variable })
        {
            var element = Fingerprint.Of(node);
            argument ??= variable;
            if (argument != variable)
            {
                return null;
            }

            if (!_elements.TryGetValue(variable, out var known))
            {
                _elements[variable] = known = element;
            }

            return known == element ? Curve.Argument : null;
        }

        var operands = new List<Curve>();
        var children = node is Addition or Product or Call ? node.Children.Where(child => child is not PriceList) : [];
        foreach (var child in children)
        {
            if (CurveOf(child, ref argument) is not { } operand)
            {
                return null;
            }

            operands.Add(operand);
        }

        return node switch
        {
            Addition sum => WeightedSum.Of(sum.Addends.Select((addend, k) => ((double)addend.Sign, operands[k]))),
            Product product
                when !product.IsScaling
                    && product.Left.HasDecision
                    && !operands.TrueForAll(operand => operand is Line) => null,
            Product product => product.Divides
                ? CurveProducts.Divide(operands[0], operands[1])
                : CurveProducts.Multiply(operands[0], operands[1]),
            Call { Function: Function.Min } => Curve.Min(operands[0], operands[1]),
            Call { Function: Function.Max } => Curve.Max(operands[0], operands[1]),
            Call { Function: Function.Setup } setup => operands[0].Value(0) * operands[1].Then(_data.AtomOf(setup)!),
            Call call when _data.AtomOf(call) is { } atom => operands[0].Then(atom),
            _ => null,
        };
    }
}
