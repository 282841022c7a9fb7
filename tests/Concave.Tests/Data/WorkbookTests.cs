using ClosedXML.Excel;
using Concave.Tests.Support;

namespace Concave.Tests.Data;

public class WorkbookTests
{
    [Fact]
    public void A_planners_workbook_reads_as_the_clean_files_do() => Assert.Equal(Shipping.Expected, Read(_ => { }));

    [Fact]
    public void A_sheet_may_be_a_matrix() =>
        Assert.Equal(
            Shipping.Expected,
            Read(book =>
            {
                book.Worksheet("Lanes").Delete();
                Add(
                    book,
                    "Lanes",
                    [
                        [],
                        ["", "", 101, 102],
                        ["", "Zürich", 1.5, 2],
                        ["", "Leeds", "", 3],
                    ]
                );
            })
        );

    [Fact]
    public void A_number_is_read_as_stored_whatever_its_format_and_the_culture()
    {
        using var german = new Culture("de-DE");
        foreach (
            var format in new[]
            {
                "0%",
                "#,##0.00 \"days\"",
                "[$€-407] #,##0;[Red]-#,##0",
                "_(\"$\"* #,##0.00_);_(\"$\"* (#,##0.00);_(\"$\"* \"-\"??_);_(@_)",
                "0.0 \\h",
                "0.00E+00",
            }
        )
        {
            Assert.Equal(
                Shipping.Expected,
                Read(book => book.Worksheet("sites").Cell("B4").Style.NumberFormat.Format = format)
            );
        }
    }

    [Fact]
    public void A_stored_number_is_never_in_doubt() =>
        Assert.EndsWith(
            "| 0.125",
            Read(book =>
                Add(
                        book,
                        "Parameters",
                        [
                            ["Name", "Value"],
                            ["Share", 0.125],
                        ]
                    )
                    .Cell("B2")
                    .Style.NumberFormat.Format = "0%"
            )
        );

    [Fact]
    public void Errors_name_sheet_row_and_column() =>
        Assert.Equal(
            """
            data.xlsx, sheet sites, row 4, column Unit cost: '#DIV/0!' is a formula's error.
            data.xlsx, sheet sites, row 6, column Unit cost: '2024-03-01' is not a number.
            data.xlsx: there is no sheet 'Lanes'. Did you mean 'Lines'?
            """,
            Read(book =>
            {
                book.Worksheet("sites").Cell("B4").Value = XLError.DivisionByZero;
                book.Worksheet("sites").Cell("B6").Clear().Value = new DateTime(2024, 3, 1);
                book.Worksheet("Lanes").Name = "Lines";
            })
        );

    [Fact]
    public void A_file_that_is_no_workbook_is_refused()
    {
        using var folder = new TempFolder(("data.xlsx", Shipping.Sites));
        Assert.StartsWith("data.xlsx: it is not an .xlsx workbook", Shipping.Read(folder["data.xlsx"]));
    }

    private static string Read(Action<XLWorkbook> change)
    {
        using var folder = new TempFolder();
        using var book = new XLWorkbook();
        Add(
            book,
            "Read me",
            [
                ["Prices from the spring tender"],
            ]
        );
        var sites = Add(
            book,
            "sites",
            [
                ["Our sites"],
                [],
                ["Name", "Unit cost"],
                ["Zürich", 1250.5, "", "a remark"],
                [],
                ["Leeds", "0,25 €"],
            ]
        );
        sites.Range("A1:B1").Merge();
        sites.Cell("B4").Style.NumberFormat.Format = "£#,##0";
        Add(
            book,
            "Customers",
            [
                ["Name"],
                [101],
                ["102"],
            ]
        );
        Add(
                book,
                "Lanes",
                [
                    ["Site", "Rate", "Customer"],
                    ["Zürich", 1.5, "101"],
                    ["", 2, 102],
                    ["Leeds", 3, 102],
                ]
            )
            .Range("A2:A3")
            .Merge()
            .Style.Alignment.Vertical = XLAlignmentVerticalValues.Center;
        change(book);
        book.SaveAs(folder["data.xlsx"]);
        return Shipping.Read(folder["data.xlsx"]);
    }

    private static IXLWorksheet Add(XLWorkbook book, string name, XLCellValue[][] rows)
    {
        var sheet = book.AddWorksheet(name);
        foreach (var (row, cells) in rows.Index())
        {
            foreach (var (column, value) in cells.Index().Where(cell => !cell.Item.Equals("")))
            {
                sheet.Cell(row + 1, column + 1).Value = value;
            }
        }

        return sheet;
    }
}
