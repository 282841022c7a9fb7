using Concave.Functions;

namespace Concave;

/// <summary>A model or its data cannot be used. Each error names the place and the cause.</summary>
public sealed class ModelException : Exception
{
    internal ModelException(string error, Exception? cause = null)
        : base(error, cause) => Errors = [error];

    internal ModelException(IReadOnlyList<string> errors)
        : base(string.Join(Environment.NewLine, errors)) => Errors = errors;

    /// <summary>The errors, one sentence each.</summary>
    public IReadOnlyList<string> Errors { get; }

    /// <summary>Whether the model is sound, but infeasible or unbounded.</summary>
    internal bool ProvesNoOptimum { get; init; }

    /// <summary>Runs part of a declaration, and puts its name to any fault.</summary>
    internal static T Naming<T>(string name, Func<T> evaluate)
    {
        try
        {
            return evaluate();
        }
        catch (Exception error) when (FaultIn(error) is { } fault)
        {
            throw new ModelException($"{name}: {fault.Message}.");
        }
    }

    /// <summary>A fault as it is thrown by public helpers, which users also call outside a solve.</summary>
    internal static ArgumentException Outside(FunctionException fault) =>
        new($"{char.ToUpperInvariant(fault.Message[0])}{fault.Message[1..]}.", fault);

    /// <summary>The fault of the model behind an exception, if there is one.</summary>
    internal static FunctionException? FaultIn(Exception error) =>
        error as FunctionException ?? (error as ArgumentException)?.InnerException as FunctionException;
}
