using System.Globalization;

namespace Concave.Benchmarks.Instances;

/// <summary>Public instances, and the figures that were published for them.</summary>
internal static class Published
{
    /// <summary>The files of a set, in natural order; none, with a note, where the data is absent.</summary>
    public static List<(string Name, string Path)> Files(Arguments arguments, string set)
    {
        if (arguments.Data is null || !Directory.Exists(Path.Combine(arguments.Data, set)))
        {
            Console.WriteLine($"\nThe set '{set}' is skipped: pass --data with a folder that holds it.");
            return [];
        }

        return
        [
            .. Directory
                .EnumerateFiles(Path.Combine(arguments.Data, set))
                .Select(path => (Name: Path.GetFileName(path).Split('.')[0], path))
                .Where(file => Path.GetExtension(file.path) != ".tsv" && arguments.Includes($"{set} {file.Name}"))
                .OrderBy(
                    file =>
                        System.Text.RegularExpressions.Regex.Replace(file.Name, @"\d+", digits =>
                            digits.Value.PadLeft(6, '0')
                        ),
                    StringComparer.Ordinal
                ),
        ];
    }

    /// <summary>The numbers on an instance's line of the <c>published.tsv</c> beside it.</summary>
    public static double[] Figures((string Name, string Path) file) =>
        [
            .. File.ReadLines(Path.Combine(Path.GetDirectoryName(file.Path)!, "published.tsv"))
                .Select(Words)
                .First(words => words[0] == file.Name)
                .Skip(1)
                .Select(Number),
        ];

    public static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
