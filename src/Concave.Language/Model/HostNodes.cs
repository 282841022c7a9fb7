using Concave.Language.Text;

namespace Concave.Language.Model;

/// <summary>Data that is C#, and is evaluated as written.</summary>
internal sealed class HostData : Node
{
    /// <param name="span">Where it was written.</param>
    /// <param name="type">A number only where its C# type is double.</param>
    /// <param name="code">The code.</param>
    /// <param name="value">What the code is a name for, if that is all it is.</param>
    public HostData(SourceSpan span, DataType type, HostCode code, Node? value = null)
        : base(span, type, value is null ? [.. code.Nodes] : [value])
    {
        Code = code;
        Meaning = value;
        IsName = value is not null;
    }

    /// <summary>The same value in the language's own terms, as far as that is known. Only its range is used.</summary>
    public Node? Meaning { get; init; }

    public bool IsName { get; }
}

/// <summary>
/// A number or relation with decisions that C# has stored while running. The analysis knows only which decisions may be
/// in it, takes it as linear, and leaves the rest to the solver.
/// </summary>
internal sealed class Opaque : Node
{
    public Opaque(SourceSpan span, DataType type, HostCode code)
        : base(span, type, [.. code.Nodes])
    {
        Code = code;
        HasDecision = true;
    }

    public bool IsWhole { get; init; }
}

/// <summary>C# with holes. A part is a string, a <see cref="Node"/>, or one of the records below.</summary>
internal sealed record HostCode(IReadOnlyList<object> Parts, Tightness Tightness = Tightness.Primary)
{
    /// <summary>Whether it uses a local variable that is declared elsewhere, and so cannot be moved.</summary>
    public bool IsPinned { get; init; }

    public IEnumerable<Node> Nodes => Parts.Select(part => part as Node ?? (part as Argument)?.Value).OfType<Node>();

    /// <summary>A node in a place that needs no brackets.</summary>
    public sealed record Argument(Node Value);

    /// <summary>A local name, which the writer keeps clear of its own.</summary>
    public sealed record Name(string Text);

    /// <summary>A type of the Concave library.</summary>
    public sealed record Library(string Type);
}

/// <summary>How tightly a piece of C# binds.</summary>
internal enum Tightness
{
    Loose,
    Unary,
    Primary,
}

/// <summary>A C# type, by its full name.</summary>
internal sealed record HostType(string Name) : DataType(Name);

/// <summary>Any C# sequence.</summary>
internal sealed record HostSource(Node Items, DataType Item) : Source(Item)
{
    public override IEnumerable<Node> Expressions => [Items];

    /// <summary>Whether an expression means the same anywhere in the model, given <paramref name="item"/>.</summary>
    public static bool IsMovable(Node node, Local? item = null) =>
        node.Walk()
            .All(inner => inner.Code is not { IsPinned: true } && (inner is not LocalRead read || read.Local == item));
}

/// <summary>
/// What <c>==</c> means for the values that a comparison is between, which decides how a filter on it is looked up.
/// </summary>
internal enum Equality
{
    /// <summary>The same as <c>Equals</c>.</summary>
    Value,

    /// <summary>The same as <c>Equals</c>, except that NaN equals nothing.</summary>
    Floating,

    Reference,

    /// <summary>An operator of the user's, which no hash code need agree with.</summary>
    Operator,

    /// <summary>Something that cannot be looked up.</summary>
    Other,
}
