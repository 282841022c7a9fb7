namespace Concave.Benchmarks.Storing;

/// <summary>What a result is stored under. Tables that ask for the same run share its result.</summary>
/// <param name="Gap">The relative gap that was asked for.</param>
/// <param name="Cap">The time limit, in seconds.</param>
internal sealed record ResultKey(string Case, string Solver, double Gap, double Cap);
