using System.Text;
using Concave.Tests.Support;

namespace Concave.Tests.Data;

public class SavedFormTests
{
    static SavedFormTests() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    [Theory]
    [InlineData("name,unit_cost\r\nZürich,1250.5\r\nLeeds,0.25")]
    [InlineData("name,unit_cost\rZürich,1250.5\rLeeds,0.25\r")]
    [InlineData("name;unit_cost\nZürich;1250,5\nLeeds;0,25\n")]
    [InlineData("sep=;\n\"name\";\"unit_cost\"\n\"Zürich\";\"1.250,50 €\"\n\"Leeds\";\"0,25 €\"\n")]
    [InlineData("name\tunit_cost\nZürich\t1\u202f250,5\nLeeds\t25 %\n")]
    [InlineData("name|unit_cost\nZürich|1'250.5\nLeeds|2.5e-1\n")]
    [InlineData("name,unit_cost\nZürich,\"$1,250.50\"\nLeeds,25%\n")]
    [InlineData("name, unit_cost\n Zürich ,\"1,250.5\"\nLeeds, .25\n")]
    [InlineData("\nOur sites; spring\nUpdated,2024\n\nname,unit_cost\n\nZürich,1250.5\n,\nLeeds,0.25\n\n")]
    [InlineData("Sites, by name;;;\n;;;\n;Notes;UNIT COST (€ a tonne); Name \n;a, b;1250,5;Zürich\n;;0,25;Leeds\n")]
    [InlineData("\"name\" ,\"unit_cost\" \r\n\"Zürich\"  ,\"1,250.5\"\t\r\nLeeds,\"0.25\" ")]
    [InlineData("name\tunit_cost\n\"Zürich\" \t1250.5\n\"Leeds\"\u00a0\t0.25\n")]
    public void A_table_reads_the_same_however_it_is_saved(string sites)
    {
        using var german = new Culture("de-DE");
        Assert.Equal(Shipping.Expected, Shipping.ReadWith(("Sites.csv", sites)));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Any_usual_encoding_is_recognised(string name, bool isMarked)
    {
        using var folder = Shipping.Folder();
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(
            folder["Sites.csv"],
            [.. isMarked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Shipping.Sites)]
        );
        Assert.Equal(Shipping.Expected, Shipping.Read(folder.Path));
    }

    [Fact]
    public void An_assumed_code_page_is_mentioned_and_can_be_overruled()
    {
        using var folder = new TempFolder(
            ("model.concave", "table T(key name) var x[t in T] in [1, 2] cost c[t in T] = x[t]")
        );
        File.WriteAllText(folder["T.csv"], "name\nŁódź\n", Encoding.GetEncoding(1250));
        Assert.Contains("is read as Windows-1252", Tool.Run("solve", folder["model.concave"]).Error);
        Assert.Contains("x[Łódź]", Tool.Run("solve", folder["model.concave"], "--encoding", "windows-1250").Out);
        Assert.Equal(2, Tool.Run("solve", folder["model.concave"], "--encoding", "klingon").ExitCode);
    }

    [Theory]
    [InlineData("sites.TSV")]
    [InlineData("SITES .txt")]
    public void A_file_name_may_have_any_case_and_spacing(string name)
    {
        using var folder = Shipping.Folder((name, Shipping.Sites.Replace(',', '\t')));
        File.Delete(folder["Sites.csv"]);
        Assert.Equal(Shipping.Expected, Shipping.Read(folder.Path));
    }

    [Theory]
    [InlineData("site,customer,rate\nZürich,101.0,1.5\nZürich,102.00,2\nLeeds,102,3\n")]
    [InlineData(",101,102\nZürich,1.5,2\nLeeds,,3\n")]
    [InlineData("Rates a tonne;;\n\nsite \\ customer;101;102\nZürich;1,5;2\n\nLeeds;;3\n")]
    [InlineData(",,101,102\n,Zürich,1.5,2\n,Leeds,,3\n")]
    [InlineData("rate,Zürich,Leeds\n101,1.5,\n102,2,3\n")]
    public void Two_keys_and_a_value_may_be_a_list_or_a_matrix(string lanes) =>
        Assert.Equal(Shipping.Expected, Shipping.ReadWith(("Lanes.csv", lanes)));

    [Theory]
    [InlineData(
        "a: A, key b: B",
        ",1,2\n1,,5\n2,6,\n",
        "T.csv, row 1: the rows of this matrix could be 'a' or 'b'. Write which in its top left cell."
    )]
    [InlineData("a: A, key b: B", "a,1,2\n1,,5\n2,6,\n", "1; 2 | 1; 2 | 1 2 5; 2 1 6 | ")]
    [InlineData("a: A, key b: B", "b,1,2\n1,,5\n2,6,\n", "1; 2 | 1; 2 | 2 1 5; 1 2 6 | ")]
    [InlineData("a: A, key b: A", ",1,2\n1,,5\n2,6,\n", "1; 2 | 1; 2 | 1 2 5; 2 1 6 | ")]
    [InlineData("a: A, key b: int", "1,7,10\n2,7,100\n", "T.csv, row 1: no row of headers names 'a' or 'b' or 'v'.")]
    public void A_matrix_is_never_turned_by_guesswork(string keys, string matrix, string expected)
    {
        using var folder = new TempFolder(("A.csv", "name\n1\n2\n"), ("B.csv", "name\n1\n2\n"), ("T.csv", matrix));
        Assert.Equal(
            expected,
            Shipping.Read(folder.Path, model: $"table A(key name) table B(key name) table T(key {keys}, v)")
        );
    }

    [Theory]
    [InlineData("Parameters.csv", "Parameter;Value\nShare;12,5 %\nanother model's;3\n", "| 0.125")]
    [InlineData(
        "Parameters.csv",
        "name,value\nshere,0.5\n",
        "Parameters.csv, row 2, column value: the model has no such parameter. Did you mean 'share'?"
    )]
    [InlineData(
        "Parameters.csv",
        "name,value\nshare,0.5\nshare,1\n",
        "Parameters.csv, row 3, column value: 'share' is given twice."
    )]
    [InlineData(
        "Sites.csv",
        "name,unit_cost,opne\nZürich,1,no\nLeeds,1,no\n",
        "there is no column 'open', so every row would take its default. "
            + "Did you mean 'opne'? If not, rename that column."
    )]
    [InlineData(
        "Sites.csv",
        "name,unit_cost\nZürich,1\nLeeds,2\nTotal,3\n",
        "Sites.csv, row 4: it looks like a row of totals. Remove it, or give it another name."
    )]
    [InlineData("Sites.csv", "Zürich,1\nname,unit_cost\nLeeds,2\n", "if it is a title, leave an empty row after it.")]
    [InlineData(
        "Sites.csv",
        "name,unit_cost\nZürich,$1\nLeeds,£2\n",
        "Sites.csv, row 3, column unit_cost: '£2' is in another currency than the $ above it."
    )]
    [InlineData("Sites.csv", "", "Sites.csv: it is empty, but needs a row of headers.")]
    [InlineData(
        "Sites.csv",
        "PK\u0003\u0004\0\0\0\0",
        "Sites.csv: it is not a text file, or it is damaged. Save it again as UTF-8 text."
    )]
    [InlineData(
        "Customers.csv",
        "name\n101\n102\n#REF!\n",
        "Customers.csv, row 4, column name: '#REF!' is a formula's error."
    )]
    [InlineData(
        "Lanes.csv",
        "Title\n\n,101,102\nZürich,1.5,free\n",
        "Lanes.csv, row 4, column 102: 'free' is not a number."
    )]
    [InlineData(
        "Lanes.csv",
        ",101,103\nZürich,1.5,2\n",
        "Lanes.csv, row 2, column 103: there is no '103' in Customers. Did you mean '101'?"
    )]
    [InlineData(
        "Lanes.csv",
        "site,customer,rate\nLeeds,101,1\n\"Leeds,102,2\nZürich,101,1\n",
        "Lanes.csv, row 3: it is not valid CSV. Look for a quotation mark that is not closed."
    )]
    public void Nothing_is_misread_silently(string file, string text, string ending) =>
        Assert.EndsWith(ending, Shipping.ReadWith((file, text)));

    [Fact]
    public void A_row_that_starts_with_a_hash_is_a_row() =>
        Assert.Contains(
            "| #1 depot; 101;",
            Shipping.ReadWith(("Customers.csv", "# by size\nname\n#1 depot\n101\n102\n"))
        );

    [Fact]
    public void Only_spaces_after_the_closing_quote_are_dropped() =>
        Assert.Contains(
            "| a \"b\" , c; 2\" pipe; 101;",
            Shipping.ReadWith(("Customers.csv", "name,size\n\"a \"\"b\"\" , c\" ,1\n2\" pipe,1\n101\n102\n"))
        );

    [Theory]
    [InlineData("\"Leeds\" \"North\",2")]
    [InlineData("\"Leeds\" North,2")]
    public void Text_after_a_closing_quote_is_an_error(string row) =>
        Assert.StartsWith(
            "Sites.csv, row 3: it is not valid CSV.",
            Shipping.ReadWith(("Sites.csv", $"name,unit_cost\nZürich,1\n{row}\n"))
        );

    [Fact]
    public void A_separator_inside_a_value_is_an_error() =>
        Assert.StartsWith(
            "Sites.csv, row 2: it has 3 cells, but the header has 2.",
            Shipping.ReadWith(("Sites.csv", "name,unit_cost\nZürich,1,250\nLeeds,2\n"))
        );

    [Fact]
    public void Json_may_hold_formatted_numbers_and_any_encoding()
    {
        using var folder = new TempFolder();
        File.WriteAllText(
            folder["data.json"],
            """
            { "sites": [{ "Name": "Zürich", "unitCost": "1.250,50 €" }, { "Name": "Leeds", "unitCost": 0.250 }], "Customers": [{ "name": 101 }, { "name": "102" }],
              "Lanes": [{ "site": "Zürich", "customer": "101", "rate": 1.500 }, { "site": "Zürich", "customer": 102, "rate": 2 }, { "site": "Leeds", "customer": 102.0, "rate": "3" }] }
            """,
            Encoding.Unicode
        );
        Assert.Equal(Shipping.Expected, Shipping.Read(folder["data.json"]));
    }

    [Theory]
    [InlineData("""{ "Sites": [{ "name": "\ud800" }] }""", 0, "half of a character")]
    [InlineData("", 100_000, "maximum configured depth of 64")]
    public void Broken_json_is_refused(string json, int depth, string cause)
    {
        using var folder = new TempFolder(("data.json", json + new string('[', depth)));
        Assert.Contains(cause, Shipping.Read(folder["data.json"]));
    }

    [Theory]
    [InlineData("Sites.csv", 2048)]
    [InlineData("data.json", 500)]
    [InlineData("model.concave", 4)]
    public void A_file_past_its_limit_is_refused_unread(string name, long megabytes)
    {
        using var folder = Shipping.Folder(("model.concave", Shipping.Model));
        using (var file = File.OpenWrite(folder[name]))
        {
            file.SetLength((megabytes << 20) + 1);
        }

        Assert.Contains(
            $"{name}: it is larger than {megabytes} MB",
            Tool.Run("solve", folder["model.concave"], "--data", name == "data.json" ? folder[name] : folder.Path).Error
        );
    }

    [Fact]
    public void A_generated_class_loads_the_same_files()
    {
        using var folder = Shipping.Folder(("Lanes.csv", ";101;102\nZürich;1,500;2\nLeeds;;3\n"));
        var (cost, site) = Compiler.Evaluate<(double, string)>(
            $$"""
            var model = Shipping.Load(@"{{folder.Path}}", new() { DecimalMark = DecimalMark.Comma, Parameters = new Dictionary<string, object> { ["Share"] = 0.5 } });
            return (model.Solve().Objective, model.Lanes[0].Site.Name);
            """,
            Shipping.Model
        );
        Assert.Equal((0.5 * ((3.5 * 1250.5) + 0.75), "Zürich"), (cost, site));
    }
}
