using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;

namespace Release;

/// <summary>The command line, as a script uses it: flags, exit codes, JSON and the files that it writes.</summary>
internal sealed class CommandChecks(string command)
{
    private const string Supply = "models/supply.concave";

    public void Run()
    {
        Solve();
        Data();
        Routes();
        Statuses();
        Errors();
        Export();
        Approximate();
        NewAndCheck();
        LanguageServer();
    }

    private static string Lines(string path) => string.Join("|", File.ReadAllLines(path));

    private static double Number(JsonNode? node) => node?.GetValue<double>() ?? double.NaN;

    private static string Framed(string message) => $"Content-Length: {message.Length}\r\n\r\n{message}";

    private void Solve()
    {
        const string Search = "--gap 1e-7 --time-limit 300 --threads 1 --engine general";
        var json = Json($"solve {Supply} --data data/csv {Search} --json --out plan --report plan.html");
        Expect.Equal("solved minimize general", $"{json["status"]} {json["sense"]} {json["engine"]}");
        Expect.Near(25, Number(json["objective"]));
        Expect.Near(25, Number(json["bound"]));
        Expect.True(Number(json["gap"]) <= 1e-6 && Number(json["seconds"]) >= 0);
        Expect.Near(16, Number(json["terms"]?["building"]));
        Expect.Near(9, Number(json["terms"]?["haulage"]));
        Expect.True(JsonNode.DeepEquals(
            JsonNode.Parse("""{ "ship": [{ "key": ["Köln", "London"], "value": 9 }] }"""), json["variables"]));

        Expect.Equal("site,customer,value|Köln,London,9|Leeds,London,0", Lines("plan/ship.csv"));
        Expect.Equal("name,value|Köln,16|Leeds,0", Lines("plan/building.csv"));
        Expect.True(File.ReadAllBytes("plan/ship.csv").AsSpan().StartsWith(Encoding.UTF8.Preamble));
        Expect.Contains("<html", File.ReadAllText("plan.html"));
    }

    private void Data()
    {
        Expect.Near(25, Objective($"{Supply} --data data/supply.json --engine auto --decimal auto"));
        Expect.Near(25, Objective($"{Supply} --data data/supply.xlsx --decimal point"));
        const string Polish = "--data data/polish --decimal comma --encoding windows-1250";
        Expect.Near(37, Objective($"{Supply} {Polish} --set exponent=1"));
        Expect.Near(2331, Objective("models/shapes.concave"));
        Expect.Near(13, Objective("models/depots.concave --engine byrka"));

        var lots = Json("solve models/lots.concave --data data/lots --set charge=50 --json");
        Expect.Near(125, Number(lots["objective"]));
        Expect.Equal("[1]", lots["variables"]?["order"]?[0]?["key"]?.ToJsonString());
    }

    private void Routes()
    {
        var json = Json("solve models/network.concave --data data/network --json --out routes");
        const string Expected = """
            [
              { "key": ["A", "C"], "amount": 9, "edges": [["AB"], ["CB"]] },
              { "key": ["A", "B"], "amount": 7, "edges": [["AB"]] }
            ]
            """;
        Expect.True(JsonNode.DeepEquals(JsonNode.Parse(Expected), json["routes"]?["traffic"]));
        Expect.Equal("flow", $"{json["engine"]}");
        Expect.Equal("name,value|AB,16|CB,9|AC,0", Lines("routes/traffic.csv"));
        Expect.Equal(
            "origin,destination,amount,nodes,edges|A,C,9,A > B > C,AB > CB|A,B,7,A > B,AB",
            Lines("routes/traffic-routes.csv"));
    }

    private void Statuses()
    {
        var gain = Json("solve models/campaign.concave --json");
        Expect.Equal("maximize []", $"{gain["sense"]} {gain["variables"]?["spend"]?[0]?["key"]?.ToJsonString()}");

        var infeasible = Json("solve models/campaign.concave --set least=200 --json", exitCode: 3).AsObject();
        Expect.Equal("infeasible", $"{infeasible["status"]}");
        string[] numbers = ["objective", "bound", "gap"];
        Expect.True(numbers.All(name => infeasible.ContainsKey(name) && infeasible[name] is null));
        Expect.Contains("committed", $"{infeasible["explanation"]?.AsArray()}");

        File.WriteAllText("runaway.model", "var x >= 0 var y >= 0 cost c = -x constraint k: x <= y");
        Expect.Equal("unbounded", $"{Json("solve runaway.model --json", exitCode: 3)["status"]}");
    }

    private void Errors()
    {
        File.WriteAllText("convex.model", "var x in [0, 1] cost c = x^2");
        Expect.Contains("CCV101", Start("check convex.model", exitCode: 1).Error);
        Expect.Contains("--gap", Start($"solve {Supply} --gap wide", exitCode: 2).Error);
    }

    private void Export()
    {
        Start($"export {Supply} --data data/csv --epsilon 0.05 --to model.lp --formulation default --method minimal");
        Expect.Contains("Minimize", File.ReadAllText("model.lp"));
        Start($"export {Supply} --data data/csv --to model.mps --formulation paper --method grid --smallest-amount 1");
        Expect.Contains("ship(Leeds,London)", File.ReadAllText("model.mps"));
    }

    private void Approximate()
    {
        var fewest = Json("approximate sqrt(x) --from 1 --to 1e6 --epsilon 0.01 --method minimal --json");
        var first = fewest["pieces"]?[0];
        Expect.Equal(25, fewest["pieces"]?.AsArray().Count);
        Expect.True(Number(fewest["error"]) <= 0.01001 && Number(first?["from"]) == 1 && Number(first?["to"]) > 1);
        Expect.True(Number(first?["intercept"]) + Number(first?["slope"]) is >= 1 and <= 1.01001);

        var secant = Json("approximate sqrt(x) --from 1 --to 100 --method grid --secants --whole --json")["pieces"]?[0];
        Expect.Near(1, Number(secant?["intercept"]) + Number(secant?["slope"]));
    }

    private void NewAndCheck()
    {
        Start("new starter");
        Expect.Contains("solved", Start("solve starter/starter.concave").Output.ToLowerInvariant());
        Expect.Contains("building", Start($"check {Supply} --data data/csv --epsilon 0.05").Output);
    }

    private void LanguageServer()
    {
        using var server = Launch("lsp --stdio");
        const string Initialize = """{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}""";
        server.StandardInput.Write(Framed(Initialize));
        server.StandardInput.Flush();

        // The answer has begun once its header is there. Closing the input then ends the server.
        Expect.Contains("Content-Length", server.StandardOutput.ReadLine() ?? "");
        server.StandardInput.Close();
        Expect.Contains("hoverProvider", server.StandardOutput.ReadToEnd());
        server.WaitForExit();
    }

    private double Objective(string arguments) => Number(Json($"solve {arguments} --json")["objective"]);

    private JsonNode Json(string arguments, int exitCode = 0) => JsonNode.Parse(Start(arguments, exitCode).Output)!;

    private (string Output, string Error) Start(string arguments, int exitCode = 0)
    {
        using var process = Launch(arguments);
        var error = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != exitCode)
        {
            throw new InvalidOperationException($"'{arguments}' exits {process.ExitCode}: {error.Result}");
        }

        return (output, error.Result);
    }

    private Process Launch(string arguments) => Process.Start(new ProcessStartInfo(command, arguments)
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
        StandardOutputEncoding = Encoding.UTF8,
    })!;
}
