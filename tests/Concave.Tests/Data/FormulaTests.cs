using Concave.Tests.Support;

namespace Concave.Tests.Data;

public class FormulaTests
{
    private const string Unsaved = "<c><f>50*2</f></c>";
    private const string Zero = "<c><f>50*2</f><v>0</v></c>";
    private const string Cause = "its formula was saved without being calculated.";
    private const string Lanes = "table T(key site, key customer, rate)";

    [Theory]
    [InlineData(Unsaved, "")]
    [InlineData("<c><f>50*2</f><v/></c>", "")]
    [InlineData("<c t='str'><f>50*2</f></c>", "")]
    [InlineData("<c><f t='shared' si='0'/></c>", "")]
    [InlineData(Zero, RawWorkbook.Recalculate)]
    [InlineData(Zero, "<calcPr fullCalcOnLoad='true'/>")]
    [InlineData(Zero, "<calcPr calcMode='manual' calcOnSave='0'/>")]
    [InlineData("<c t='str'><f>50*2</f><v></v></c>", RawWorkbook.Recalculate)]
    public void A_formula_without_a_real_value_is_an_error(string cell, string settings) =>
        Assert.StartsWith(
            $"T, row 2, column price: {Cause}",
            (RawWorkbook.Of($"name|price / a|{cell}") with { Settings = settings }).Read()
        );

    [Theory]
    [InlineData(Zero, "<calcPr calcId='191029'/>", "a 0")]
    [InlineData(Zero, "<calcPr fullCalcOnLoad='0'/>", "a 0")]
    [InlineData("<c t='str'><f>T(1)</f><v/></c>", "", "a 1")]
    [InlineData("<c><f>50*2</f><v>100</v></c>", RawWorkbook.Recalculate, "a 100")]
    [InlineData("0", RawWorkbook.Recalculate, "a 0")]
    public void A_calculated_value_is_read(string cell, string settings, string expected) =>
        Assert.Equal(expected, (RawWorkbook.Of($"name|price / a|{cell}") with { Settings = settings }).Read());

    [Theory]
    [InlineData($"name|price / {Unsaved}|5", RawWorkbook.Prices, "T, row 2, column name: ")]
    [InlineData($"name|price / {Unsaved}|{Unsaved}", RawWorkbook.Prices, "T, row 2, column name: ")]
    [InlineData($"name|{Unsaved} / a|5", RawWorkbook.Prices, "T, row 1: the header in B1 is unknown, as ")]
    [InlineData($"price / 5 / {Unsaved}", "table T(price)", "T, row 3, column price: ")]
    [InlineData($"site|x|y / a|5|{Unsaved}", Lanes, "T, row 2, column y: ")]
    [InlineData($"site|x|{Unsaved} / a|5|6", Lanes, "T, row 2, column =: ")]
    [InlineData(
        "name|tax|price / a|<c><f t='array' ref='B2:C2'>X1:Y1</f><v/></c>|0",
        RawWorkbook.Prices,
        "T, row 2, column price: "
    )]
    public void It_is_an_error_wherever_the_model_reads_it(string table, string model, string place) =>
        Assert.StartsWith(place + Cause, RawWorkbook.Of(table).Read(model));

    [Theory]
    [InlineData($"{Unsaved} / name|price|{Unsaved} / a|5|{Unsaved} / ||{Unsaved}", RawWorkbook.Prices, "a 5")]
    [InlineData($"name|price / a|5 / |{Unsaved}", RawWorkbook.Prices, "a 5")]
    [InlineData($"site|x|y / a|5|6|{Unsaved} / |{Unsaved}", Lanes, "a x 5; a y 6")]
    [InlineData("name|price|check / a|5|<c t='e'><v>#N/A</v></c>", RawWorkbook.Prices, "a 5")]
    public void A_formula_that_the_model_does_not_read_is_ignored(string table, string model, string expected) =>
        Assert.Equal(expected, RawWorkbook.Of(table).Read(model));

    [Fact]
    public void A_parameter_needs_a_value_unless_it_is_set()
    {
        const string Model = "param share default 1";
        var book = RawWorkbook.Of($"name|value / share|{Unsaved} / unrelated|{Unsaved}") with
        {
            Edit = parts => parts["xl/workbook.xml"] = parts["xl/workbook.xml"].Replace("'T'", "'Parameters'"),
        };
        Assert.StartsWith($"Parameters, row 2, column value: {Cause}", book.Read(Model));
        Assert.Equal("2", book.Read(Model, new() { Parameters = new Dictionary<string, object> { ["share"] = 2 } }));
    }

    [Theory]
    [InlineData("#SPILL!")]
    [InlineData("#CALC!")]
    [InlineData("#FIELD!")]
    [InlineData("#BLOCKED!")]
    [InlineData("#CONNECT!")]
    [InlineData("#BUSY!")]
    [InlineData("#UNKNOWN!")]
    [InlineData("#GETTING_DATA")]
    [InlineData("#PYTHON!")]
    public void A_newer_error_is_an_error_in_a_sheet_and_in_its_export(string error)
    {
        var message = $"row 2, column name: '{error}' is a formula's error.";
        using var folder = new TempFolder(("T.csv", $"name,price\n{error},5\n"));
        Assert.Equal($"T.csv, {message}", Shipping.Read(folder.Path, model: RawWorkbook.Prices));
        Assert.Equal($"T, {message}", RawWorkbook.Of($"name|price / {error}|5").Read());
    }

    [Fact]
    public void Any_cell_that_is_typed_as_an_error_is_one() =>
        Assert.Equal(
            "T, row 2, column name: '#NEW!' is a formula's error.",
            RawWorkbook.Of("name|price / <c t='e'><v>#NEW!</v></c>|5 / #1!|6").Read()
        );
}
