using Concave.Language.Model;
using Concave.Language.Text;

namespace Concave.Generator.Reading;

/// <summary>The statements of a lambda that is being written, and what the analysis may know of its value.</summary>
/// <param name="routine">The body that they come from.</param>
/// <param name="plainness">Which of its statements are formulas.</param>
/// <param name="required">A name for the list of relations that must hold, whatever is returned.</param>
internal sealed class Steps(Routine routine, Plainness plainness, HostCode.Name required)
{
    private readonly List<object> _parts = [];
    private readonly List<Node> _returned = [];
    private readonly List<Node> _relations = [];
    private int _depth = 1;

    public Routine Routine => routine;

    public Plainness Plainness => plainness;

    /// <summary>Whether it returns an expression or a relation, in place of a number or a bool.</summary>
    public bool HasDecisions { get; } =
        (routine.Type.IsNumber() || routine.Type.IsBool()) && routine.Touches(routine.Body);

    private bool IsRelation => HasDecisions && routine.Type.IsBool();

    /// <summary>A condition as a relation, even where it is data.</summary>
    public static object[] AsRelation(Node condition) =>
        condition.HasDecision ? [Host.Arg(condition)] : [Host.Relation, ".Holds(", Host.Arg(condition), ")"];

    public void Line(params object[] code) => _parts.AddRange(["\n" + new string(' ', 4 * _depth), .. code]);

    public void Block(Action write)
    {
        Line("{");
        _depth++;
        write();
        _depth--;
        Line("}");
    }

    /// <summary>Notes a relation that is stored, so that it is checked.</summary>
    public void Note(Node relation) => _relations.Add(relation);

    /// <summary>Adds a relation that must hold for the body to return true.</summary>
    public void Require(Node relation)
    {
        Note(relation);
        Line([required, ".Add(", .. AsRelation(relation), ");"]);
    }

    public void Return(Node? value)
    {
        if (value is null)
        {
            Line("return 0;");
            return;
        }

        value = HasDecisions && !IsRelation ? Host.Number(value) : value;
        _returned.Add(value);
        Line(
            IsRelation
                ? ["return ", Host.Relation, ".All([.. ", required, ", ", .. AsRelation(value), "]);"]
                : ["return ", Host.Arg(value), ";"]
        );
    }

    public Node Finish(SourceSpan span)
    {
        object[] result = HasDecisions
            ? Slot.Lifted(routine.Type)!
            : [routine.IsVoid ? "int" : routine.Type!.FullName()];
        object[] start = IsRelation
            ? ["\n    var ", required, " = new global::System.Collections.Generic.List<", Host.Relation, ">();"]
            : [];
        var code = Slot.Pinned([
            Host.Indexes,
            ".Scoped<",
            .. result,
            ">(() =>\n{",
            .. start,
            .. _parts,
            routine.IsVoid ? "\n    return 0;\n})" : "\n})",
        ]);
        if (code.Nodes.Any(node => node.HasError))
        {
            return new ErrorNode(span);
        }

        if (!HasDecisions && !code.Nodes.Any(node => node.HasDecision))
        {
            return new HostData(span, routine.IsVoid ? new HostType("int") : Host.TypeOf(routine.Type), code);
        }

        // Whatever was stored may have reached the result in any way.
        var stored = new Opaque(
            span,
            IsRelation ? DataType.Bool : DataType.Number,
            new([.. code.Nodes.Except(_returned)])
        )
        {
            IsWhole = routine.Type.IsInteger(),
        };
        if (IsRelation)
        {
            return new Junction(span, isAnd: true, [.. _returned, .. _relations, stored]) { Code = code };
        }

        var any = _returned
            .DefaultIfEmpty(new Literal(span, 0.0))
            .Aggregate((a, b) => new Conditional(span, new Literal(span, true), a, b));
        return new Addition(span, [(1, any), (1, stored)]) { Code = code };
    }
}
