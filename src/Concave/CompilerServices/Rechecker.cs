using System.ComponentModel;
using Concave.CompilerServices.Checking;
using Concave.Problems;

namespace Concave.CompilerServices;

/// <summary>Runs a C# model's own costs and constraints on a plan. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Rechecker(Solution plan)
{
    // For the three comparisons below, which only code from the generator of release 0.1.0 calls.
    private const double Tolerance = 1e-6;

    private readonly List<string> _violations = [];
    private double _cost;

    /// <summary><c>a &lt;= b</c>, allowing for rounding.</summary>
    public static bool AtMost(double a, double b) =>
        a <= b || (double.IsFinite(a - b) && a - b <= Tolerance * Math.Max(1, Math.Max(Math.Abs(a), Math.Abs(b))));

    /// <summary><c>a &gt;= b</c>, allowing for rounding.</summary>
    public static bool AtLeast(double a, double b) => AtMost(b, a);

    /// <summary><c>a == b</c>, allowing for rounding.</summary>
    public static bool Equal(double a, double b) => AtMost(a, b) && AtMost(b, a);

    /// <summary>Adds a cost, or with a sign of -1 a gain, for each item of its index.</summary>
    public Rechecker Objective<T>(string name, int sign, Func<T, double> value)
    {
        _cost += sign * plan.Evaluate(() => plan.Problem.Ledger.Names.Find(name)!.Items<T>().Sum(value));
        return this;
    }

    /// <summary>Tests a constraint for each item of its index.</summary>
    public Rechecker Constraint<T>(string name, Func<T, bool> holds)
    {
        var items = plan.Problem.RowNames.Find(name)!.Items<T>();
        var broken = plan.Evaluate(() => items.Where(item => !holds(item)).ToList());
        _violations.AddRange(broken.Select(item => Block.Label(name, Keys.Flatten(item))));
        return this;
    }

    /// <summary>The result.</summary>
    public PlanCheck Finish() => new(plan.Sense == ObjectiveSense.Maximize ? 0 - _cost : _cost, _violations);
}
