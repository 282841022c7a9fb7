using Concave.Generator.Reading;
using Concave.Language.Model;
using Microsoft.CodeAnalysis;

namespace Concave.Generator.Emit;

/// <summary>The user's types that a C# model's declarations range over, which the bound model knows by name.</summary>
internal sealed class KeyTypes
{
    private readonly Sources _sources;
    private readonly Dictionary<string, ITypeSymbol> _byName = [];

    public KeyTypes(AnnotatedModel model)
    {
        _sources = model.Sources;
        var declarations = model.Checked.Model.Declarations;
        var flows = declarations.OfType<Flow>().ToList();
        var wanted = declarations
            .Select(declaration => declaration.Index)
            .Concat(flows.Select(flow => flow.Demands))
            .SelectMany(index => index.Locals, (_, local) => local.Type)
            .Concat(flows.Select(flow => flow.Tail.Type))
            .OfType<HostType>()
            .Select(type => type.Name);
        var names = new HashSet<string>(wanted);
        foreach (var type in Candidates(model, hasFlows: flows.Count > 0))
        {
            if (names.Contains(type.FullName()))
            {
                _byName[type.FullName()] = type;
            }
        }
    }

    /// <summary>The types whose properties the library reads by reflection, to show a key.</summary>
    public IEnumerable<string> Reflected => new ReflectedTypes(_sources).Behind(_byName.Values);

    public Exposure ExposureOf(DataType type) =>
        type is HostType host && _byName.TryGetValue(host.Name, out var symbol)
            ? Exposures.Of(symbol, _sources.Model)
            : Exposure.Public;

    private static IEnumerable<ITypeSymbol> Candidates(AnnotatedModel model, bool hasFlows)
    {
        var parameters = model.Members.Values.SelectMany(Symbols.Parameters).Select(each => each.Type).ToList();
        if (!hasFlows)
        {
            return parameters;
        }

        // A flow's demands are the items of a member of the model. Its nodes are a member of the model or of an edge.
        var members = parameters
            .Prepend(model.Sources.Model)
            .SelectMany(Symbols.WrittenMembers)
            .Concat(model.Sources.Model.PrimaryParameters())
            .Select(Symbols.ValueType)
            .OfType<ITypeSymbol>()
            .ToList();
        return parameters.Concat(members).Concat(members.Select(Symbols.ItemType).OfType<ITypeSymbol>());
    }
}
