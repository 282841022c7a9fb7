using System.Text.RegularExpressions;

namespace Concave.Tests.Data;

public class WorkbookLayoutTests
{
    private const string Table = "name|note|price / a|_|5 / <c t='s'><v>0</v></c>|_|6";
    private const string Expected = "a 5; b 6";

    private static readonly RawWorkbook Plain = RawWorkbook.Of(Table) with { SharedStrings = "<si><t>b</t></si>" };

    [Theory]
    [InlineData(" r='[A-Z][0-9]'", "")]
    [InlineData(" r='[0-9]'", "")]
    [InlineData(" r='[A-Z]?[0-9]'", "")]
    [InlineData(" r='[AC]2'", "")]
    [InlineData("(<row r='2'>.*?</row>)(<row r='3'>.*?</row>)", "$2$1")]
    [InlineData("<sheetData>", "<dimension ref='A1'/>$0")]
    [InlineData("<sheetData>", "<dimension ref='A1:XFD1048576'/>$0")]
    [InlineData("</sheetData>", "<row r='1048576'><c r='XFD1048576' s='1'/></row>$0")]
    [InlineData("</row>", "<c r='XFD1' s='0'/>$0")]
    [InlineData("><(?!/)", ">\n  <!-- a comment --><")]
    [InlineData("Target='(?!xl)", "Target='/xl/")]
    [InlineData("Target='worksheets", "Target='../xl/./Worksheets")]
    [InlineData("<Relationship Id='strings'[^>]*>", "")]
    [InlineData("<Relationship Id='styles'", "<Relationship Id='lost' Type='theme' Target='theme.xml'/>$0")]
    [InlineData(RawWorkbook.Main, "http://purl.oclc.org/ooxml/spreadsheetml/main")]
    [InlineData(RawWorkbook.Links, "http://purl.oclc.org/ooxml/officeDocument/relationships")]
    public void The_same_cells_may_be_saved_in_many_ways(string pattern, string replacement) =>
        Assert.Equal(Expected, Read(xml => Regex.Replace(xml, pattern, replacement)));

    [Fact]
    public void Elements_may_have_a_prefix() =>
        Assert.Equal(Expected, Read(xml => Regex.Replace(xml, "</?", "$0x:").Replace("xmlns=", "xmlns:x=")));

    [Theory]
    [InlineData("sheet1.xml", "my%20prices.xml")]
    [InlineData("workbook.xml", "book.xml")]
    [InlineData("sharedStrings.xml", "words.xml")]
    [InlineData("xl/", "")]
    public void A_part_may_have_any_name(string usual, string name) =>
        Assert.Equal(Expected, Read(text => text.Replace(usual, name)));

    [Fact]
    public void A_chart_sheet_is_no_table()
    {
        const string Link = $"<Relationship Id='chart' Type='{RawWorkbook.Links}/chartsheet' Target='chart.xml'/>";
        static string WithChart(string xml) =>
            xml.Replace("<sheets>", "<sheets><sheet name='T (chart)' sheetId='2' r:id='chart'/>")
                .Replace("<Relationship Id='sheet'", $"{Link}<Relationship Id='sheet'");
        Assert.Equal(Expected, Read(WithChart));
        Assert.Equal(
            "data.xlsx: the sheet 'T (chart)' is a chart, not a table.",
            Read(xml => WithChart(xml).Replace("name='T'", "name='Other'"))
        );
    }

    [Theory]
    [InlineData("</sheetData>", "")]
    [InlineData("<v>0</v>", "<v>7</v>")]
    [InlineData("r='C2'", "r='ZZZZZZZZ2'")]
    [InlineData("r='C2'", "r='C99999999999'")]
    [InlineData("<row r='2'", "<row r='two'")]
    [InlineData("<worksheet ", "<!DOCTYPE worksheet [<!ENTITY a 'a'>]><worksheet ")]
    [InlineData("Target='worksheets/sheet1.xml'", "Target='absent.xml'")]
    public void A_damaged_workbook_is_refused(string sound, string damaged) =>
        Assert.StartsWith(
            "data.xlsx: it is not an .xlsx workbook, or it is damaged",
            Read(xml => xml.Replace(sound, damaged))
        );

    [Fact]
    public void A_cell_with_two_values_is_refused() =>
        Assert.StartsWith("T, cell C2: it is saved twice", Read(xml => xml.Replace("r='C3'", "r='C2'")));

    [Fact]
    public void A_row_keeps_its_number_however_far_down() =>
        Assert.Equal(
            "T, row 1000000, column price: 'free' is not a number.",
            Read(xml => Regex.Replace(xml, "(r='[A-C]?)3'", "${1}1000000'").Replace("<v>6<", "<v>free<"))
        );

    /// <summary>Reads the plain workbook after a change to the name and the content of every part.</summary>
    private static string Read(Func<string, string> change)
    {
        void Edit(Dictionary<string, string> parts)
        {
            var changed = parts.ToDictionary(part => change(part.Key), part => change(part.Value));
            Assert.NotEqual(parts, changed);
            parts.Clear();
            changed.ToList().ForEach(part => parts.Add(part.Key, part.Value));
        }

        return (Plain with { Edit = Edit }).Read();
    }
}
