namespace Concave.Functions;

/// <summary>
/// Suggestions for misspelt names. It stands here because both the compiler and the data reader use it.
/// </summary>
internal static class Spelling
{
    /// <summary>
    /// A sentence that suggests the nearest candidate, with a leading space, or nothing where none is near.
    /// </summary>
    public static string DidYouMean(string name, IEnumerable<string> candidates)
    {
        string? best = null;
        var least = name.Length switch
        {
            < 3 => 1,
            < 6 => 2,
            _ => 3,
        };
        var similar = candidates.Where(candidate => candidate != name && Math.Abs(candidate.Length - name.Length) < 3);
        foreach (var candidate in similar)
        {
            var distance = Distance(name.ToUpperInvariant(), candidate.ToUpperInvariant());
            if (distance < least)
            {
                best = candidate;
                least = distance;
            }
        }

        return best is null ? "" : $" Did you mean '{best}'?";
    }

    // Edits, where swapping two neighbours counts as one.
    private static int Distance(string a, string b)
    {
        var older = new int[b.Length + 1];
        var old = new int[b.Length + 1];
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        for (var i = 1; i <= a.Length; i++)
        {
            (older, old, row) = (old, row, older);
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(old[j], row[j - 1]) + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
                }
            }
        }

        return row[b.Length];
    }
}
