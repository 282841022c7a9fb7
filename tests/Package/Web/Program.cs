using System.Text.Json.Nodes;
using Concave;
using Microsoft.AspNetCore.Mvc;

// A model outside any namespace, among ASP.NET's global usings.
// Its plan is sent as each kind of result, with no server.
var builder = WebApplication.CreateBuilder();
builder.Logging.ClearProviders();
builder.Services.AddControllers();
var app = builder.Build();

var plan = new M().Solve();
var infeasible = new M { Least = 9 }.Solve();
string[] answers =
[
    await Send(Results.Ok(plan).ExecuteAsync),
    await Send(TypedResults.Ok<Solution>(plan).ExecuteAsync),
    await Send(RequestDelegateFactory.Create(() => plan).RequestDelegate),
    await Send(context => new OkObjectResult(plan).ExecuteResultAsync(new(context, new(), new()))),
    await Send(Results.Json(infeasible).ExecuteAsync),
    await Send(Results.Ok(new Web.RouteModel().Solve()).ExecuteAsync),
];

var found = string.Join(", ", answers);
Console.WriteLine($"ASP.NET sends: {found}");
return found == "solved 1, solved 1, solved 1, solved 1, infeasible null, solved 2" ? 0 : 1;

async Task<string> Send(RequestDelegate respond)
{
    using var body = new MemoryStream();
    var context = new DefaultHttpContext { RequestServices = app.Services };
    context.Response.Body = body;
    await respond(context);
    await context.Response.CompleteAsync();
    var json = JsonNode.Parse(body.ToArray())!;
    return $"{json["status"]} {json["objective"]?.ToJsonString() ?? "null"}";
}

[ConcaveModel]
public partial class M
{
    public double Least { get; init; }

    [Variable(Min = 1, Max = 4)]
    private partial double X { get; }

    [Cost]
    private double Total => X;

    [Constraint]
    private bool Enough => X >= Least;
}

namespace Web.Route
{
    internal sealed class Endpoints;
}
