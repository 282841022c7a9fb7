using Concave.CompilerServices;
using Concave.Problems;

namespace Concave.Tests.Approximating;

/// <summary>Variables <c>x[0]</c>, <c>x[1]</c> and so on, with scalar constraints and costs.</summary>
internal sealed class SmallModel
{
    private readonly ProblemAssembler _assembler = new();

    public SmallModel(params Domain[] domains) =>
        _assembler.AddVariables("x", domains.Length, j => [(double)j], j => domains[j]);

    public static Expr X => Expr.Of(0);

    public static Expr Y => Expr.Of(1);

    public SmallModel Where(Relation relation)
    {
        _assembler.AddConstraints("rule", 1, _ => [], _ => relation);
        return this;
    }

    public SmallModel Cost(Expr value, TermKind kind = TermKind.Cost)
    {
        _assembler.AddObjective("term", kind, 1, _ => [], _ => value);
        return this;
    }

    public Problem Finish() => _assembler.Finish();
}
