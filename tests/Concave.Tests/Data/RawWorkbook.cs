using System.IO.Compression;
using System.Security;
using Concave.Tests.Support;

namespace Concave.Tests.Data;

/// <summary>A workbook with the one sheet T, written as XML so that a test decides every element.</summary>
/// <param name="Rows">The content of <c>sheetData</c>.</param>
internal sealed record RawWorkbook(string Rows)
{
    public const string Prices = "table T(key name, price default 1)";
    public const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    public const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    public const string Recalculate = "<calcPr fullCalcOnLoad='1'/>";

    private const string Packaging = "http://schemas.openxmlformats.org/package/2006/relationships";

    /// <summary>The merged ranges, with spaces between them.</summary>
    public string Merges { get; init; } = "";

    /// <summary>Further elements of the workbook's main part.</summary>
    public string Settings { get; init; } = "";

    /// <summary>The number format of style 1: a built-in number, or a code.</summary>
    public object Format { get; init; } = 0;

    public string SharedStrings { get; init; } = "";

    /// <summary>Changes the parts, by name, before they are saved.</summary>
    public Action<Dictionary<string, string>> Edit { get; init; } = _ => { };

    /// <summary>
    /// Rows between slashes, and cells between bars. A cell is a number, a text, XML, <c>_</c> for an empty element,
    /// or nothing for no element.
    /// </summary>
    public static RawWorkbook Of(string table) => new(string.Concat(table.Split(" / ").Select(RowXml)));

    /// <summary>The values that a model reads from it, or the errors without the file's name.</summary>
    public string Read(string model = Prices, DataOptions? options = null)
    {
        using var folder = new TempFolder();
        Save(folder["data.xlsx"]);
        return Shipping.Read(folder["data.xlsx"], options, model).Replace("data.xlsx, sheet ", "").TrimEnd(' ', '|');
    }

    private static string RowXml(string row, int above)
    {
        var cells = row.Split('|').Select((cell, column) => CellXml(cell, $"{(char)('A' + column)}{above + 1}"));
        return $"<row r='{above + 1}'>{string.Concat(cells)}</row>";
    }

    private static string CellXml(string cell, string place) =>
        cell switch
        {
            "" => "",
            "_" => $"<c r='{place}' s='0'/>",
            ['<', 'c', .. var rest] => $"<c r='{place}'{rest}",
            [>= '0' and <= '9', ..] => $"<c r='{place}'><v>{cell}</v></c>",
            _ => $"<c r='{place}' t='inlineStr'><is><t>{cell.TrimStart('\'')}</t></is></c>",
        };

    private static string Link(string id, string type, string target) =>
        $"<Relationship Id='{id}' Type='{Links}/{type}' Target='{target}'/>";

    private void Save(string path)
    {
        var parts = Parts();
        Edit(parts);
        using var archive = ZipFile.Open(path, ZipArchiveMode.Create);
        foreach (var (name, xml) in parts)
        {
            using var writer = new StreamWriter(archive.CreateEntry(name).Open());
            writer.Write(xml);
        }
    }

    private Dictionary<string, string> Parts()
    {
        var ranges = Merges.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var merges = string.Concat(ranges.Select(range => $"<mergeCell ref='{range}'/>"));
        var code = SecurityElement.Escape(Format as string ?? "General");
        return new()
        {
            ["_rels/.rels"] = $"""
                <Relationships xmlns='{Packaging}'>{Link("book", "officeDocument", "xl/workbook.xml")}</Relationships>
                """,
            ["xl/_rels/workbook.xml.rels"] = $"""
                <Relationships xmlns='{Packaging}'>
                  {Link("sheet", "worksheet", "worksheets/sheet1.xml")}
                  {Link("styles", "styles", "styles.xml")}
                  {Link("strings", "sharedStrings", "sharedStrings.xml")}
                </Relationships>
                """,
            ["xl/workbook.xml"] = $"""
                <workbook xmlns='{Main}' xmlns:r='{Links}'>
                  <sheets><sheet name='T' sheetId='1' r:id='sheet'/></sheets>{Settings}
                </workbook>
                """,
            ["xl/styles.xml"] = $"""
                <styleSheet xmlns='{Main}'>
                  <numFmts><numFmt numFmtId='164' formatCode='{code}'/></numFmts>
                  <cellXfs><xf numFmtId='0'/><xf numFmtId='{Format as int? ?? 164}'/></cellXfs>
                </styleSheet>
                """,
            ["xl/sharedStrings.xml"] = $"<sst xmlns='{Main}'>{SharedStrings}</sst>",
            ["xl/worksheets/sheet1.xml"] = $"""
                <worksheet xmlns='{Main}'><sheetData>{Rows}</sheetData><mergeCells>{merges}</mergeCells></worksheet>
                """,
        };
    }
}
