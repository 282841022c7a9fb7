using System.Runtime.CompilerServices;
using Concave.Functions;

namespace Concave.Language.Model;

/// <summary>
/// Text that is the same for two expressions when they are written alike, whatever their loops call their items.
/// </summary>
internal sealed class Fingerprint
{
    private static readonly ConditionalWeakTable<Local, object> Identities = new();
    private static int _lastIdentity;

    private readonly Dictionary<Local, string> _locals = [];
    private int _depth;

    public static string Of(Node node) => new Fingerprint().Take(node);

    /// <summary>
    /// A fingerprinter for a named expression's body, whose indexes stand for this element's subscripts.
    /// </summary>
    public Fingerprint Inside(Element element)
    {
        var inner = new Fingerprint { _depth = _depth };
        for (var k = 0; k < element.Children.Count; k++)
        {
            inner._locals[element.Declaration.Index.Locals[k]] = Take(element.Children[k]);
        }

        return inner;
    }

    public string Take(Node node) =>
        node switch
        {
            Literal literal => literal.Value is double number ? Numbers.Exact(number) : $"\"{literal.Value}\"",
            LocalRead read => _locals.TryGetValue(read.Local, out var name)
                ? name
                : $"#{Identities.GetValue(read.Local, _ => Interlocked.Increment(ref _lastIdentity))}",
            ParameterRead read => read.Parameter.Name,
            ColumnRead read => $"{Take(read.Row)}.{read.Column.Name}",
            HostData { IsName: true } or Addition { Addends: [(1, _)] } => Take(node.Children[0]),
            HostData or Opaque => $"({string.Concat(node.Code!.Parts.Select(Take))})",
            Addition sum =>
                $"({string.Concat(sum.Addends.Select(addend => (addend.Sign > 0 ? "+" : "-") + Take(addend.Node)))})",
            Aggregate aggregate => Looped(aggregate.Fold.ToString(), aggregate.Index, node),
            PriceList list => Looped("list", list.Index, node),
            _ => WithChildren(Label(node), node),
        };

    private static string Label(Node node) =>
        node switch
        {
            Element element => element.Declaration.Name,
            Product product => product.Divides ? "/" : "*",
            Call call => $":{call.Function}",
            Comparison comparison => comparison.Operator,
            Junction junction => junction.IsAnd ? "&" : "|",
            EndRow end => $"{end.Table.Name}:end:{end.IsLast}",
            NeighbourRow neighbour => $":neighbour:{neighbour.IsNext}",
            RowLookup lookup => lookup.Table.Name,
            _ => $":{node.GetType().Name}",
        };

    private string Take(object part) =>
        part switch
        {
            Node node => Take(node),
            HostCode.Argument argument => Take(argument.Value),
            HostCode.Name name => name.Text,
            _ => part.ToString(),
        };

    private string WithChildren(string label, Node node) => $"{label}({string.Join(",", node.Children.Select(Take))})";

    private string Looped(string label, IndexSet index, Node node)
    {
        foreach (var local in index.Locals)
        {
            _locals[local] = $"${_depth++}";
        }

        var text = WithChildren(
            $":{label}:{string.Join(",", index.Locals.Select(local => local.Type.Description))}",
            node
        );
        _depth -= index.Locals.Count;
        return text;
    }
}
