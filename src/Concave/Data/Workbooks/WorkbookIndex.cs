using System.Xml;

namespace Concave.Data.Workbooks;

/// <summary>A tab of a workbook, with the part that holds its cells; a chart has none.</summary>
internal sealed record Tab(string Name, string? Part);

/// <summary>What a workbook's main part says: where the other parts are, and how their values are meant.</summary>
internal sealed class WorkbookIndex
{
    private readonly List<Relationship> _links;

    public WorkbookIndex(Package package)
    {
        var main = package.RelationshipsOf("").Find(link => link.Type == "officeDocument")?.Part ?? "xl/workbook.xml";
        _links = package.RelationshipsOf(main);
        using var xml = package.Open(main);
        if (xml.LocalName != "workbook")
        {
            throw new InvalidDataException($"{main} is not a workbook.");
        }

        foreach (var child in xml.Children())
        {
            switch (child)
            {
                case "workbookPr":
                    StartsIn1904 = xml.Flag("date1904") == true;
                    break;
                case "sheets":
                    Tabs.AddRange(xml.Children("sheet").Select(_ => ReadTab(xml)));
                    break;
                case "calcPr":
                    AwaitsCalculation = AsksForCalculation(xml);
                    break;
            }
        }
    }

    public List<Tab> Tabs { get; } = [];

    public bool StartsIn1904 { get; }

    /// <summary>Whether the program that wrote it left its formulas for a spreadsheet to calculate.</summary>
    public bool AwaitsCalculation { get; }

    /// <summary>The part of a type that a workbook has only one of, or its usual name where no link gives it.</summary>
    public string PartOf(string type) => _links.Find(link => link.Type == type)?.Part ?? $"xl/{type}.xml";

    // Set to manual calculation, such a program asks for none. Unlike Excel, it then saves no calculation chain.
    private bool AsksForCalculation(XmlReader xml) =>
        xml.Flag("fullCalcOnLoad") == true
        || (xml.Flag("calcOnSave") == false && !_links.Exists(link => link.Type == "calcChain"));

    private Tab ReadTab(XmlReader xml)
    {
        var name = CellText.Decode(xml.GetAttribute("name") ?? "");
        string? id = null;
        while (xml.MoveToNextAttribute())
        {
            if (xml.LocalName == "id")
            {
                id = xml.Value;
            }
        }

        // A tab without a link is damaged, which matters only if it is read.
        var link = _links.Find(link => link.Id == id) ?? new(id, Type: "worksheet", Part: "");
        return new(name, link.Type == "chartsheet" ? null : link.Part);
    }
}
