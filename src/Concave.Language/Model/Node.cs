using Concave.Language.Text;

namespace Concave.Language.Model;

/// <summary>A bound expression. Nodes compare by identity.</summary>
internal abstract class Node
{
    protected Node(SourceSpan span, DataType type, params IReadOnlyList<Node> children)
    {
        Span = span;
        Type = type;
        Children = children;
        foreach (var child in children)
        {
            BuildOn(child);
            Size += child.Size;
        }
    }

    /// <summary>A node with loops. Each runs inside the one before, and so is a level of its own.</summary>
    protected Node(SourceSpan span, DataType type, IndexSet index, IEnumerable<Node> bodies)
        : this(span, type, [.. index.Expressions, .. bodies]) => Height += Math.Max(0, index.Loops.Count - 1);

    public SourceSpan Span { get; }

    public DataType Type { get; }

    public IReadOnlyList<Node> Children { get; }

    /// <summary>Whether a decision variable is involved. Anything else is data.</summary>
    public bool HasDecision { get; protected set; }

    /// <summary>Whether an error has been reported within.</summary>
    public bool HasError { get; protected set; }

    /// <summary>How to write the node, where the C# that it came from says more than its meaning does.</summary>
    public HostCode? Code { get; init; }

    /// <summary>The number of nodes below, counting shared ones each time.</summary>
    public double Size { get; private set; } = 1;

    public int Height { get; private set; } = 1;

    /// <summary>This node and all below it, without entering named expressions.</summary>
    public IEnumerable<Node> Walk()
    {
        var pending = new Stack<Node>([this]);
        while (pending.Count > 0)
        {
            var node = pending.Pop();
            yield return node;
            for (var k = node.Children.Count - 1; k >= 0; k--)
            {
                pending.Push(node.Children[k]);
            }
        }
    }

    protected void BuildOn(Node other)
    {
        HasDecision |= other.HasDecision;
        HasError |= other.HasError;
        Height = Math.Max(Height, other.Height + 1);
    }
}

internal sealed class ErrorNode : Node
{
    public ErrorNode(SourceSpan span)
        : base(span, DataType.Error) => HasError = true;
}
