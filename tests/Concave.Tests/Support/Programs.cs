using System.Diagnostics;

namespace Concave.Tests.Support;

/// <summary>Programs that run in a process of their own.</summary>
internal static class Programs
{
    // Only keeps a program that hangs from holding up all other tests.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    /// <summary>The file of an installed program. The test is skipped where there is none.</summary>
    public static string Require(string name)
    {
        var file = OperatingSystem.IsWindows() ? $"{name}.exe" : name;
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var path = folders.Select(folder => Path.Combine(folder, file)).FirstOrDefault(File.Exists);
        Skip.If(path is null, $"{name} is not installed.");
        return path;
    }

    public static Tool Run(ProcessStartInfo start, string input = "")
    {
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{start.FileName} did not end.");
        }

        return new(process.ExitCode, output.Result, error.Result);
    }
}
