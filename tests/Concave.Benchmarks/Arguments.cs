namespace Concave.Benchmarks;

/// <summary>The benchmark's command line.</summary>
internal sealed record Arguments
{
    public const string Options = """
          --data FOLDER   Where the public instances are. Without it, they are not run.
          --only TEXT     Run only the cases whose name contains the text.
          --no-peers      Run no other solver. Their stored results are still shown.
          --fresh-peers   Run the other solvers even where their stored results still apply.
          --no-concave    Run only the other solvers.
          --no-save       Print and compare, but change no file.
          --tables        Run nothing, and write the tables from the stored results.
        """;

    /// <summary>The suites to run; none means all.</summary>
    public IReadOnlyList<string> Suites { get; init; } = [];

    /// <summary>The folder of public instances, if there is one.</summary>
    public string? Data { get; init; }

    /// <summary>Text that a case's name must contain.</summary>
    public string Only { get; init; } = "";

    public PeerRuns Peers { get; init; } = PeerRuns.WhereNeeded;

    public bool RunsConcave { get; init; } = true;

    public bool Saves { get; init; } = true;

    public bool OnlyWritesTables { get; init; }

    /// <summary>Null where the command line is not understood.</summary>
    public static Arguments? Parse(IEnumerable<string> args)
    {
        var words = new Queue<string>(args);
        var parsed = new Arguments();
        while (parsed is not null && words.TryDequeue(out var word))
        {
            parsed = word switch
            {
                "--data" when words.TryDequeue(out var folder) => parsed with { Data = folder },
                "--only" when words.TryDequeue(out var text) => parsed with { Only = text },
                "--no-peers" when parsed.Peers != PeerRuns.All => parsed with { Peers = PeerRuns.None },
                "--fresh-peers" when parsed.Peers != PeerRuns.None => parsed with { Peers = PeerRuns.All },
                "--no-concave" => parsed with { RunsConcave = false },
                "--no-save" => parsed with { Saves = false },
                "--tables" => parsed with { OnlyWritesTables = true },
                ['-', ..] => null,
                _ => parsed with { Suites = [.. parsed.Suites, word] },
            };
        }

        return parsed;
    }

    public bool IncludesSuite(string name) => Suites.Count == 0 || Suites.Contains(name);

    public bool IncludesCase(string name) => name.Contains(Only, StringComparison.Ordinal);
}

/// <summary>Which runs of other solvers are made. They take most of the time.</summary>
internal enum PeerRuns
{
    None,

    /// <summary>Those with no stored result that still applies.</summary>
    WhereNeeded,

    All,
}
