namespace Concave.Functions;

/// <summary>
/// A function cannot be built or evaluated. The message is a clause; the caller adds where it happened.
/// </summary>
internal sealed class FunctionException(string message) : Exception(message);
