using System.Globalization;
using System.Runtime.InteropServices;
using Concave.Native;
using Concave.Tests.Support;

namespace Concave.Tests.Mip;

/// <summary>Solvers that read an exported file. A test is skipped where its solver is not installed.</summary>
internal static class Readers
{
    public const string Highs = "highs";
    public const string Cbc = "cbc";
    public const string Glpk = "glpsol";

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate int ReadModel(nint solver, [MarshalAs(UnmanagedType.LPUTF8Str)] string path);

    public static bool IsMps(string path) => path.EndsWith(".mps", StringComparison.OrdinalIgnoreCase);

    public static double Optimum(string reader, string path) =>
        reader switch
        {
            Cbc => CbcOptimum(path),
            Glpk => GlpkOptimum(path),
            _ => HighsOptimum(path),
        };

    private static double CbcOptimum(string path)
    {
        using var folder = new TempFolder();
        var run = Programs.Run(new(Programs.Require(Cbc), [path, "solve", "solution", folder["answer"]]));

        // This is how CBC marks a name or a line that it does not accept, before it goes on without it.
        Assert.DoesNotContain("###", run.Out + run.Error);
        var verdict = File.ReadLines(folder["answer"]).First();
        Assert.StartsWith("Optimal", verdict);
        return LastNumber(verdict);
    }

    private static double GlpkOptimum(string path)
    {
        using var folder = new TempFolder();
        var format = IsMps(path) ? "--freemps" : "--lp";
        var run = Programs.Run(new(Programs.Require(Glpk), [format, path, "--write", folder["answer"]]));
        Assert.True(run.ExitCode == 0, run.Out);
        var answer = File.ReadAllLines(folder["answer"]);
        Assert.Matches("Status: +(INTEGER )?OPTIMAL", string.Join('\n', answer));
        return LastNumber(answer.Single(line => line.StartsWith("s ", StringComparison.Ordinal)));
    }

    private static double LastNumber(string line) => double.Parse(line.Split(' ')[^1], CultureInfo.InvariantCulture);

    private static double HighsOptimum(string path)
    {
        const int Optimal = 7;
        var export = NativeLibrary.GetExport(HighsLibrary.Load(), "Highs_readModel");
        var read = Marshal.GetDelegateForFunctionPointer<ReadModel>(export);
        var highs = HighsApi.Create();
        try
        {
            _ = HighsApi.SetBoolOptionValue(highs, "output_flag", 0);
            _ = HighsApi.SetIntOptionValue(highs, "threads", 1);
            _ = HighsApi.SetDoubleOptionValue(highs, "mip_rel_gap", 0);
            Assert.NotEqual(HighsApi.Error, read(highs, path));
            Assert.NotEqual(HighsApi.Error, HighsApi.Run(highs));
            Assert.Equal(Optimal, HighsApi.GetModelStatus(highs));
            return HighsApi.GetObjectiveValue(highs);
        }
        finally
        {
            HighsApi.Destroy(highs);
        }
    }
}
