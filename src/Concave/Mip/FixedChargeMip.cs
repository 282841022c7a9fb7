using Concave.Mip;
using Concave.Native;
using Concave.Problems;
using Concave.Verifying;
using Google.OrTools.LinearSolver;

namespace Concave;

/// <summary>
/// A model as a mixed-integer program on OR-Tools, with a binary for each tangent of each cost. A model's generated
/// subclass adds its variables and constraints by name. The solver and its handles stay valid until this is disposed,
/// and no longer.
/// </summary>
/// <remarks>
/// Where costs are not negative, the optimum is at least the true one and at most <c>1 + Epsilon</c> times it, given
/// that a best plan keeps out of the margins that <see cref="PiecewiseLinear.GuaranteedFrom"/> describes. Gains are
/// overstated by the same factor. Each function's argument is held to the range that its pieces cover, so loosening a
/// constraint may not take effect. Where no bound or constraint limits an argument, that range holds only the model's
/// own best plans: declare a bound before extending such a program.
/// </remarks>
public class FixedChargeMip : IDisposable
{
    // What a solver leaves this near a bound is at the bound; otherwise its rounding would incur set-up charges.
    private const double AtBound = 1e-9;

    private readonly NamedMip _program;
    private readonly OrToolsMip _native;

    /// <summary>For generated code. Both objects share one solver, and disposing of either frees it.</summary>
    protected FixedChargeMip(FixedChargeMip mip)
        : this(mip.Problem, mip.Epsilon, mip._program, mip._native) { }

    private FixedChargeMip(Problem problem, double epsilon, NamedMip program, OrToolsMip native)
    {
        Problem = problem;
        Epsilon = epsilon;
        _program = program;
        _native = native;
    }

    /// <summary>The error that was asked for.</summary>
    public double Epsilon { get; }

    /// <summary>The SCIP solver that holds the program, to extend, export or solve.</summary>
    public Solver Solver => _native.Solver;

    internal Problem Problem { get; }

    /// <summary>
    /// The model's own costs and gains at the solver's solution, in place of the pieces' value. Call it after a solve
    /// that found a solution, and before changing the program. Anything that was added to the objective is left out.
    /// </summary>
    public double TrueObjective()
    {
        var cost = Problem.Cost([.. Enumerable.Range(0, Problem.VariableCount).Select(SolutionValue)]);
        return Problem.Sense == ObjectiveSense.Maximize ? 0 - cost : cost;
    }

    /// <summary>
    /// Writes the program as it was built, with every number exact, to a file that ends in <c>.mps</c> or <c>.lp</c>.
    /// Changes made through <see cref="Solver"/> are left out; its own export methods include them.
    /// </summary>
    /// <remarks>
    /// An MPS file always minimises. For a model that maximises it holds the negated objective, so its optimum has the
    /// opposite sign. An LP file keeps the model's sense.
    /// </remarks>
    /// <exception cref="ArgumentException">The file has another extension.</exception>
    /// <exception cref="ModelException">The file cannot be written. Whatever was there before is kept.</exception>
    public void WriteTo(string path) => MipFile.Write(_program, path);

    /// <summary>Frees the solver. Its variables and constraints must not be used afterwards.</summary>
    public void Dispose()
    {
        _native.Dispose();
        GC.SuppressFinalize(this);
    }

    internal static FixedChargeMip Of(Problem problem, double epsilon, MipOptions? options = null)
    {
        var program = FixedChargeFormulation.Of(problem, epsilon, options);
        return new(problem, epsilon, program, new(program));
    }

    internal Variable VariableAt(int index) => _native.Variables[index];

    private double SolutionValue(int index)
    {
        var value = VariableAt(index).SolutionValue();
        var bounds = Problem.Bounds[index];
        return value switch
        {
            _ when Problem.IsInteger[index] => Math.Round(value),
            _ when value <= bounds.Low + AtBound => bounds.Low,
            _ when value >= bounds.High - AtBound => bounds.High,
            _ => Verifier.Clean(value, AtBound),
        };
    }
}
