using Concave.Functions;
using Concave.Functions.Atoms;
using Concave.Functions.Curves;
using Concave.Problems;
using static System.FormattableString;
using static Concave.Benchmarks.Peers.CipFile;

namespace Concave.Benchmarks.Peers;

/// <summary>
/// Writes a problem for SCIP as a careful modeller would: powers and logarithms stay nonlinear, and a set-up charge and
/// each price tier get a binary. A gain is a negated cost.
/// </summary>
/// <param name="ranges">The range of each term's argument.</param>
internal sealed class CipWriter(Problem problem, IEnumerable<Interval> ranges)
{
    private static readonly Interval Free = new(double.NegativeInfinity, double.PositiveInfinity);

    private readonly CipFile _file = new() { Offset = problem.Offset };

    public IEnumerable<string> Lines()
    {
        if (problem.Holes.Count + problem.Discounts.Count > 0)
        {
            throw new NotSupportedException("The benchmark has no SCIP form for least amounts or all-units discounts.");
        }

        for (var j = 0; j < problem.VariableCount; j++)
        {
            _file.Declare(problem.IsInteger[j] ? "integer" : "continuous", problem.UnitCosts[j], problem.Bounds[j]);
        }

        foreach (var (i, range) in problem.RowRanges.Index())
        {
            AddRow(Addends(problem.Rows, i), range);
        }

        foreach (var flow in problem.Flows)
        {
            CipFlows.Add(_file, flow);
        }

        foreach (var (term, range) in ranges.Index())
        {
            AddTerm(term, range);
        }

        return _file.Lines();
    }

    private static string[] Addends(SparseRows rows, int row) =>
        [.. rows.Coefficients(row).ToArray().Zip(rows.Variables(row).ToArray().Select(Variable), Times)];

    private void AddRow(string[] addends, Interval range)
    {
        if (range.IsPoint)
        {
            _file.AddLinear(addends, "==", range.Low);
            return;
        }

        if (double.IsFinite(range.Low))
        {
            _file.AddLinear(addends, ">=", range.Low);
        }

        if (double.IsFinite(range.High))
        {
            _file.AddLinear(addends, "<=", range.High);
        }
    }

    private void AddTerm(int term, Interval range)
    {
        var curve = problem.Terms[term].Curve;
        var sum = curve as WeightedSum;
        var line = sum?.Line ?? new(0, 0);
        var load = _file.Declare("continuous", line.Gradient, new(range.Low < 0 ? range.Low : 0, range.High));
        _file.Offset += line.Intercept;
        _file.AddLinear([.. Addends(problem.Arguments, term), Times(-1, load)], "==", 0);
        foreach (var (weight, part) in sum?.Terms ?? [(1, curve)])
        {
            AddPart(weight, part, load, range.High);
        }
    }

    private void AddPart(double weight, Curve part, string load, double high)
    {
        switch (part)
        {
            case Composition(Step, Line(1, 0)):
                Switch(load, weight, high);
                break;
            case Composition(Power power, Line inner):
                AddFunction(weight, Invariant($"{Argument(inner, load)}^{power.Exponent:R}"), Interval.NonNegative);
                break;
            case Composition(Logarithm, Line inner):
                AddFunction(weight, $"log({Argument(inner, load)})", Free);
                break;
            case Composition(Polyline, Line(1, 0)):
                AddTiers(weight, part, load, high);
                break;
            default:
                throw new NotSupportedException($"The benchmark has no SCIP form for {part}.");
        }
    }

    /// <summary>A variable for a line in the load, which keeps it where a power or a logarithm is defined.</summary>
    private string Argument(Line line, string load)
    {
        if (line is (1, 0))
        {
            return load;
        }

        var argument = _file.Declare("continuous", 0, Interval.NonNegative);
        _file.AddLinear([Times(1, argument), Times(-line.Gradient, load)], "==", line.Intercept);
        return argument;
    }

    /// <summary>The objective presses a variable onto the function: from above for a cost, else from below.</summary>
    private void AddFunction(double weight, string function, Interval values)
    {
        var value = _file.Declare("continuous", weight, values);
        _file.AddNonlinear($"{function}-{value} {(weight > 0 ? "<=" : ">=")} 0");
    }

    private void AddTiers(double weight, Curve tiers, string load, double high)
    {
        var addends = new List<string>();
        foreach (var start in tiers.Kinks.Prepend(0))
        {
            var slope = weight * tiers.Slope(start, Side.Right);
            var amount = _file.Declare("continuous", slope, new(0, high));
            Switch(amount, (weight * tiers.Value(start)) - (slope * start), high);
            addends.Add(Times(1, amount));
        }

        _file.AddLinear([.. addends, Times(-1, load)], "==", 0);
    }

    private void Switch(string amount, double charge, double high)
    {
        var isOn = _file.Declare("binary", charge, new(0, 1));
        _file.AddLinear([Times(1, amount), Invariant($"-{high:R}{isOn}")], "<=", 0);
    }
}
