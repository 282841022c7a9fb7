using System.Globalization;

namespace Concave.Data.Workbooks;

/// <summary>A cell as a sheet's XML gives it.</summary>
/// <param name="Type">Its <c>t</c> attribute.</param>
/// <param name="Style">The number of its style.</param>
/// <param name="Value">Its saved value, if it has one.</param>
/// <param name="InlineText">The string that it holds itself, if any.</param>
/// <param name="HasFormula">Whether it has a formula.</param>
internal readonly record struct RawCell(string? Type, int Style, string? Value, string? InlineText, bool HasFormula);

/// <summary>Works out what cells hold, from the strings, styles and settings that a workbook's sheets share.</summary>
internal sealed class CellValues
{
    private readonly List<string> _strings = [];
    private readonly List<FormatKind> _formats = [];
    private readonly DateSystem _dates;
    private readonly bool _awaitsCalculation;

    public CellValues(Package package, WorkbookIndex index)
    {
        _dates = new(index.StartsIn1904);
        _awaitsCalculation = index.AwaitsCalculation;
        var strings = index.PartOf("sharedStrings");
        if (package.Has(strings))
        {
            using var xml = package.Open(strings);
            _strings.AddRange(xml.Children("si").Select(_ => CellText.Read(xml)));
        }

        var styles = index.PartOf("styles");
        if (package.Has(styles))
        {
            using var xml = package.Open(styles);
            _formats = CellFormats.Read(xml);
        }
    }

    public StoredCell Of(RawCell cell)
    {
        if (cell.HasFormula && IsUncalculated(cell))
        {
            return StoredCell.Uncalculated;
        }

        var value = cell.Value?.Trim() ?? "";
        var format = _formats.ElementAtOrDefault(cell.Style);
        return cell.Type switch
        {
            "e" => new(value.Length > 0 ? value : "#N/A", CellKind.Error),
            _ when cell.InlineText is not null => new(cell.InlineText),
            _ when value.Length == 0 => default,
            "s" => new(SharedString(value)),
            "str" or "inlineStr" => new(CellText.Decode(value)),
            "b" => new(XmlSteps.IsTrue(value) ? bool.TrueString : bool.FalseString),
            "d" => _dates.FromIso(value, format),
            _ => NumberText.Plain(value) is { } number ? _dates.FromNumber(number, format) : new(value),
        };
    }

    private bool IsUncalculated(RawCell cell) =>
        (cell.InlineText ?? cell.Value?.Trim()) switch
        {
            null => true,

            // Only a formula that gives text can give nothing.
            "" => _awaitsCalculation || cell.Type is not ("str" or "inlineStr"),

            // Programs that cannot calculate save 0 in place of the result. Any other value was put there on purpose.
            var value => _awaitsCalculation && cell.Type is not ("s" or "b") && NumberText.Plain(value) == 0,
        };

    private string SharedString(string number) =>
        int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out var place) && place < _strings.Count
            ? _strings[place]
            : throw new InvalidDataException($"There is no shared string {number}.");
}
