using System.Diagnostics;
using Concave.Native;
using Concave.Tests.Support;

namespace Concave.Tests.Native;

public sealed class LoadFailureTests(Deployment deployment) : IClassFixture<Deployment>
{
    private const string Model = "model Small\nvar x in [1, 4]\ncost c = sqrt(x)";

    private static readonly string Warehouses = Repository.ExampleModel("warehouses");

    public enum Damage
    {
        Removed,
        Overwritten,
        CutShort,
        Replaced,
    }

    public static TheoryData<Damage, string> Causes { get; } =
        new()
        {
            { Damage.Removed, "is not deployed" },
            { Damage.Overwritten, "damaged" },
            { Damage.CutShort, "damaged" },
            { Damage.Replaced, "damaged" },
        };

    [Theory]
    [MemberData(nameof(Causes))]
    public void The_command_says_why_HiGHS_does_not_load(Damage damage, string cause)
    {
        var solve = deployment.Command("solve", Warehouses, "--engine", "general", "--json");
        var run = RunWith(damage, HighsLibrary.FileName, solve);
        var line = Assert.Single(run.Error.TrimEnd().Split('\n'));
        Assert.StartsWith("error: The HiGHS solver cannot be loaded.", line);
        Assert.Contains(HighsLibrary.FileName, line);
        Assert.Contains(cause, line);
        Assert.Equal(1, run.ExitCode);
        Assert.Empty(run.Out);
    }

    [Fact]
    public void Solve_says_why_HiGHS_does_not_load()
    {
        var program = Attempt("Solve(new() { Engine = Concave.EngineChoice.General })");
        var run = RunWith(Damage.Removed, HighsLibrary.FileName, program);
        Assert.StartsWith($"The HiGHS solver cannot be loaded. Its file {HighsLibrary.FileName}", run.Out);
    }

    [Theory]
    [MemberData(nameof(Causes))]
    public void BuildMip_says_why_OR_Tools_does_not_load(Damage damage, string cause)
    {
        var run = RunWith(damage, ScipLibrary.FileName, Attempt("BuildMip()"));
        Assert.StartsWith("The SCIP solver cannot be loaded.", run.Out);
        Assert.Contains(cause, run.Out);
    }

    [SkippableTheory]
    [InlineData(Damage.Removed)]
    [InlineData(Damage.Overwritten)]
    [InlineData(Damage.CutShort)]
    public void BuildMip_names_the_dependency_that_does_not_load(Damage damage)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Other loaders do not name it in this way.");
        var run = RunWith(damage, "libscip.*", Attempt("BuildMip()"));
        Assert.Matches(@"^The SCIP solver cannot be loaded\..* Detail: .*libscip\.so", run.Out);
    }

    [Fact]
    public void Solving_does_not_need_SCIP()
    {
        var solve = deployment.Command("solve", Warehouses, "--engine", "general", "--json");
        var run = RunWith(Damage.CutShort, "libscip.*", solve);
        Assert.Equal("solved", run.Json.GetProperty("status").GetString());
    }

    [Theory]
    [InlineData("win-x64", "highs.dll", "Visual C++ Redistributable")]
    [InlineData("win-x64", null, "is not deployed")]
    [InlineData("win-arm64", null, "no package for win-arm64. Run the program on the x64 build of .NET")]
    [InlineData("linux-musl-x64", "libhighs.so.1", "no package for linux-musl-x64. Use a Linux with glibc")]
    [InlineData("linux-arm", null, "no package for linux-arm. Use one of linux-x64")]
    public void The_likely_cause_depends_on_the_platform(string platform, string? path, string cause) =>
        Assert.Contains(cause, LoadFailure.LikelyCause(platform, "highs", path));

    private ProcessStartInfo Attempt(string call) =>
        deployment.UserProgram(
            Model,
            $$"""try { new Small().{{call}}; } catch (DllNotFoundException error) { Console.Write(error.Message); }"""
        );

    private Tool RunWith(Damage damage, string pattern, ProcessStartInfo start)
    {
        var path = deployment.Find(pattern);
        var sound = File.ReadAllBytes(path);
        File.Delete(path);
        if (damage != Damage.Removed)
        {
            File.WriteAllBytes(
                path,
                damage switch
                {
                    Damage.CutShort => sound[..(sound.Length / 2)],
                    Damage.Replaced => File.ReadAllBytes(deployment.Find("*bz2.*")),
                    _ => new byte[4096],
                }
            );
        }

        try
        {
            return Programs.Run(start);
        }
        finally
        {
            File.WriteAllBytes(path, sound);
        }
    }
}
