using Concave.Language.Model;
using Concave.Language.Text;
using Microsoft.CodeAnalysis;

namespace Concave.Generator.Reading;

/// <summary>
/// A variable of the generated code, which stands for a local or parameter of code that is written out step by step.
/// </summary>
/// <param name="symbol">The user's variable.</param>
/// <param name="name">Its name in the generated code.</param>
/// <param name="holdsDecisions">Whether its numbers are expressions there, and its bools relations.</param>
internal sealed class Slot(ISymbol symbol, HostCode.Name name, bool holdsDecisions)
{
    private static readonly string[] Lists = ["List", "IList", "ICollection", "IReadOnlyList", "IReadOnlyCollection"];
    private static readonly string[] Dictionaries =
    [
        "Dictionary",
        "SortedDictionary",
        "IDictionary",
        "IReadOnlyDictionary",
    ];

    public ISymbol Symbol => symbol;

    public ITypeSymbol Type => symbol.ValueType()!;

    public HostCode.Name Name => name;

    public bool HoldsDecisions => holdsDecisions;

    /// <summary>All that was added to it, or to its items; null once it has been changed in any other way.</summary>
    public List<(int Sign, Node Node)>? Addends { get; set; } = [];

    public static bool IsDictionary(ITypeSymbol? type) => IsGeneric(type, Dictionaries);

    /// <summary>The numbers in an array, list or dictionary; null for any other type.</summary>
    public static ITypeSymbol? NumbersIn(ITypeSymbol? type)
    {
        var item = type switch
        {
            IArrayTypeSymbol array => array.ElementType,
            INamedTypeSymbol named when IsGeneric(type, Lists) || IsDictionary(type) => named.TypeArguments[^1],
            _ => null,
        };
        return item.IsNumber() ? item : null;
    }

    /// <summary>A type with expressions for its numbers, as code; null if it cannot hold decisions.</summary>
    public static object[]? Lifted(ITypeSymbol? type) =>
        type switch
        {
            _ when type.IsNumber() => [Host.Expr],
            _ when type.IsBool() => [Host.Relation],
            _ when NumbersIn(type) is null => null,
            IArrayTypeSymbol array => [Host.Expr, $"[{new string(',', array.Rank - 1)}]"],
            INamedTypeSymbol { TypeArguments: [var key, _] } =>
            [
                $"global::System.Collections.Generic.{type.Name}<{key.FullName()}, ",
                Host.Expr,
                ">",
            ],
            _ => [$"global::System.Collections.Generic.{type!.Name}<", Host.Expr, ">"],
        };

    /// <summary>A number or a relation that generated code holds.</summary>
    public static Opaque Held(SourceSpan span, ITypeSymbol? type, params object[] code) =>
        new(span, type.IsBool() ? DataType.Bool : DataType.Number, Pinned(code)) { IsWhole = type.IsInteger() };

    public static HostCode Pinned(params object[] code) => new(code) { IsPinned = true };

    /// <summary>What reading it gives while it may still change.</summary>
    /// <param name="span">Where it is declared.</param>
    /// <param name="range">For data, something whose range holds its values.</param>
    public Value Current(SourceSpan span, Node? range = null)
    {
        if (!holdsDecisions)
        {
            return new(new HostData(span, Host.TypeOf(Type), Pinned(name)) { Meaning = range }) { Slot = this };
        }

        if (NumbersIn(Type) is null)
        {
            return new(Held(span, Type, name)) { Slot = this };
        }

        var members = Routine.DataMembers.ToDictionary(
            member => member,
            member => new Value(new HostData(span, TypeOfMember(member), Pinned(name, "." + member)))
        );
        return new(null) { Slot = this, Members = members };
    }

    /// <summary>
    /// Its total after its last change. The curvature of what was added is known, but not how often each was.
    /// </summary>
    public Node Total(SourceSpan span, HostCode code)
    {
        var added = (Addends ?? [])
            .Where(addend => addend.Node.HasDecision)
            .Select(addend =>
                (addend.Sign, (Node)new Aggregate(addend.Node.Span, Fold.Sum, IndexSet.Empty, addend.Node))
            );
        var rest = new Opaque(span, DataType.Number, code) { IsWhole = (NumbersIn(Type) ?? Type).IsInteger() };
        return added.Any() ? new Addition(span, [.. added, (1, rest)]) { Code = code } : rest;
    }

    private static HostType TypeOfMember(string member) => new(member is "Count" or "Length" ? "int" : member);

    private static bool IsGeneric(ITypeSymbol? type, string[] names) =>
        type is INamedTypeSymbol { IsGenericType: true }
        && names.Contains(type.Name)
        && type.ContainingNamespace.ToDisplayString() == "System.Collections.Generic";
}
