using Concave.Engines.General;
using Concave.Functions;
using Concave.Functions.Atoms;
using Concave.Functions.Curves;
using Concave.Problems;

namespace Concave.Benchmarks.Peers;

/// <summary>
/// Writes a problem in SCIP's own format, as a careful modeller would: powers stay nonlinear, a set-up charge and each
/// price tier get a binary, and every argument gets the range that our engine derives.
/// </summary>
internal sealed class CipWriter(Problem problem)
{
    private readonly List<string> _variables = [];
    private readonly List<string> _rows = [];

    public IEnumerable<string> Lines()
    {
        for (var j = 0; j < problem.VariableCount; j++)
        {
            Declare(problem.IsInteger[j] ? "integer" : "continuous", problem.UnitCosts[j], problem.Bounds[j]);
        }

        foreach (var (i, range) in problem.RowRanges.Index())
        {
            var sides = range.IsPoint
                ? [$"== {range.Low:R}"]
                : new[] { (Sign: ">=", Side: range.Low), (Sign: "<=", Side: range.High) }
                    .Where(side => double.IsFinite(side.Side))
                    .Select(side => $"{side.Sign} {side.Side:R}");
            _rows.AddRange(sides.Select(side => $"[linear] <c>: {Linear(problem.Rows, i)} {side}"));
        }

        foreach (var (k, argument) in ArgumentRanges.Derive(problem).Index())
        {
            var curve = problem.Terms[k].Curve;
            var high = argument.Range.High;
            var load = Declare("continuous", 0, new(0, high));
            _rows.Add($"[linear] <c>: {Linear(problem.Arguments, k)} -1{load} == 0");
            foreach (var (weight, part) in (curve as WeightedSum)?.Terms ?? [(1, curve)])
            {
                AddPart(weight, part, load, high);
            }
        }

        return
        [
            "STATISTICS",
            "  Problem name     : peer",
            "OBJECTIVE",
            "  Sense            : minimize",
            "VARIABLES",
            .. _variables,
            "CONSTRAINTS",
            .. _rows.Select((row, i) => $"  {row.Replace("<c>", $"<c{i}>", StringComparison.Ordinal)};"),
            "END",
        ];
    }

    private static string Linear(SparseRows rows, int row) =>
        string.Join(
            " ",
            rows.Variables(row)
                .ToArray()
                .Zip(rows.Coefficients(row).ToArray(), (j, a) => $"{(a < 0 ? "" : "+")}{a:R}<x{j}>")
        );

    private static string End(double value) =>
        value switch
        {
            _ when double.IsFinite(value) => $"{value:R}",
            > 0 => "+inf",
            _ => "-inf",
        };

    private void AddPart(double weight, Curve part, string load, double high)
    {
        switch (part)
        {
            case Composition(Step, Line(1, 0)):
                Switch(load, weight, high);
                break;
            case Composition(Power power, Line(1, 0)):
                var epigraph = Declare("continuous", weight, Interval.NonNegative);
                _rows.Add($"[nonlinear] <c>: {load}^{power.Exponent:R}-{epigraph} <= 0");
                break;
            case Composition(Polyline, Line(1, 0)):
                var amounts = new List<string>();
                foreach (var start in part.Kinks.Prepend(0))
                {
                    var slope = weight * part.Slope(start, Side.Right);
                    amounts.Add(Declare("continuous", slope, new(0, high)));
                    Switch(amounts[^1], (weight * part.Value(start)) - (slope * start), high);
                }

                _rows.Add($"[linear] <c>: {string.Concat(amounts.Select(amount => $"+1{amount} "))}-1{load} == 0");
                break;
            default:
                throw new NotSupportedException($"The benchmark has no SCIP form for {part}.");
        }
    }

    private void Switch(string amount, double charge, double high) =>
        _rows.Add($"[linear] <c>: +1{amount} -{high:R}{Declare("binary", charge, new(0, 1))} <= 0");

    private string Declare(string kind, double cost, Interval bounds)
    {
        _variables.Add(
            $"  [{kind}] <x{_variables.Count}>: obj={cost:R}, original bounds=[{End(bounds.Low)},{End(bounds.High)}]"
        );
        return $"<x{_variables.Count - 1}>";
    }
}
