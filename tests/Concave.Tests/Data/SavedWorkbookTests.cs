using Concave.Tests.Support;

namespace Concave.Tests.Data;

/// <summary>Workbooks as other programs saved them.</summary>
public class SavedWorkbookTests
{
    [Theory]
    [InlineData("merged", "a 100; b 100; c 100")]
    [InlineData("merge-one", "a 100")]
    [InlineData("date1904", "2024-03-01 100")]
    [InlineData("isodate", "2024-03-01 100")]
    [InlineData("duration", "a 1.5")]
    [InlineData("stray-J11000", "a 100")]
    [InlineData("no-r", "a 100; b 100")]
    [InlineData("partname", "a 100; b 100")]
    [InlineData("formula-libreoffice", "a 100; b 0; c 1")]
    public void A_workbook_gives_its_values(string name, string rows) => Assert.Equal($"{rows} | ", Read(name));

    [Theory]
    [InlineData("formula-openpyxl")]
    [InlineData("formula-xlsxwriter")]
    public void A_formula_that_was_never_calculated_is_named(string name) =>
        Assert.StartsWith(
            $"{name}.xlsx, sheet T, row 2, column price: its formula was saved without being calculated.",
            Read(name)
        );

    [Fact]
    public void Thousands_in_text_need_the_decimal_mark()
    {
        Assert.Contains("--decimal comma", Read("thousands-text"));
        Assert.Equal("a 9000; b 12000; c 310 | ", Read("thousands-text", new() { DecimalMark = DecimalMark.Comma }));
    }

    private static string Read(string name, DataOptions? options = null)
    {
        var path = Repository.Path("tests", "Concave.Tests", "Data", "Workbooks", $"{name}.xlsx");
        return Shipping.Read(path, options, RawWorkbook.Prices);
    }
}
