using System.Text.RegularExpressions;
using Concave.Benchmarks.Storing;

namespace Concave.Benchmarks.Writing;

/// <summary>Writes each exhibit between its markers on the page, and leaves the rest as it is.</summary>
internal static partial class Page
{
    public static string Fill(string page, IEnumerable<Exhibit> exhibits, ResultStore store)
    {
        var unplaced = exhibits.ToDictionary(exhibit => exhibit.Marker);
        var filled = Place().Replace(page, place => Write(place.Groups["marker"].Value));
        if (unplaced.Keys.FirstOrDefault() is { } missing)
        {
            throw new InvalidDataException($"The page needs the lines '{Opening(missing)}' and '<!-- end -->'.");
        }

        return filled;

        string Write(string marker) =>
            unplaced.Remove(marker, out var exhibit)
                ? $"{Opening(marker)}\n\n{exhibit.Write(store)}\n\n<!-- end -->"
                : throw new InvalidDataException($"'{Opening(marker)}' is on the page twice, or is in no suite.");
    }

    private static string Opening(string marker) => $"<!-- results: {marker} -->";

    // A place holds no other comment, so a forgotten end cannot swallow the prose up to the next table.
    [GeneratedRegex(@"^<!-- results: (?<marker>\S+) -->\n((?!<!--).*\n)*<!-- end -->", RegexOptions.Multiline)]
    private static partial Regex Place();
}
