using Concave.CompilerServices;
using Concave.Language.Model;

namespace Concave.Cli.Interpreting;

/// <summary>Compiles expressions in decision variables to the same calls that generated code makes.</summary>
internal sealed class DecisionCompiler(World world)
{
    private readonly Dictionary<Declaration, Delegate> _elements = [];

    public void Define<T>(Declaration declaration, Func<int, T> valueAt) => _elements[declaration] = valueAt;

    public Func<Expr> Compile(Node node) =>
        node switch
        {
            { HasDecision: false } when world.Data.Compile(node) is var value => () => value(),
            Element element => CompileElement<Expr>(element),
            Addition sum
                when sum.Addends.Select(addend => (addend.Sign, Value: Compile(addend.Node))).ToList() is var addends =>
                () => Expr.Total(addends.ConvertAll(addend => addend.Sign > 0 ? addend.Value() : -addend.Value())),
            Product product when (Compile(product.Left), Compile(product.Right)) is var (a, b) => product.Divides
                ? () => a() / b()
                : () => a() * b(),
            Aggregate sum when world.Loops.Collect(sum.Index, Compile(sum.Body)) is var addends => () =>
                Expr.Total(addends()),
            Conditional choice => CompileChoice(choice, Compile),
            _ => CompileCall((Call)node),
        };

    public Func<Relation> CompileRelation(Node node) =>
        node switch
        {
            { HasDecision: false } when world.Data.Compile(node) is var holds => () => Relation.Holds(holds() != 0),
            Element element => CompileElement<Relation>(element),
            Conditional choice => CompileChoice(choice, CompileRelation),
            Comparison comparison when (Compile(comparison.Left), Compile(comparison.Right)) is var (a, b) =>
                comparison.Operator switch
                {
                    "<=" => () => Relation.AtMost(a(), b()),
                    ">=" => () => Relation.AtLeast(a(), b()),
                    _ => () => Relation.Equal(a(), b()),
                },
            Junction { IsAnd: true } when node.Children.Select(CompileRelation).ToList() is var parts => () =>
                Relation.All(parts.Select(part => part())),
            _ when (
                    world.Data.CompileJunction([.. node.Children.SkipLast(1)], isAnd: false),
                    CompileRelation(node.Children[^1])
                )
                    is var (isExcused, otherwise) => () => isExcused() != 0 ? Relation.Holds(true) : otherwise(),
            _ => throw new ArgumentException($"{node.GetType().Name} is not a relation.", nameof(node)),
        };

    private Func<T> CompileElement<T>(Element element)
    {
        var valueAt = (Func<int, T>)_elements[element.Declaration];
        var place = world.Spaces[element.Declaration].Place(element);
        return () => valueAt(place());
    }

    private Func<T> CompileChoice<T>(Conditional choice, Func<Node, Func<T>> compile)
    {
        var test = world.Data.Compile(choice.Condition);
        var then = compile(choice.Then);
        var otherwise = compile(choice.Else);
        return () => test() != 0 ? then() : otherwise();
    }

    private Func<Expr> CompileCall(Call call)
    {
        var a = Compile(call.Children[0]);
        var b = call.Children is [_, not PriceList and var second] ? Compile(second) : null!;
        var list = call.Children is [_, PriceList entries] ? world.Data.CompileList(entries) : null!;
        return call.Function switch
        {
            Function.Sqrt => () => Expr.Sqrt(a()),
            Function.Log => () => Expr.Log(a()),
            Function.Exp => () => Expr.Exp(a()),
            Function.Abs => () => Expr.Abs(a()),
            Function.Min => () => Expr.Min(a(), b()),
            Function.Max => () => Expr.Max(a(), b()),
            Function.Pow => () => Expr.Pow(a(), b().Constant),
            Function.Setup => () => Expr.Setup(a().Constant, b()),
            Function.Tiers => () => Expr.Tiers(a(), list()),
            Function.AllUnits => () => Expr.AllUnits(a(), list()),
            _ => () => Expr.Points(a(), list()),
        };
    }
}
