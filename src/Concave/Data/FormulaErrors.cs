using System.Collections.Frozen;

namespace Concave.Data;

/// <summary>The texts that a spreadsheet shows, and exports, in place of a formula's value.</summary>
internal static class FormulaErrors
{
    // A list rather than a pattern, as a name may well start with #.
    private static readonly FrozenSet<string> Known =
    [
        "#N/A",
        "#REF!",
        "#VALUE!",
        "#DIV/0!",
        "#NAME?",
        "#NUM!",
        "#NULL!",
        "#SPILL!",
        "#CALC!",
        "#FIELD!",
        "#BLOCKED!",
        "#CONNECT!",
        "#BUSY!",
        "#UNKNOWN!",
        "#PYTHON!",
        "#GETTING_DATA",
        "#EXTERNAL!",
        "#TIMEOUT!",
        "#ERROR!",
    ];

    public static bool Contains(ReadOnlySpan<char> text) => text is ['#', ..] && Known.Contains(text.ToString());

    public static string Describe(ReadOnlySpan<char> text) => $"{DataErrors.Quote(text)} is a formula's error";
}
