using System.Globalization;

namespace Concave.Problems;

/// <summary>
/// Turns the user's labels into distinct names that solvers and their file formats accept: <c>ship(S1,C4)</c>.
/// </summary>
internal sealed class SafeNames
{
    // LP files allow 255 characters; this leaves room for a suffix.
    private const int LongestStem = 200;

    // Words that an LP or MPS reader would take for a section or a bound, and the objective's own name.
    private static readonly string[] Reserved =
    [
        "bin",
        "binaries",
        "binary",
        "bound",
        "bounds",
        "end",
        "free",
        "gen",
        "general",
        "generals",
        "int",
        "integer",
        "integers",
        "max",
        "maximize",
        "maximum",
        "min",
        "minimize",
        "minimum",
        "obj",
        "s.t.",
        "semi",
        "semis",
        "sos",
        "st",
        "subject",
        "such",
        "bnd",
        "columns",
        "endata",
        "indicators",
        "marker",
        "maximise",
        "minimise",
        "name",
        "objname",
        "objsense",
        "qmatrix",
        "quadobj",
        "ranges",
        "rhs",
        "rows",
        "sets",
        "st.",
    ];

    private readonly Dictionary<string, int> _uses = Reserved.ToDictionary(
        word => word,
        _ => 1,
        StringComparer.OrdinalIgnoreCase
    );

    public string Take(string label)
    {
        var stem = string.Concat(label.Replace(", ", ",", StringComparison.Ordinal).Take(LongestStem).Select(Safe));

        // A leading digit, or an e and a digit, would be read as part of a number, and so would the start of "inflow"
        // or "nano".
        var startsLikeNumber = stem.Length >= 3 && stem[..3].ToUpperInvariant() is "INF" or "NAN";
        stem =
            startsLikeNumber
            || stem is [] or ['e' or 'E'] or ['e' or 'E', >= '0' and <= '9', ..]
            || !char.IsAsciiLetter(stem[0])
                ? "_" + stem
                : stem;
        var name = stem;
        while (!_uses.TryAdd(name, 1))
        {
            name = string.Create(CultureInfo.InvariantCulture, $"{stem}_{++_uses[stem]}");
        }

        return name;
    }

    private static char Safe(char letter) =>
        letter switch
        {
            '[' => '(',
            ']' => ')',
            ',' or '.' => letter,
            _ => char.IsAsciiLetterOrDigit(letter) ? letter : '_',
        };
}
