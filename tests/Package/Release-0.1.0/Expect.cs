using System.Runtime.CompilerServices;

namespace Release;

/// <summary>Counts checks, and names the place of each that fails.</summary>
internal static class Expect
{
    public static int Held { get; private set; }

    public static int Failed { get; private set; }

    public static void True(bool holds, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        Record(holds, "the condition is false", file, line);

    public static void Equal<T>(
        T expected, T actual, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        Record(Equals(expected, actual), $"expected {expected}, but got {actual}", file, line);

    /// <summary>Allows for the default gap.</summary>
    public static void Near(
        double expected, double actual, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        var tolerance = 0.0011 * Math.Max(1, Math.Abs(expected));
        Record(Math.Abs(expected - actual) <= tolerance, $"expected {expected}, but got {actual}", file, line);
    }

    public static void Contains(
        string part, string text, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        Record(text.Contains(part, StringComparison.Ordinal), $"'{part}' is not in '{text}'", file, line);

    public static TException? Thrown<TException>(Action action)
        where TException : Exception
    {
        try
        {
            action();
            return null;
        }
        catch (TException error)
        {
            return error;
        }
    }

    private static void Record(bool holds, string fault, string file, int line)
    {
        if (holds)
        {
            Held++;
            return;
        }

        Failed++;
        Console.Error.WriteLine($"{Path.GetFileName(file)}({line}): {fault}");
    }
}
