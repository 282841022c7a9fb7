using System.Globalization;

namespace Concave.Data.Sources;

/// <summary>Reads and writes references such as <c>B7</c> and <c>B7:C9</c>.</summary>
internal static class CellReference
{
    public const int MostColumns = 16_384;

    private const int Letters = 26;

    /// <summary>The cells of <c>B7</c> or <c>B7:C9</c>, of whole columns as in <c>B:C</c>, or of whole rows.</summary>
    public static CellRange Parse(ReadOnlySpan<char> reference)
    {
        var colon = reference.IndexOf(':');
        if (colon < 0)
        {
            return ParseEnd(reference);
        }

        var first = ParseEnd(reference[..colon]);
        var last = ParseEnd(reference[(colon + 1)..]);
        return new(
            Math.Min(first.Top, last.Top),
            Math.Min(first.Left, last.Left),
            Math.Max(first.Bottom, last.Bottom),
            Math.Max(first.Right, last.Right)
        );
    }

    public static string Show(int row, int column)
    {
        var letters = "";
        for (var rest = column + 1; rest > 0; rest = (rest - 1) / Letters)
        {
            letters = (char)('A' + ((rest - 1) % Letters)) + letters;
        }

        return letters + row.ToString(CultureInfo.InvariantCulture);
    }

    private static CellRange ParseEnd(ReadOnlySpan<char> reference)
    {
        var column = 0;
        var digits = reference.TrimStart('$');
        while (digits is [var letter, ..] && char.IsAsciiLetter(letter) && column <= MostColumns)
        {
            column = (Letters * column) + char.ToUpperInvariant(letter) - 'A' + 1;
            digits = digits[1..].TrimStart('$');
        }

        var hasRow = int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var row) && row > 0;
        return column switch
        {
            0 when hasRow => new(row, 0, row, MostColumns - 1),
            > 0 and <= MostColumns when hasRow => CellRange.Single(row, column - 1),
            > 0 and <= MostColumns when digits.IsEmpty => new(1, column - 1, int.MaxValue, column - 1),
            _ => throw new InvalidDataException($"{DataErrors.Quote(reference)} is not the name of a cell."),
        };
    }
}
