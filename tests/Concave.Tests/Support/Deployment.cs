using System.Diagnostics;
using Microsoft.CodeAnalysis;

namespace Concave.Tests.Support;

/// <summary>A copy of the built command and its libraries, to run in processes of their own and to damage.</summary>
public sealed class Deployment : IDisposable
{
    private const string Name = "Concave.Cli";

    private readonly TempFolder _folder = new();

    public Deployment()
    {
        var manifest = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, $"{Name}.deps.json"));
        foreach (var path in Directory.EnumerateFiles(AppContext.BaseDirectory, "*", SearchOption.AllDirectories))
        {
            var file = Path.GetFileName(path);
            if (file.StartsWith($"{Name}.", StringComparison.Ordinal) || manifest.Contains($"{file}\""))
            {
                var copy = _folder[Path.GetRelativePath(AppContext.BaseDirectory, path)];
                Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
                File.Copy(path, copy);
            }
        }
    }

    private static string Host => Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    /// <summary>The copy of the one file whose name matches a pattern.</summary>
    public string Find(string pattern) =>
        Directory.GetFiles(_folder.Path, pattern, SearchOption.AllDirectories).Single();

    public ProcessStartInfo Command(params string[] args) => new(Host, [_folder[$"{Name}.dll"], .. args]);

    /// <summary>A user's program, with the class that the generator makes of a model.</summary>
    public ProcessStartInfo UserProgram(string? model, string source)
    {
        var compilation = Compiler.Generate(model, source);
        var program = Emit(compilation.WithOptions(compilation.Options.WithOutputKind(OutputKind.ConsoleApplication)));
        var manifest = _folder[$"{Name}.deps.json"];
        var settings = _folder[$"{Name}.runtimeconfig.json"];
        return new(Host, ["exec", "--depsfile", manifest, "--runtimeconfig", settings, program]);
    }

    /// <summary>The command, with code that runs in its process before it starts.</summary>
    /// <param name="members">The members of a class, among them <c>public static void Initialize()</c>.</param>
    /// <param name="args">The command's arguments.</param>
    public ProcessStartInfo HookedCommand(string members, params string[] args)
    {
        var source = $$"""
            using System.Runtime.InteropServices;
            using System.Threading;
            internal static class StartupHook { {{members}} }
            """;
        var start = Command(args);
        start.Environment["DOTNET_STARTUP_HOOKS"] = Emit(Compiler.Project(source));
        return start;
    }

    public void Dispose() => _folder.Dispose();

    private string Emit(Compilation compilation)
    {
        var path = _folder[$"{Guid.NewGuid():N}.dll"];
        using var image = File.Create(path);
        var result = compilation.Emit(image);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));
        return path;
    }
}
