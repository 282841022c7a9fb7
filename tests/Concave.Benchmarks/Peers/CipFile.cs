using Concave.Functions;
using static System.FormattableString;

namespace Concave.Benchmarks.Peers;

/// <summary>A minimisation in SCIP's own file format. Variables are numbered as they are declared.</summary>
internal sealed class CipFile
{
    private readonly List<string> _variables = [];
    private readonly List<string> _rows = [];

    public double Offset { get; set; }

    public static string Variable(int number) => $"<x{number}>";

    /// <summary>An addend of a linear row, with its sign.</summary>
    public static string Times(double coefficient, string variable) =>
        Invariant($"{(coefficient < 0 ? "" : "+")}{coefficient:R}{variable}");

    /// <returns>The variable's name.</returns>
    public string Declare(string kind, double cost, Interval bounds)
    {
        var name = Variable(_variables.Count);
        _variables.Add(
            Invariant($"  [{kind}] {name}: obj={cost:R}, original bounds=[{End(bounds.Low)},{End(bounds.High)}]")
        );
        return name;
    }

    public void AddLinear(IReadOnlyList<string> addends, string relation, double side)
    {
        var sum = addends.Count == 0 ? "0" : string.Join(' ', addends);
        Add("linear", Invariant($"{sum} {relation} {side:R}"));
    }

    public void AddNonlinear(string row) => Add("nonlinear", row);

    public IEnumerable<string> Lines() =>
        [
            "STATISTICS",
            "  Problem name     : peer",
            "OBJECTIVE",
            "  Sense            : minimize",
            .. Offset == 0 ? [] : new[] { Invariant($"  Offset           : {Offset:R}") },
            "VARIABLES",
            .. _variables,
            "CONSTRAINTS",
            .. _rows,
            "END",
        ];

    private static string End(double value) =>
        value switch
        {
            _ when double.IsFinite(value) => Invariant($"{value:R}"),
            > 0 => "+inf",
            _ => "-inf",
        };

    private void Add(string kind, string row) => _rows.Add($"  [{kind}] <c{_rows.Count}>: {row};");
}
