using System.Globalization;

namespace Concave.Data;

/// <summary>What a workbook or a JSON file says of a cell besides its text.</summary>
internal enum CellKind
{
    Text,

    /// <summary>A number, written as in code whatever the file's notation.</summary>
    Number,

    /// <summary>A number of days that is shown as a time.</summary>
    Time,

    /// <summary>A formula's error.</summary>
    Error,

    /// <summary>A formula that was saved without its value.</summary>
    Uncalculated,

    /// <summary>Different values under one merged header.</summary>
    Conflict,
}

/// <summary>A cell as its file stores it. The default is an empty cell.</summary>
internal readonly record struct StoredCell(string? Text, CellKind Kind = CellKind.Text)
{
    /// <summary>It has a text so that it never passes for an empty cell, which would take a default.</summary>
    public static StoredCell Uncalculated { get; } = new("=", CellKind.Uncalculated);

    public bool IsNumber => Kind is CellKind.Number or CellKind.Time;

    /// <summary>The cell as a name or a key.</summary>
    public string Label => Kind == CellKind.Time ? Clock() : Text ?? "";

    /// <summary>Why the cell has no value, or null. It is an error only where the model reads the cell.</summary>
    public string? Fault =>
        Kind switch
        {
            CellKind.Error => FormulaErrors.Describe(Text),
            CellKind.Uncalculated =>
                "its formula was saved without being calculated. Open the workbook, recalculate it "
                    + "(Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it",
            CellKind.Conflict => $"both {Text} stand under this merged header. Give each column its own header",
            _ => null,
        };

    /// <summary>The text from which a field of this type takes its value.</summary>
    public string TextFor(FieldType type) => type == FieldType.Text ? Label : Text ?? "";

    private string Clock()
    {
        var days = double.Parse(Text!, CultureInfo.InvariantCulture);
        return TimeSpan.FromMilliseconds(Math.Round(days * TimeSpan.MillisecondsPerDay)).ToString();
    }
}
