using Concave.Language.Model;
using Concave.Language.Text;

namespace Concave.Generator.Reading;

/// <summary>
/// Makes comparisons, and finds the linear form of those that have one only in another guise: a strict comparison of
/// whole numbers, and a limit on a greatest, least or absolute value.
/// </summary>
internal static class LinearForms
{
    private static readonly string[] WholeTypes = ["sbyte", "byte", "short", "ushort", "int", "uint", "long", "ulong"];

    public static Comparison Compare(SourceSpan span, Node left, string op, Node right)
    {
        var linear = op switch
        {
            "<=" => AtMost(span, left, right),
            ">=" => AtMost(span, right, left),
            "<" => Below(span, left, right),
            ">" => Below(span, right, left),
            _ => null,
        };
        return new(span, left, op, right) { Linear = linear };
    }

    /// <summary>
    /// Whether a node is a greatest, least or absolute value of decisions, which a comparison may take apart.
    /// </summary>
    public static bool IsExtreme(Node node) =>
        node
            is { HasDecision: true, Code: null }
                and (
                    Call { Function: Function.Min or Function.Max or Function.Abs }
                    or Aggregate { Fold: Fold.Min or Fold.Max }
                );

    private static bool IsWhole(Node node) =>
        node switch
        {
            Literal { Value: double number } => Math.Floor(number) == number,
            Opaque opaque => opaque.IsWhole,
            Element { Declaration: Variable variable } => variable.IsInteger,
            HostData { Code.Parts: ["(double)", Node inner] } => IsWhole(inner),
            { HasDecision: false, Type: HostType type } => WholeTypes.Contains(type.Name),
            Addition or Product { Divides: false } or Call { Function: Function.Min or Function.Max or Function.Abs } =>
                node.Children.All(IsWhole),
            Aggregate aggregate => IsWhole(aggregate.Body),
            Conditional choice => IsWhole(choice.Then) && IsWhole(choice.Else),
            _ => false,
        };

    /// <summary>
    /// Below a whole number is one less at most, and below any other is the whole number under it at most.
    /// </summary>
    private static Comparison? Below(SourceSpan span, Node left, Node right)
    {
        var one = new Literal(span, 1.0);
        return (IsWhole(left), IsWhole(right)) switch
        {
            (true, true) => Compare(span, left, "<=", new Addition(span, [(1, right), (-1, one)])),
            (true, false) when !right.HasDecision => Compare(
                span,
                left,
                "<=",
                new Addition(span, [(1, Rounded("Ceiling", right)), (-1, one)])
            ),
            (false, true) when !left.HasDecision => Compare(
                span,
                right,
                ">=",
                new Addition(span, [(1, Rounded("Floor", left)), (1, one)])
            ),
            _ => null,
        };

        HostData Rounded(string method, Node value) =>
            Host.Data(span, DataType.Number, new HostCode.Library("Math"), $".{method}(", Host.Arg(value), ")");
    }

    /// <summary>
    /// The greatest of some values is at most a limit if each is. Null if there is no such value to take apart.
    /// </summary>
    private static Node? AtMost(SourceSpan span, Node left, Node right)
    {
        List<(int Sign, Node Node)> addends = [.. Addends(left, 1), .. Addends(right, -1)];
        var at = addends.FindIndex(addend => Parts(addend.Node, addend.Sign) is not null);
        if (at < 0)
        {
            return null;
        }

        var (sign, extreme) = addends[at];
        return Parts(extreme, sign)!
            (part =>
                Compare(
                    span,
                    new Addition(span, [.. addends.Select((addend, k) => k == at ? (sign, part) : addend)]),
                    "<=",
                    new Literal(span, 0.0)
                )
            );
    }

    /// <summary>
    /// For a value that counts as the greatest of some parts, a way to require something of each part.
    /// </summary>
    private static Func<Func<Node, Node>, Node>? Parts(Node node, int sign) =>
        node switch
        {
            { HasDecision: false } or { Code: not null } => null,
            Call { Function: Function.Abs } call when sign > 0 => each =>
                All(each(call.Operand), each(new Addition(node.Span, [(-1, call.Operand)]))),
            Call call when call.Function == (sign > 0 ? Function.Max : Function.Min) => each =>
                All(each(call.Children[0]), each(call.Children[1])),
            Aggregate aggregate when aggregate.Fold == (sign > 0 ? Fold.Max : Fold.Min) => each => new Aggregate(
                node.Span,
                Fold.All,
                aggregate.Index,
                each(aggregate.Body)
            ),
            Product { IsScaling: true, Factor: Literal { Value: double factor and not 0 } } product
                when Parts(product.Scaled, sign * Math.Sign(factor)) is { } parts => each =>
                parts(part => each(new Product(node.Span, part, product.Factor, product.Divides))),
            _ => null,
        };

    private static Junction All(Node a, Node b) => new(a.Span, isAnd: true, [a, b]);

    private static IEnumerable<(int Sign, Node Node)> Addends(Node node, int sign) =>
        node is Addition { Code: null, HasDecision: true } sum
            ? sum.Addends.SelectMany(addend => Addends(addend.Node, sign * addend.Sign))
            : [(sign, node)];
}
