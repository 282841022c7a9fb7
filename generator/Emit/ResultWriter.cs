using Concave.Language.Model;

namespace Concave.Generator.Emit;

/// <summary>Writes the classes of the plan, approximation and MIP, with a property for each declaration.</summary>
/// <param name="model">The model.</param>
/// <param name="names">Its C# names.</param>
/// <param name="code">Where to write.</param>
/// <param name="keyTypes">Null for a model file, whose rows are public and are shown without reflection.</param>
internal sealed class ResultWriter(BoundModel model, ModelNames names, CodeWriter code, KeyTypes? keyTypes)
{
    private readonly List<string> _reflected = [.. keyTypes?.Reflected ?? []];

    private string Results => names.Library("Results");

    private string HiddenKeys => names.Library("HiddenKeys");

    public void Write()
    {
        // System.Text.Json does not look for a converter on a base class.
        var converter = names.Library("SolutionJsonConverter");
        var attribute = $"[{names.Library("JsonConverter")}Attribute(typeof({converter}))]\n";
        Open(names.Plan, "Solution", "An answer, with the value of each variable, cost and gain.", attribute);
        foreach (var declaration in model.Variables.Concat<Declaration>(model.Objectives))
        {
            WriteValues(declaration, "Value", "double");
            if (declaration is Flow flow)
            {
                WriteRoutes(flow);
            }
        }

        code.Close();

        Open(names.Approximation, "ModelApproximation", "The pieces of each cost and gain.");
        foreach (var objective in model.Objectives)
        {
            WriteValues(objective, "Pieces", names.Library("CostApproximation"));
        }

        code.Close();

        Open(names.Mip, "FixedChargeMip", "The fixed-charge MIP, with a handle on each variable.");
        foreach (var variable in model.Variables)
        {
            WriteValues(variable, "Handle", names.Library("Variable"));
        }

        code.Close();
    }

    private void Open(string name, string baseType, string summary, string attributes = "")
    {
        code.Member(summary, $"{attributes}public sealed class {name} : {names.Library(baseType)}");
        code.Open();
        var properties = $"{names.Library("DynamicallyAccessedMemberTypes")}.PublicProperties";
        foreach (var type in _reflected)
        {
            code.Line($"[{names.Library("DynamicDependency")}Attribute({properties}, typeof({type}))]");
        }

        code.Line($"internal {name}({names.Library(baseType)} result) : base(result) {{ }}");
    }

    private void WriteValues(Declaration declaration, string reader, string valueType)
    {
        var index = declaration.Index;
        var typeArguments = index.IsScalar ? "" : $"<{KeyOf(index)}>";
        var read = $"{Results}.{reader}{typeArguments}(this, {CSharp.Literal(declaration.Name)})";
        var summary = $"The {declaration.Kind} <c>{CSharp.Xml(declaration.Name)}</c>.";
        var (type, value) = Keyed(index, valueType, read);
        code.Member(summary, $"{Access(index.Locals)} {type} {names.Member(declaration)} => {value};");
    }

    private void WriteRoutes(Flow flow)
    {
        var edge = KeyOf(flow.Index);
        var typeArguments = flow.Demands.IsScalar ? edge : $"{edge}, {KeyOf(flow.Demands)}";
        var read = $"{Results}.Routes<{typeArguments}>(this, {CSharp.Literal(flow.Name)})";
        if (flow.Index.Locals.Any(IsHidden))
        {
            edge = "object";
            read = $"{HiddenKeys}.HideEdges({read})";
        }

        var routes = $"{names.Library("IReadOnlyList")}<{names.Library("Route")}<{edge}>>";
        var summary = $"The paths of each demand of <c>{CSharp.Xml(flow.Name)}</c>.";
        var access = Access(flow.Index.Locals.Concat(flow.Demands.Locals));
        var (type, value) = Keyed(flow.Demands, routes, read);
        code.Member(summary, $"{access} {type} {names.Routes[flow]} => {value};");
    }

    // The type and the value of a property that holds something for each item of an index.
    private (string Type, string Value) Keyed(IndexSet index, string valueType, string read)
    {
        var keys = index.Locals.Select(local => IsHidden(local) ? "object" : names.Type(local)).ToList();
        var key = ExpressionWriter.Tuple(keys);
        if (index.Locals.Any(IsHidden))
        {
            read = $"{HiddenKeys}.Hide<{KeyOf(index)}, {key}, {valueType}>({read}, key => key)";
        }

        var indexed = names.Library("Indexed");
        return keys.Count switch
        {
            0 => (valueType, read),
            2 or 3 => ($"{indexed}<{string.Join(", ", keys)}, {valueType}>", $"new({read})"),
            _ => ($"{indexed}<{key}, {valueType}>", read),
        };
    }

    private string KeyOf(IndexSet index) => ExpressionWriter.Tuple(index.Locals.Select(names.Type));

    private string Access(IEnumerable<Local> keys) =>
        keys.Any(key => keyTypes?.ExposureOf(key.Type) == Exposure.Internal) ? "internal" : "public";

    private bool IsHidden(Local key) => keyTypes?.ExposureOf(key.Type) == Exposure.Hidden;
}
