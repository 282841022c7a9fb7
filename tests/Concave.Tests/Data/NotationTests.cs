using System.Globalization;
using Concave.Data;
using Concave.Tests.Support;

namespace Concave.Tests.Data;

public class NotationTests
{
    [Theory]
    [InlineData("1,234", 1234.0, 1.234)]
    [InlineData("-1.234", -1.234, -1234.0)]
    [InlineData("0.125", 0.125, null)]
    [InlineData("1234,567", null, 1234.567)]
    [InlineData("12,34,567.5", 1234567.5, null)]
    [InlineData("1.234.567", null, 1234567.0)]
    [InlineData("($1,200.50)", -1200.5, null)]
    [InlineData("$ (5)", -5.0, -5.0)]
    [InlineData("−3,5 €", null, -3.5)]
    [InlineData("12,5-", null, -12.5)]
    [InlineData("CHF 1’200", 1200.0, 1200.0)]
    [InlineData("1,5E+03", null, 1500.0)]
    [InlineData("7.3%", 0.073, null)]
    [InlineData("$ -", 0.0, 0.0)]
    [InlineData("-", null, null)]
    [InlineData("1,23,4", null, null)]
    [InlineData("1 2", null, null)]
    [InlineData("01.02.2024", null, null)]
    [InlineData("--5", null, null)]
    [InlineData("(5", null, null)]
    [InlineData("5k", null, null)]
    [InlineData("$5%", null, null)]
    public void A_number_has_a_reading_for_each_mark_that_fits(string text, double? withPoint, double? withComma) =>
        Assert.Equal((withPoint, withComma), (NumberText.Read(text).WithPoint, NumberText.Read(text).WithComma));

    [Theory]
    [InlineData("en-US")]
    [InlineData("en-IN")]
    [InlineData("de-DE")]
    [InlineData("de-CH")]
    [InlineData("fr-FR")]
    [InlineData("pt-BR")]
    [InlineData("sv-SE")]
    public void What_a_culture_writes_is_read_back(string name)
    {
        var culture = CultureInfo.GetCultureInfo(name);
        var random = new Random(1);
        for (var round = 0; round < 300; round++)
        {
            var value = Math.Round((decimal)((random.NextDouble() - 0.3) * Math.Pow(10, random.Next(9))), 3);
            foreach (
                var text in new[] { "N3", "C3", "P1", "F3", "E12" }.Select(format => value.ToString(format, culture))
            )
            {
                var number = NumberText.Read(text);
                Assert.True(
                    (culture.NumberFormat.NumberDecimalSeparator == "," ? number.WithComma : number.WithPoint)
                        == double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
                    text
                );
            }
        }
    }

    [Theory]
    [InlineData("k,v\na,1.234\n", "k,v\n", DecimalMark.Auto, "a 1.234")]
    [InlineData("k,v\na,\"$1,234\"\n", "k,v\n", DecimalMark.Auto, "a 1234")]
    [InlineData("k,v\na,\"1,234\"\nb,0.5\n", "k,v\n", DecimalMark.Auto, "a 1234")]
    [InlineData("k;v\na;1.234\nb;0,5\n", "k,v\nb,0.5\n", DecimalMark.Auto, "a 1234")]
    [InlineData("k;v\na;1,234\n", "k;v\nb;0,5\n", DecimalMark.Auto, "a 1.234")]
    [InlineData("k,v\na,\"1,234\"\n", "k,v\n", DecimalMark.Point, "a 1234")]
    [InlineData("k,v\na,\"1,234\"\n", "k,v\nb,0.5\n", DecimalMark.Comma, "a 1.234")]
    [InlineData("k,v\na,1.234\nb,0.5\n", "k,v\n", DecimalMark.Comma, "a 1.234")]
    [InlineData(
        "k,v\na,\"1,234\"\n",
        "k,v\n",
        DecimalMark.Auto,
        "A.csv, row 2, column v: '1,234' could be 1234 or 1.234"
    )]
    [InlineData(
        "k;v\na;1.234\n",
        "k,v\nb,0.5\n",
        DecimalMark.Auto,
        "A.csv, row 2, column v: '1.234' could be 1.234 or 1234"
    )]
    [InlineData(
        "k\tv\na\t1.234\nb\t0.5\nc\t0,5\n",
        "k,v\n",
        DecimalMark.Auto,
        "A.csv, row 2, column v: '1.234' could be"
    )]
    public void Two_readings_are_settled_by_the_file_then_the_user_then_its_neighbours(
        string file,
        string neighbour,
        DecimalMark told,
        string start
    )
    {
        using var folder = new TempFolder(("A.csv", file), ("B.csv", neighbour));
        Assert.StartsWith(
            start,
            Shipping.Read(folder.Path, new() { DecimalMark = told }, "table A(key k, v) table B(key k, v)")
        );
    }

    [Fact]
    public void The_message_names_the_option_that_settles_it()
    {
        const string Model = "table T(key k, v) cost c[t in T] = t.v";
        (string, string)[] files = [("T.csv", "k;v\na;1,234\n")];
        Assert.Contains("--decimal comma", Tool.Solve(Model, files).Error);
        Assert.Equal(1.234, Tool.Solve(Model, files, "--decimal", "comma").Objective);
    }
}
