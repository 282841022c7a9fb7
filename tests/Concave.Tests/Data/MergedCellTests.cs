namespace Concave.Tests.Data;

public class MergedCellTests
{
    private const string Lanes = "table T(key site, key customer, rate)";

    [Theory]
    [InlineData("name|price / a|5 / b / c", "B2:B4", "a 5; b 5; c 5")]
    [InlineData("name|price / a|5 / b|_ / c|_", "B2:B4", "a 5; b 5; c 5")]
    [InlineData("name|price / a|5 / b|7 / c|8", "B2:B3", "a 5; b 5; c 8")]
    [InlineData("name|price / a| / b|7", "B2:B3", "a 1; b 1")]
    [InlineData("name|price / a|5 / b|6 / c / d", "B3:B4", "a 5; b 6; c 6; d 1")]
    [InlineData("name|list|price / a|5 / b|6|7", "B2:C2", "a 5; b 7")]
    [InlineData("name|list|price / a|5 / b", "B2:C3", "a 5; b 5")]
    [InlineData("name|price / a|5 / b", "B2:B1048576", "a 5; b 5")]
    [InlineData("name|price / a|5 / b", "B2:XFD1048576", "a 5; b 5")]
    [InlineData("name|price|note / a|5 / b|6", "C:D", "a 5; b 6")]
    [InlineData("name|price / a|5 / b|6 / _ / old|7", "4:9", "a 5; b 6")]
    [InlineData("name|price / a|5 / b", "B3:B2 $B$2:$B$3 A2 A3:A3", "a 5; b 5")]
    public void A_merged_cell_fills_every_place_that_it_covers(string table, string merges, string expected) =>
        Assert.Equal(expected, Read(table, merges));

    [Theory]
    [InlineData("name|price / a|5 / _|_ / b|6", "A2:A3 B2:B3")]
    [InlineData("name|price / a|5 / old|9 / b|6", "A2:A3 B2:B3")]
    [InlineData("name|price / a|5 / b|6", "A3:A1048576")]
    [InlineData("name|price / _|_ / a|5 / b|6", "A1:A2 B1:B2")]
    [InlineData("name|price|Notes / ||old|new / a|5 / b|6", "A1:A2 B1:B2 C1:D1")]
    [InlineData("name|price|Notes / ||old / a|5 / b|6", "A1:A2")]
    [InlineData("name|Money / |price|tax / a|5|2 / b|6|2", "A1:A2 B1:C1")]
    [InlineData("Price / name|price / a|5 / b|6", "A1:XFD1")]
    [InlineData("name||price / a||5 / b||6", "A1:B1 A2:B2 A3:B3")]
    [InlineData("name|price|_ / a|5 / b||6", "B1:C1")]
    [InlineData("name|price / a|5|EUR / b|6|a tonne", "B1:C1")]
    [InlineData("Spring|name|price / |a|5 / |b|6", "A1:A9")]
    public void Merges_that_only_lay_a_table_out_add_no_row_or_column(string table, string merges) =>
        Assert.Equal("a 5; b 6", Read(table, merges));

    [Theory]
    [InlineData("site|customer|rate / a|x|5 / |y / b|x|6", "A2:A3 C2:C3", "a x 5; a y 5; b x 6")]
    [InlineData("site|x|y / a|5 / b||6", "B2:C2", "a x 5; a y 5; b y 6")]
    [InlineData("site|x|y / a|5|7 / b||6", "B2:B3", "a x 5; a y 7; b x 5; b y 6")]
    [InlineData("site|x|y / a|5 / b|||note", "B2:XFD2 C3:D3", "a x 5; a y 5")]
    [InlineData("site|x||y / a|5||6 / b||7", "B1:C1 B2:C2", "a x 5; a y 6; b x 7")]
    [InlineData("site||x|y / a||5|6", "A1:B1 A2:B2", "a x 5; a y 6")]
    [InlineData("Rates / site|x|y / a|5|6 / Valid in spring", "A1:C1 A4:C4", "a x 5; a y 6")]
    [InlineData("site|Delivered to / |x|y / a|5|6", "A1:A2 B1:C1", "a x 5; a y 6")]
    public void Keys_and_matrices_may_be_merged(string table, string merges, string expected) =>
        Assert.Equal(expected, Read(table, merges, Lanes));

    [Theory]
    [InlineData("name|price / a|5|6", "B1:C1", "T, row 2, column price: both '5' and '6' stand under this merged")]
    [InlineData("name|price / a|5 / |6", "A2:A3", "T, row 3, column name: the key 'a' is already on row 2.")]
    [InlineData("name|price / a|5 / A note", "A3:B3", "T, row 3, column price: 'A note' is not a number.")]
    [InlineData("name|price / a|5 / b", "B2:B3 A3:B3", "T, cell B3: it is part of two merged cells")]
    public void A_merge_that_leaves_a_value_in_doubt_is_an_error(string table, string merges, string start) =>
        Assert.StartsWith(start, Read(table, merges));

    private static string Read(string table, string merges, string model = RawWorkbook.Prices) =>
        (RawWorkbook.Of(table) with { Merges = merges }).Read(model);
}
