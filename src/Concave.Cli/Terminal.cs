namespace Concave.Cli;

/// <summary>
/// Where a command writes: results to <paramref name="Out"/>, diagnostics and progress to <paramref name="Error"/>.
/// </summary>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="IsLive">Whether a person is watching standard error, so that a line can be redrawn.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsLive = false)
{
    public const int Unlimited = int.MaxValue;

    /// <summary>The column at which help wraps.</summary>
    public int Width { get; init; } = Unlimited;

    /// <summary>Standard output, for a protocol that counts bytes.</summary>
    public Stream OutBytes { get; init; } = Stream.Null;

    /// <summary>A user's text without the control characters that a terminal would obey.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) && c != '\t' ? ' ' : c));
}
