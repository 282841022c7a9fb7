using Concave.Tests.Support;

namespace Concave.Tests.Data;

public class DataErrorTests
{
    private const string Model = """
        table Sites(key name, size >= 0, trucks: int default 1)
        table Lanes(key site: Sites, key day: int, rate)
        param scale > 0 default 1
        cost c[l in Lanes] = scale * l.rate * l.site.size * l.site.trucks
        """;

    private const string Sites = "name,size\nLeeds,2\nYork,3\n";
    private const string Lanes = "site,day,rate\nLeeds,1,10\nYork,1,100\n";

    [Theory]
    [InlineData(
        "name,size\nLeeds,2\nYork,-3\n",
        Lanes,
        "Sites.csv, row 3, column size: -3 is outside the declared range (>= 0)."
    )]
    [InlineData("name,size\nLeeds,2\n\nYork,many\n", Lanes, "Sites.csv, row 4, column size: 'many' is not a number.")]
    [InlineData("name,size\nLeeds,NaN\nYork,1\n", Lanes, "Sites.csv, row 2, column size: NaN is not a finite number.")]
    [InlineData("name,size\nLeeds,\nYork,1\n", Lanes, "Sites.csv, row 2, column size: it is empty.")]
    [InlineData(
        "name,size,trucks\nLeeds,1,1.5\nYork,1\n",
        Lanes,
        "Sites.csv, row 2, column trucks: '1.5' is not a whole number."
    )]
    [InlineData(
        "name,size\nLeeds,2\nYork,3\nLeeds,4\n",
        Lanes,
        "Sites.csv, row 4, column name: the key 'Leeds' is already on row 2."
    )]
    [InlineData("name,sise\nLeeds,2\n", Lanes, "Sites.csv: there is no column 'size'. Did you mean 'sise'?")]
    [InlineData(
        Sites,
        "site,day,rate\nLeds,1,10\n",
        "Lanes.csv, row 2, column site: there is no 'Leds' in Sites. Did you mean 'Leeds'?"
    )]
    [InlineData(
        Sites,
        "site,day,rate\nYork,1,10\nYork,1.0,5\n",
        "Lanes.csv, row 3, column site and day: the key 'York, 1' is already on row 2."
    )]
    public void Bad_data_names_file_row_and_column(string sites, string lanes, string message)
    {
        var run = Tool.Solve(Model, [("Sites.csv", sites), ("Lanes.csv", lanes)]);
        Assert.Equal((1, "", $"error: {message}\n"), (run.ExitCode, run.Out, run.Error));
    }

    [Fact]
    public void Several_errors_are_reported_at_once() =>
        Assert.Equal(
            3,
            Tool.Solve(
                    Model,
                    [("Sites.csv", "name,size\nLeeds,-1\nYork,x\n"), ("Lanes.csv", "site,day,rate\nHull,1,1\n")]
                )
                .Error.Count(c => c == '\n')
        );

    [Fact]
    public void A_missing_table_is_named() =>
        Assert.Equal(
            "error: FOLDER: there is no Lanes.csv. Did you mean 'Lane.csv'?\n",
            Tool.Solve(Model, [("Sites.csv", Sites), ("Lane.csv", Lanes)]).Error
        );

    [Fact]
    public void Json_gives_the_same_as_csv_under_any_culture()
    {
        using var german = new Culture("de-DE");
        var json =
            """{ "scale": 0.5, "sites": [{ "name": "Leeds", "size": 2 }, { "size": 3, "name": "York" }], "Lanes": [{ "site": "Leeds", "day": 1, "rate": 10 }, { "site": "York", "day": 1, "rate": 1e2 }] }""";
        Assert.Equal(160, Tool.Solve(Model, [("data.json", json)], "--data", "data.json").Objective);
        Assert.Equal(
            160,
            Tool.Solve(Model, [("Sites.csv", Sites), ("Lanes.csv", Lanes)], "--set", "scale=0.5").Objective
        );
    }

    [Theory]
    [InlineData(
        """{ "Sites": [{ "name": "a", "size": -1 }], "Lanes": [] }""",
        "error: data.json, Sites, row 1, column size: -1 is outside the declared range (>= 0)."
    )]
    [InlineData(
        """{ "Sites": [], "Lanes": [], "scale": 0 }""",
        "error: data.json, scale: 0 is outside the declared range (> 0)."
    )]
    [InlineData("{ \"Sites\": [\n}", "error: data.json, line 2, column 1: it is not valid JSON.")]
    public void Bad_json_names_its_place(string json, string message) =>
        Assert.StartsWith(message, Tool.Solve(Model, [("data.json", json)], "--data", "data.json").Error);

    [Theory]
    [InlineData("cost c[t in T] = t.k * sqrt(x[t])", "error: c[b]: with this data it is not concave")]
    [InlineData("cost c[t in T] = tiers(x[t], [0: t.k, 0.5: 0])", "error: c[b]: with this data it is not concave")]
    [InlineData("cost c[t in T] = log(t.k + x[t])", "error: c[b]: log needs an argument above 0")]
    [InlineData("cost c[t in T] = x[t] / (t.k + 1)", "error: c[b]: a number in it is not finite")]
    [InlineData(
        "cost c[t in T] = x[prev(t)]",
        "error: c[a]: the first row of 'T' has no previous one; guard it with 'first'."
    )]
    [InlineData("cost c = x[\"z\"]", "error: c: T[z] does not exist.")]
    [InlineData(
        "var y[t in T where t.k > 0] in [0, 1] cost c[t in T] = x[t] + y[t]",
        "error: c[b]: y[b] does not exist."
    )]
    public void What_only_data_can_break_names_the_row(string statement, string message)
    {
        var run = Tool.Solve(
            $"table T(key name, k) var x[t in T] in [0, 1] {statement}",
            [("T.csv", "name,k\na,1\nb,-1\n")]
        );
        Assert.Equal(1, run.ExitCode);
        Assert.Contains(message, run.Error);
    }
}
