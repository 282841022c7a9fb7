using System.Xml;
using Concave.Data.Sources;

namespace Concave.Data.Workbooks;

/// <summary>Reads a worksheet's XML in one pass, and keeps only the cells that hold something.</summary>
internal sealed class SheetReader(XmlReader xml, CellValues values)
{
    private readonly List<SheetCell> _cells = [];
    private readonly List<CellRange> _merges = [];

    // Where the last cell stood. A row or a cell without a reference follows the one before it.
    private int _row;
    private int _column;

    /// <param name="source">What messages call the sheet.</param>
    public Sheet Read(string source)
    {
        foreach (var child in xml.Children())
        {
            if (child == "sheetData")
            {
                foreach (var _ in xml.Children("row"))
                {
                    ReadRow();
                }
            }
            else if (child == "mergeCells")
            {
                _merges.AddRange(xml.Children("mergeCell").Select(_ => CellReference.Parse(xml.GetAttribute("ref"))));
            }
        }

        return new(source, _cells, _merges);
    }

    private void ReadRow()
    {
        _row = xml.Integer("r") ?? _row + 1;
        _column = -1;
        foreach (var _ in xml.Children("c"))
        {
            LocateCell();
            ReadCell();
        }
    }

    private void LocateCell()
    {
        var reference = xml.GetAttribute("r");
        var place = string.IsNullOrEmpty(reference)
            ? CellRange.Single(_row, _column + 1)
            : CellReference.Parse(reference);
        if (!place.IsSingle || place.Top < 1 || place.Left >= CellReference.MostColumns)
        {
            throw new InvalidDataException($"A cell of row {_row} has no place in a sheet.");
        }

        _row = place.Top;
        _column = place.Left;
    }

    private void ReadCell()
    {
        var raw = new RawCell { Type = xml.GetAttribute("t"), Style = xml.Integer("s") ?? 0 };
        string? resultRange = null;
        foreach (var child in xml.Children())
        {
            switch (child)
            {
                case "v":
                    raw = raw with { Value = xml.Content() };
                    break;
                case "is":
                    raw = raw with { InlineText = CellText.Read(xml) };
                    break;
                case "f":
                    raw = raw with { HasFormula = true };
                    resultRange = xml.GetAttribute("t") is "array" or "dataTable" ? xml.GetAttribute("ref") : null;
                    break;
            }
        }

        var cell = values.Of(raw);
        if (!string.IsNullOrEmpty(cell.Text))
        {
            _cells.Add(new(_row, _column, cell));
        }

        // Only the first cell of an array formula shows that it is one. As a merge, the others share its fault.
        if (cell.Kind == CellKind.Uncalculated && resultRange is not null)
        {
            _merges.Add(CellReference.Parse(resultRange));
        }
    }
}
