using System.Text.RegularExpressions;

namespace Concave.Data;

/// <summary>Matches declared names to the names in files, whatever their case, spacing and punctuation.</summary>
internal static partial class Headers
{
    /// <summary>
    /// Those that match exactly or, failing that, loosely or, failing that, without a unit in brackets.
    /// </summary>
    public static List<T> Find<T>(IEnumerable<T> candidates, Func<T, string> nameOf, string declared)
    {
        var all = candidates.Where(candidate => Matches(nameOf(candidate), declared)).ToList();
        var exact = all.FindAll(candidate => nameOf(candidate).Trim() == declared);
        if (exact.Count > 0)
        {
            return exact;
        }

        var loose = all.FindAll(candidate => Essence(nameOf(candidate)) == Essence(declared));
        return loose.Count > 0 ? loose : all;
    }

    public static bool Matches(string written, string declared) =>
        written == declared
        || (
            written.Any(char.IsLetter)
            && Essence(declared) is [_, ..] essence
            && (Essence(written) == essence || Essence(Unit().Replace(written, "")) == essence)
        );

    private static string Essence(string name) =>
        string.Concat(name.Replace('\uFFFE', ' ').Normalize().Where(char.IsLetterOrDigit)).ToUpperInvariant();

    [GeneratedRegex(@"[(\[][^()\[\]]*[)\]]\s*$")]
    private static partial Regex Unit();
}
