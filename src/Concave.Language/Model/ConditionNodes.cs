using Concave.Language.Text;

namespace Concave.Language.Model;

/// <summary>A comparison. The operator is spelt as in C#.</summary>
internal sealed class Comparison(SourceSpan span, Node left, string op, Node right)
    : Node(span, DataType.Bool, left, right)
{
    public Node Left { get; } = left;

    public string Operator { get; } = op;

    public Node Right { get; } = right;

    public Equality Equality { get; init; }

    /// <summary>Linear relations that say the same, where the comparison itself is not one.</summary>
    public Node? Linear { get; init; }
}

/// <summary><c>and</c> or <c>or</c> over the children, which stops as soon as the answer is known.</summary>
internal sealed class Junction(SourceSpan span, bool isAnd, IReadOnlyList<Node> operands)
    : Node(span, DataType.Bool, operands)
{
    public bool IsAnd { get; } = isAnd;
}

internal sealed class Negation(SourceSpan span, Node operand) : Node(span, DataType.Bool, operand)
{
    public Node Operand { get; } = operand;
}

internal sealed class Conditional(SourceSpan span, Node condition, Node then, Node otherwise)
    : Node(span, then.Type, condition, then, otherwise)
{
    public Node Condition { get; } = condition;

    public Node Then { get; } = then;

    public Node Else { get; } = otherwise;
}
