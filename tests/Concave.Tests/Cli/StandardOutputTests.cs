using System.Text;
using Concave.Tests.Support;

namespace Concave.Tests.Cli;

public sealed class StandardOutputTests(Deployment deployment) : IClassFixture<Deployment>
{
    // Prints as a native solver might: into the C runtime's buffer, and from another thread as the process ends.
    private static readonly string Chatter = $$"""
        private const string Runtime = "{{(OperatingSystem.IsWindows() ? "ucrtbase" : "libc")}}";
        [DllImport(Runtime)] private static extern int puts(string text);
        [DllImport(Runtime)] private static extern int fflush(nint file);

        public static void Initialize()
        {
            puts("buffered");
            AppDomain.CurrentDomain.ProcessExit += (_, _) =>
            {
                var solver = new Thread(() => { puts("flushed"); fflush(0); puts("left for the exit"); });
                solver.Start();
                solver.Join();
                Console.Error.Write("printed");
            };
        }
        """;

    [Fact]
    public void Native_output_stays_out_of_a_solution()
    {
        var model = Repository.Path("tests", "Concave.Tests", "Cases", "hump.concave");
        var run = RunWithChatter(["solve", model, "--json"]);
        Assert.Equal(7, run.Objective, 1e-6);
    }

    [Fact]
    public void Native_output_stays_out_of_an_approximation()
    {
        var run = RunWithChatter(["approximate", "3 * x", "--from", "1", "--to", "2", "--json"]);
        Assert.Equal(3, run.Json.GetProperty("pieces")[0].GetProperty("slope").GetDouble(), 1e-9);
    }

    [Fact]
    public void Native_output_stays_out_of_the_language_server_protocol()
    {
        var input =
            Frame("""{"jsonrpc":"2.0","id":1,"method":"initialize","params":{}}""")
            + Frame("""{"jsonrpc":"2.0","id":2,"method":"shutdown"}""");
        var run = RunWithChatter(["lsp"], input);
        Assert.StartsWith("Content-Length: ", run.Out);
        Assert.EndsWith(Frame("""{"jsonrpc":"2.0","id":2,"result":null}"""), run.Out);
    }

    [Fact]
    public void A_model_that_makes_HiGHS_print_gives_JSON_alone()
    {
        var model = Repository.Path("tests", "Concave.Tests", "Cli", "stray-line.concave");
        var run = Programs.Run(deployment.Command("solve", model, "--json", "--threads", "2"));
        Assert.InRange(run.Objective, 1097.49, 1097.64 * 1.001);
    }

    [Fact]
    public void Help_wraps_to_the_window()
    {
        using var output = new StringWriter { NewLine = "\n" };
        Concave.Cli.CommandLine.Run(["export", "--help"], new(output, TextWriter.Null) { Width = 50 });
        Assert.Contains("program on \n  tangents", output.ToString());
    }

    private static string Frame(string json) => $"Content-Length: {Encoding.UTF8.GetByteCount(json)}\r\n\r\n{json}";

    private Tool RunWithChatter(string[] args, string input = "")
    {
        var run = Programs.Run(deployment.HookedCommand(Chatter, args), input);
        Assert.Equal("printed", run.Error);
        Assert.Equal(0, run.ExitCode);
        return run;
    }
}
