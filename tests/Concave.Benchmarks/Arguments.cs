namespace Concave.Benchmarks;

/// <summary>The benchmark's command line.</summary>
/// <param name="Suites">The suites to run; none means all.</param>
/// <param name="Data">The folder of public instances, if there is one.</param>
/// <param name="Only">Text that a case's name must contain.</param>
internal sealed record Arguments(IReadOnlyList<string> Suites, string? Data, string Only)
{
    /// <summary>Whether other solvers are run too. They take most of the time.</summary>
    public bool WithPeers { get; init; } = true;

    public static Arguments? Parse(ReadOnlySpan<string> args) =>
        args switch
        {
            [] => new([], null, ""),
            ["--data", var folder, .. var rest] => Parse(rest) is { } others ? others with { Data = folder } : null,
            ["--only", var text, .. var rest] => Parse(rest) is { } others ? others with { Only = text } : null,
            ["--no-peers", .. var rest] => Parse(rest) is { } others ? others with { WithPeers = false } : null,
            [var suite, .. var rest] => Parse(rest) is { } others
                ? others with
                {
                    Suites = [suite, .. others.Suites],
                }
                : null,
        };

    public bool Includes(string name) => name.Contains(Only, StringComparison.Ordinal);
}
