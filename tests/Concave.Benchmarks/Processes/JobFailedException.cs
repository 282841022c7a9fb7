namespace Concave.Benchmarks.Processes;

/// <summary>A run broke in a way that is no measurement, so nothing is stored for it.</summary>
internal sealed class JobFailedException(string message) : Exception(message);
