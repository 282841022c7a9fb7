using Concave;

namespace Examples.Annotated;

public sealed record Link(
    string Name,
    string Tail,
    string Head,
    [NonNegative] double Install,
    [NonNegative] double Scale,
    [Between(0, 1)] double Exponent
);

public sealed record Demand(string Origin, string Destination, double Volume);

[ConcaveModel]
public sealed partial class Backbone
{
    public required IReadOnlyList<Link> Links { get; init; }

    public required IReadOnlyList<Demand> Demands { get; init; }

    [Flow(nameof(Link.Tail), nameof(Link.Head))]
    [Carries(nameof(Demands), nameof(Demand.Volume), from: nameof(Demand.Origin), to: nameof(Demand.Destination))]
    private partial double Traffic(Link link);

    [Cost]
    private double Capacity(Link link) =>
        Costs.Setup(link.Install, Traffic(link)) + (link.Scale * Math.Pow(Traffic(link), link.Exponent));
}
