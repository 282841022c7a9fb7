namespace Concave.Benchmarks;

/// <summary>The two files of the repository that the benchmark keeps up to date.</summary>
internal sealed record Checkout(string Root)
{
    public string Results => Path.Combine(Root, "tests", "Concave.Benchmarks", "results.tsv");

    public string Page => Path.Combine(Root, "docs", "performance.md");

    /// <summary>The checkout in which this program was built.</summary>
    public static Checkout Find()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Dsl.sln")))
        {
            folder = folder.Parent ?? throw new InvalidDataException("The benchmark must run inside the checkout.");
        }

        return new(folder.FullName);
    }

    /// <summary>Writes beside a file and then replaces it, so that an interruption leaves it whole.</summary>
    public static void Replace(string path, string text)
    {
        var draft = path + ".tmp";
        File.WriteAllText(draft, text);
        File.Move(draft, path, overwrite: true);
    }
}
