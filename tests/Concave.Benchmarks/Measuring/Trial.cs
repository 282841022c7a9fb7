using Concave.Benchmarks.Instances;
using Concave.Benchmarks.Storing;

namespace Concave.Benchmarks.Measuring;

/// <summary>One solver's run on one case, as a table asks for it.</summary>
/// <param name="Gap">The relative gap to reach.</param>
/// <param name="Cap">The time limit, in seconds.</param>
internal sealed record Trial(Case Case, Solver Solver, double Gap = 0, double Cap = Trial.UsualCap)
{
    public const double UsualCap = 60;

    public ResultKey Key => new(Case.Name, Solver.Name, Gap, Cap);
}
