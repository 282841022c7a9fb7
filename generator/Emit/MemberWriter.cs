using Concave.Language;
using Concave.Language.Model;

namespace Concave.Generator.Emit;

/// <summary>Writes the members that every model has, whichever front end declared it.</summary>
internal sealed class MemberWriter(CheckedModel source, ModelNames names, CodeWriter code)
{
    private const string SolveParameters = """
        /// <param name="options">The gap, the time limit and the engine.</param>
        /// <param name="progress">Told whenever the plan or the bound improves.</param>
        /// <param name="cancellationToken">Ends the search early, with the best plan and bound so far.</param>
        /// <exception cref="global::Concave.ModelException">The data breaks a declaration.</exception>
        """;

    private const string EpsilonParameter = """/// <param name="epsilon">The largest relative error of any function's pieces.</param>""";
    private const string MipParameter = """/// <param name="options">The formulation, and how the tangents are placed.</param>""";

    /// <param name="checks">Statements that check a C# model's data against its range attributes.</param>
    /// <param name="methods">The method that lists a C# model's own costs and constraints.</param>
    public void Write(IEnumerable<HostCode> checks, string? methods = null)
    {
        var tables = new PieceTableWriter(source, names);
        var parameters = $"{names.Library("SolveOptions")}? options = null, {names.Library("IProgress")}<{names.Library("SolveProgress")}>? progress = null, "
            + $"{names.Library("CancellationToken")} cancellationToken = default";
        var task = names.Library("Task");
        code.Member(
            "Finds a plan, with its true objective and a proven bound.",
            $"{SolveParameters}\npublic {names.Plan} Solve({parameters}) =>\n    new(DeclareProblem().Solve(options, progress, cancellationToken));");
        code.Member(
            "Solves on another thread. A cancelled task still completes, with the best plan so far.",
            $"{SolveParameters}\npublic {task}<{names.Plan}> SolveAsync({parameters}) =>\n    {task}.Run(() => Solve(options, progress, cancellationToken), {names.Library("CancellationToken")}.None);");
        code.Member(
            "The fewest tangents that stand in for each cost and gain.",
            $"{EpsilonParameter}\npublic {names.Approximation} Approximate(double epsilon = 0.01) => new(DeclareProblem().Approximate(epsilon{(tables.IsEmpty ? "" : ", PieceTables")}));");
        code.Member(
            "The fixed-charge MIP on those tangents, to extend, export or solve. Dispose of it afterwards.",
            $"{EpsilonParameter}\n{MipParameter}\npublic {names.Mip} BuildMip(double epsilon = 0.01, {names.Library("MipOptions")}? options = null) => new(DeclareProblem().BuildMip(epsilon, options));");

        new ProblemWriter(source, names, code, methods).Write(checks);
        tables.Write(code);

        var model = source.Model;
        Result(names.Plan, "Solution", "An answer, with the value of each variable, cost and gain.", "Value", "double", model.Variables.Concat<Declaration>(model.Objectives));
        Result(names.Approximation, "ModelApproximation", "The pieces of each cost and gain.", "Pieces", names.Library("CostApproximation"), model.Objectives);
        Result(names.Mip, "FixedChargeMip", "The fixed-charge MIP, with a handle on each variable.", "Handle", "global::Google.OrTools.LinearSolver.Variable", model.Variables);
    }

    private void Result(string name, string baseType, string summary, string reader, string valueType, IEnumerable<Declaration> declarations)
    {
        code.Member(summary, $"public sealed class {name} : {names.Library(baseType)}");
        code.Open();
        code.Line($"internal {name}({names.Library(baseType)} result) : base(result) {{ }}");
        foreach (var declaration in declarations)
        {
            var keys = declaration.Index.Locals.Select(names.Type).ToList();
            var read = $"{names.Library("Results")}.{reader}{(keys.Count == 0 ? "" : $"<{ExpressionWriter.Tuple(keys)}>")}(this, {CSharp.Literal(declaration.Name)})";
            Property($"The {declaration.Kind} <c>{CSharp.Xml(declaration.Name)}</c>.", names.Member(declaration), keys, valueType, read);
            if (declaration is Flow flow && name == names.Plan)
            {
                var (edge, demands) = (ExpressionWriter.Tuple(keys), flow.Demands.Locals.Select(names.Type).ToList());
                Property(
                    $"The paths of each demand of <c>{CSharp.Xml(flow.Name)}</c>.",
                    names.Routes[flow],
                    demands,
                    $"{names.Library("IReadOnlyList")}<{names.Library("Route")}<{edge}>>",
                    $"{names.Library("Results")}.Routes<{edge}{(demands.Count == 0 ? "" : $", {ExpressionWriter.Tuple(demands)}")}>(this, {CSharp.Literal(flow.Name)})");
            }
        }

        code.Close();
    }

    private void Property(string summary, string name, List<string> keys, string valueType, string read)
    {
        var (type, value) = keys.Count switch
        {
            0 => (valueType, read),
            2 or 3 => ($"{names.Library("Indexed")}<{string.Join(", ", keys)}, {valueType}>", $"new({read})"),
            _ => ($"{names.Library("Indexed")}<{ExpressionWriter.Tuple(keys)}, {valueType}>", read),
        };
        code.Member(summary, $"public {type} {name} => {value};");
    }
}
