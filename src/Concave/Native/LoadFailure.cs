using System.Runtime.InteropServices;

namespace Concave.Native;

/// <summary>Explains why a solver's native library did not load.</summary>
internal static class LoadFailure
{
    private const string Redeploy =
        "Install or publish the program again, and copy all of its output, with the 'runtimes' folder if it has one.";

    // The words of glibc's loader for a sound file that the system will not let it run.
    private const string MappingRefused = "failed to map segment";

    private static readonly string[] Platforms = ["linux-x64", "linux-arm64", "osx-x64", "osx-arm64", "win-x64"];

    /// <summary>Whether a failure to load is what caused this error.</summary>
    public static bool IsBehind(Exception error) =>
        error.GetBaseException() is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException;

    public static DllNotFoundException Explain(string solver, string fileName, Exception error)
    {
        var path = NativeFiles.Find(fileName);
        var reason = path is null ? null : LoaderReason(error, path);
        var cause =
            reason?.Contains(MappingRefused, StringComparison.Ordinal) == true
                ? "Either memory has run out, or the program is on a drive that is mounted with noexec."
                : LikelyCause(CurrentPlatform(), fileName, path);
        var detail = reason is null ? "" : $" Detail: {reason}";
        return new($"The {solver} solver cannot be loaded. {cause}{detail}", error);
    }

    /// <param name="platform">A portable runtime identifier, such as <c>win-x64</c>.</param>
    /// <param name="fileName">The library.</param>
    /// <param name="path">Where it is, or null where it is missing.</param>
    public static string LikelyCause(string platform, string fileName, string? path)
    {
        if (!Platforms.Contains(platform))
        {
            return $"OR-Tools, which supplies it, has no package for {platform}. {OtherPlatform(platform)}";
        }

        if (path is null)
        {
            return $"Its file {fileName} for {platform} is not deployed in {AppContext.BaseDirectory}. {Redeploy}";
        }

        if (platform == "win-x64")
        {
            return $"{path} needs the Microsoft Visual C++ Redistributable for x64: install its latest version. "
                + $"If that is there already, a file is damaged or missing. {Redeploy}";
        }

        return $"{path}, or a library that it needs, is damaged, missing or made for another system. {Redeploy}";
    }

    private static string OtherPlatform(string platform) =>
        platform.Split('-') switch
        {
            ["win", _] => "Run the program on the x64 build of .NET, which Windows on Arm can run too.",
            ["linux", "musl", _] => "Use a Linux with glibc, such as Debian or Ubuntu, in place of Alpine.",
            _ => $"Use one of {string.Join(", ", Platforms)}.",
        };

    private static string CurrentPlatform() =>
        $"{CurrentSystem()}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";

    // A distribution's own build of .NET has an identifier such as ubuntu.24.04-x64, which no package uses.
    private static string CurrentSystem()
    {
        var identifier = RuntimeInformation.RuntimeIdentifier;
        var system = identifier.Split('.', '-')[0];
        if (system == "alpine" || identifier.Contains("musl", StringComparison.Ordinal))
        {
            return "linux-musl";
        }

        return OperatingSystem.IsLinux() ? "linux" : system;
    }

    // On Unix, the runtime gives general advice and then a line for each path that it tried, most of them in vain.
    private static string LoaderReason(Exception error, string path)
    {
        var lines = error.GetBaseException().Message.Split('\n', StringSplitOptions.TrimEntries);
        var attempts = lines.Skip(1).Where(line => line.Length > 0);
        return attempts.FirstOrDefault(line => !NamesAbsentFile(line, path)) ?? lines[0];
    }

    private static bool NamesAbsentFile(string line, string path)
    {
        var subject = line.Split(": ")[0];
        if (Path.IsPathRooted(subject))
        {
            return !File.Exists(subject);
        }

        // A bare name is a dependency that is missing, unless it is this library, sought in the system's folders.
        return subject.Contains(Path.GetFileName(path), StringComparison.Ordinal);
    }
}
