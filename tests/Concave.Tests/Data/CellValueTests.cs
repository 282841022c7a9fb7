using Concave.Tests.Support;

namespace Concave.Tests.Data;

public class CellValueTests
{
    [Theory]
    [InlineData("45352", 14, false, "2024-03-01")]
    [InlineData("43890", 14, true, "2024-03-01")]
    [InlineData("43890.3333333333", "d/m/yy h:mm", true, "2024-03-01 08:00:00")]
    [InlineData("45352.3333333333", "h:mm", false, "2024-03-01 08:00:00")]
    [InlineData("45352", 31, false, "2024-03-01")]
    [InlineData("1", "[$-F800]dddd", false, "1900-01-01")]
    [InlineData("0", 14, true, "1904-01-01")]
    [InlineData("0.5", 20, true, "12:00:00")]
    [InlineData("0.5", "h:mm AM/PM", false, "12:00:00")]
    [InlineData("45352", "0 \"days\"", true, "45352")]
    [InlineData("1000000000", 14, false, "1000000000")]
    public void A_date_or_a_time_may_be_a_key(string value, object format, bool in1904, string key)
    {
        using var thai = new Culture("th-TH");
        var book = RawWorkbook.Of($"name / <c s='1'><v>{value}</v></c>") with
        {
            Format = format,
            Settings = $"<workbookPr date1904='{(in1904 ? "true" : "0")}'/>",
        };
        Assert.Equal($"{key} 1", book.Read());
    }

    [Theory]
    [InlineData("2024-03-01", "2024-03-01")]
    [InlineData("2024-03-01T00:00:00.000Z", "2024-03-01")]
    [InlineData("2024-03-01T23:30:00-05:00", "2024-03-01 23:30:00")]
    [InlineData("2024-03-01T07:59:59.99999999971", "2024-03-01 08:00:00")]
    [InlineData("08:30:00", "08:30:00")]
    public void An_iso_date_reads_as_any_other(string value, string key) =>
        Assert.Equal($"{key} 1", RawWorkbook.Of($"name / <c t='d'><v>{value}</v></c>").Read());

    [Theory]
    [InlineData("n", "1.5", 46, "1.5")]
    [InlineData("n", "100.25", 46, "100.25")]
    [InlineData("n", "1.125", "[h]:mm", "1.125")]
    [InlineData("n", "0.0000001", 47, "1E-07")]
    [InlineData("n", "0.25", "h:mm", "0.25")]
    [InlineData("d", "PT36H", 46, "1.5")]
    [InlineData("d", "06:00:00", 20, "0.25")]
    [InlineData("d", "1900-01-01T12:00:00", "[h]:mm", "1.5")]
    public void A_duration_is_its_number_of_days(string type, string value, object format, string days)
    {
        var book = RawWorkbook.Of($"name|price / a|<c s='1' t='{type}'><v>{value}</v></c>") with { Format = format };
        Assert.Equal($"a {days}", book.Read());
    }

    [Theory]
    [InlineData("'9.000", "310", DecimalMark.Auto, "T, row 2, column price: '9.000' could be 9 or 9000")]
    [InlineData("'9.000", "0.5", DecimalMark.Auto, "T, row 2, column price: '9.000' could be 9 or 9000")]
    [InlineData("'9,000", "310", DecimalMark.Auto, "T, row 2, column price: '9,000' could be 9000 or 9")]
    [InlineData("'9.000", "1.125", DecimalMark.Comma, "a 9000; b 1.125")]
    [InlineData("'9.000", "310", DecimalMark.Point, "a 9; b 310")]
    [InlineData("'9.000", "'0,5", DecimalMark.Auto, "a 9000; b 0.5")]
    [InlineData("'9.000", "'0.5", DecimalMark.Auto, "a 9; b 0.5")]
    [InlineData("$9,000", "310", DecimalMark.Auto, "a 9000; b 310")]
    public void A_number_in_text_must_show_its_decimal_mark(string a, string b, DecimalMark told, string start) =>
        Assert.StartsWith(
            start,
            RawWorkbook.Of($"name|price / a|{a} / b|{b}").Read(options: new() { DecimalMark = told })
        );

    [Fact]
    public void A_stored_number_is_not_in_doubt_as_the_label_of_a_matrix() =>
        Assert.Equal(
            "a 1.125 5; a 2 6",
            RawWorkbook.Of("site|1.125|2 / a|5|6").Read("table T(key site, key size: number, rate)")
        );

    [Theory]
    [InlineData("<r><t>New</t></r><r><rPr><b/></rPr><t> </t></r><r><t>York</t></r>", "New York")]
    [InlineData("<t>東京</t><rPh sb='0' eb='2'><t>トウキョウ</t></rPh><phoneticPr fontId='1'/>", "東京")]
    [InlineData("<t>a_x000D_b_x000D_</t>", "a\rb")]
    [InlineData("<t>a_x005F_x000D_</t>", "a_x000D_")]
    [InlineData("<t>a_xD800_</t>", "a\uFFFD")]
    [InlineData("<t>R&amp;<![CDATA[<D>]]></t>", "R&<D>")]
    public void A_string_is_the_same_inline_and_shared(string xml, string text)
    {
        var shared = RawWorkbook.Of("name / <c t='s'><v>1</v></c>") with { SharedStrings = $"<si/><si>{xml}</si>" };
        Assert.Equal($"{text} 1", shared.Read());
        Assert.Equal($"{text} 1", RawWorkbook.Of($"name / <c t='inlineStr'><is>{xml}</is></c>").Read());
    }

    [Fact]
    public void A_stored_truth_value_is_a_bool() =>
        Assert.Equal(
            "a True; b False",
            RawWorkbook
                .Of("name|open / a|<c t='b'><v>1</v></c> / b|<c t='b'><v>0</v></c>")
                .Read("table T(key name, open: bool)")
        );
}
