namespace Concave;

/// <summary>A path through a network, and how much of a demand takes it.</summary>
/// <typeparam name="TEdge">The type of the flow's edges.</typeparam>
public sealed class Route<TEdge>
{
    internal Route(double amount, IReadOnlyList<TEdge> edges)
    {
        Amount = amount;
        Edges = edges;
    }

    /// <summary>The amount that takes this path: all of the demand, unless constraints split it.</summary>
    public double Amount { get; }

    /// <summary>The edges in travel order. There are none where the origin is the destination.</summary>
    public IReadOnlyList<TEdge> Edges { get; }
}
