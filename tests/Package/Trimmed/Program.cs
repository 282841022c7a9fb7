using System.Text.Json;
using System.Text.Json.Serialization;
using Concave;

// Nothing here reads a row's name, so the names survive trimming only if generated code asks for them.
var model = new Shipping();
var plan = model.Solve();
var json = JsonSerializer.Serialize(plan, Answers.Default.Solution);
Require(json, """ "objective":5, """);
Require(json, """ "Ship":[{"key":["Leeds",7],"value":4}] """);
Require(json, """ "Berths":[{"key":["Hull"],"value":3}] """);

plan.WriteReport("plan.html");
Require(File.ReadAllText("plan.html"), "Leeds");

using var mip = model.BuildMip();
mip.Solver.Solve();
Require($"{mip.Ship[model.Lanes[0]].Name()} = {Math.Round(mip.TrueObjective())}", "Ship(Leeds,7) = 5");

File.WriteAllText("Items.csv", "name,least\nbolts,9\n");
object stock = Trimmed.Stock.Load(".").Solve();
Require(JsonSerializer.Serialize(stock, Answers.Default.Object), """ "held":[{"key":["bolts"],"value":9}] """);
Console.WriteLine($"The trimmed program gives {json}");

static void Require(string text, string part)
{
    if (!text.Contains(part.Trim(), StringComparison.Ordinal))
    {
        throw new InvalidOperationException($"{part} is not in {text}");
    }
}

internal interface IPlace;

internal sealed class Port(string name) : IPlace
{
    public string Name => name;
}

internal sealed class Site(string name)
{
    public string Name => name;
}

internal sealed class Customer(int id)
{
    public int Id => id;
}

internal sealed class Lane(Site site, Customer customer)
{
    public Site Site => site;

    public Customer Customer => customer;
}

[ConcaveModel]
internal sealed partial class Shipping
{
    public Lane[] Lanes { get; } = [new(new("Leeds"), new(7))];

    public IPlace[] Places { get; } = [new Port("Hull")];

    [Variable(Min = 4, Max = 9)]
    private partial double Ship(Lane lane);

    [Variable(Min = 3, Max = 9)]
    private partial int Berths(IPlace place);

    [Cost]
    private double Freight(Lane lane) => Math.Sqrt(Ship(lane));

    [Cost]
    private double Dues(IPlace place) => Berths(place);
}

[JsonSerializable(typeof(Solution))]
[JsonSerializable(typeof(object))]
internal sealed partial class Answers : JsonSerializerContext;
