using System.Globalization;
using Concave.Functions;

namespace Concave.Problems;

/// <summary>The consecutive variables, rows or ledger entries of one declaration.</summary>
/// <param name="Name">The declared name.</param>
/// <param name="Start">The number of the first element.</param>
/// <param name="Count">How many elements there are.</param>
/// <param name="Key">An element's flattened key (strings, doubles and bools) by its place in the block.</param>
internal sealed record Block(string Name, int Start, int Count, Func<int, IReadOnlyList<object>> Key)
{
    /// <summary>The typed index set behind the block, where generated code declared it.</summary>
    public object? Index { get; set; }

    /// <summary>For a constraint, the place of the element that each row belongs to. They ascend.</summary>
    public IReadOnlyList<int> RowPlaces { get; set; } = [];

    /// <summary>For example <c>ship[S1, C4]</c>.</summary>
    public static string Label(string name, IReadOnlyList<object> key) =>
        key.Count == 0 ? name : $"{name}[{string.Join(", ", key.Select(Show))}]";

    public static string Show(object part) =>
        part switch
        {
            double number => Numbers.Exact(number),
            bool truth => truth ? "true" : "false",
            _ => Convert.ToString(part, CultureInfo.InvariantCulture) ?? "",
        };

    public bool Holds(int number) => number >= Start && number < Start + Count;

    public string Label(int place) => Label(Name, Key(place));
}
