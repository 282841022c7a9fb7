namespace Concave.Tests.Support;

/// <summary>Files of the checkout that tests read.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string Path(params string[] parts) => System.IO.Path.Combine([Root, .. parts]);

    public static string ExampleModel(string name) => Path("examples", name, name + ".concave");

    public static TheoryData<string> Examples =>
        [
            .. Directory
                .EnumerateDirectories(Path("examples"))
                .Select(folder => System.IO.Path.GetFileName(folder))
                .Where(name => File.Exists(ExampleModel(name)))
                .Order(),
        ];

    /// <summary>
    /// A folder of public instances, which are not part of the project. The test is skipped where it is absent.
    /// </summary>
    public static string PublicInstances(string name)
    {
        var folder = Path("..", "shared", "data", name);
        Skip.IfNot(Directory.Exists(folder), $"The public instances '{name}' are not beside the checkout.");
        return folder;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(System.IO.Path.Combine(folder.FullName, "Dsl.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
