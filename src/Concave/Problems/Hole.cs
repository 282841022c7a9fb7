namespace Concave.Problems;

/// <summary>
/// Values strictly between <paramref name="From"/> and <paramref name="To"/> are ruled out: <c>zero or in [m, u]</c>.
/// </summary>
internal readonly record struct Hole(int Variable, double From, double To);
