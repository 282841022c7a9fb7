using System.ComponentModel;
using Concave.Functions.Curves;
using Concave.Numerics;
using Concave.Problems;

namespace Concave.CompilerServices;

/// <summary>An expression in decision variables. For generated code.</summary>
/// <remarks>
/// It is <c>Constant + Factor * (variable or node)</c>, so that the common <c>rate * x</c> allocates nothing.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly partial struct Expr
{
    private const int LargestLoose = 32;

    internal Expr(double constant, double factor, int variable, ExprNode? node)
    {
        Constant = constant;
        Factor = factor;
        Variable = variable;
        Node = node;
    }

    internal double Constant { get; }

    internal double Factor { get; }

    internal int Variable { get; }

    internal ExprNode? Node { get; }

    internal bool IsConstant => Factor == 0;

    /// <summary>The number of addends, with sums inside sums written out.</summary>
    internal double Size => Node is SumNode sum ? sum.Size : 1;

    /// <summary>A constant.</summary>
    public static implicit operator Expr(double value) => new(value, 0, 0, null);

    /// <summary>A sum.</summary>
    public static Expr operator +(Expr a, Expr b) =>
        (a.IsConstant, b.IsConstant) switch
        {
            (_, true) => a.Plus(b.Constant),
            (true, _) => b.Plus(a.Constant),
            _ => Of(new SumNode([a, b])),
        };

    /// <summary>A difference.</summary>
    public static Expr operator -(Expr a, Expr b) => a + -b;

    /// <summary>The negative.</summary>
    public static Expr operator -(Expr a) => a.Times(-1);

    /// <summary>A product.</summary>
    public static Expr operator *(Expr a, Expr b)
    {
        if (a.IsConstant)
        {
            return b.Times(a.Constant);
        }

        return b.IsConstant ? a.Times(b.Constant) : Univariate.Combine(a, b, (x, y) => x * y, CurveProducts.Multiply);
    }

    /// <summary>A quotient.</summary>
    public static Expr operator /(Expr a, Expr b) =>
        b.IsConstant
            ? new(a.Constant / b.Constant, a.IsConstant ? 0 : a.Factor / b.Constant, a.Variable, a.Node)
            : Univariate.Combine(a, b, (x, y) => x / y, CurveProducts.Divide);

    /// <summary>The sum of an expression over some items.</summary>
    public static Expr Sum<T>(IEnumerable<T> items, Func<T, Expr> addend)
    {
        SizeLimit.Addends.Require(items.TryGetNonEnumeratedCount(out var count) ? count : 0);
        var addends = new List<Expr>(count);
        var size = 0.0;
        foreach (var item in items)
        {
            addends.Add(addend(item));
            SizeLimit.Addends.Require(size += addends[^1].Size);
        }

        return Total(addends);
    }

    /// <summary>
    /// The sum of many expressions. They come in an array, since a long span would be laid on the stack.
    /// </summary>
    public static Expr Sum(params Expr[] addends) => Total([.. addends]);

    /// <summary>
    /// The same value, multiplied out once it has grown large, so that one built from its own past stays small.
    /// </summary>
    public static Expr Compact(Expr x) => x.Size > LargestLoose ? new FlatExpr().Load(x).Compact() : x;

    /// <summary>A copy of a dictionary that can hold decisions.</summary>
    public static Dictionary<TKey, Expr> Entries<TKey, TNumber>(
        Dictionary<TKey, TNumber> entries,
        Func<TNumber, double> toDouble
    )
        where TKey : notnull =>
        entries.ToDictionary(entry => entry.Key, entry => (Expr)toDouble(entry.Value), entries.Comparer);

    /// <summary>A copy of a sorted dictionary that can hold decisions.</summary>
    public static SortedDictionary<TKey, Expr> Entries<TKey, TNumber>(
        SortedDictionary<TKey, TNumber> entries,
        Func<TNumber, double> toDouble
    )
        where TKey : notnull =>
        new(entries.ToDictionary(entry => entry.Key, entry => (Expr)toDouble(entry.Value)), entries.Comparer);

    internal static Expr Total(List<Expr> addends) => addends.Count == 0 ? 0 : Of(new SumNode(addends));

    internal static Expr Of(int variable) => new(0, 1, variable, null);

    internal static Expr Of(LinearForm form) => Of(new LinearNode(form));

    internal static Expr Of(ExprNode node) => new(0, 1, 0, node);

    private Expr Plus(double constant)
    {
        // A constant that a big M would swallow is kept apart from it, since the M may yet cancel.
        var sum = DoubleDouble.Sum(Constant, constant);
        return !IsConstant && Residue.Matters(sum.Tail, Math.MinMagnitude(Constant, constant))
            ? Of(new SumNode([this, constant]))
            : new(sum.Value, Factor, Variable, Node);
    }

    private Expr Times(double factor) => new(Constant * factor, IsConstant ? 0 : Factor * factor, Variable, Node);
}
