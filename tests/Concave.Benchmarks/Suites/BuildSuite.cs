using System.Diagnostics;
using System.Reflection;
using System.Text.Json;
using Concave.Benchmarks.Instances;
using Concave.Cli.Interpreting;
using Concave.CompilerServices;
using Examples;

namespace Concave.Benchmarks.Suites;

/// <summary>
/// The time and memory that it takes to turn data into a problem, by the interpreter and by the generated class.
/// </summary>
internal static class BuildSuite
{
    public static void Run(Arguments arguments)
    {
        Markdown.Header("Lanes", "Reading CSV", "Interpreter", "Peak memory", "Generated class", "Peak memory");
        foreach (var (sites, customers) in new[] { (250, 1000), (350, 1429), (500, 2000), (700, 2858) })
        {
            using var instance = Families.Warehouses(sites, customers, seed: 1);
            var interpreted = ChildProcess.Run("build-interpreted", instance.Model, instance.Folder);
            var generated = ChildProcess.Run("build-generated", instance.Model, instance.Folder);
            Markdown.Row(
                $"{interpreted.Number("variables"):N0}",
                $"{interpreted.Number("reading"):F2} s",
                $"{interpreted.Seconds:F2} s",
                $"{interpreted.PeakMegabytes:F0} MB",
                $"{generated.Seconds:F2} s",
                $"{generated.PeakMegabytes:F0} MB"
            );
        }
    }

    public static void Interpreted(string[] args)
    {
        var clock = Stopwatch.StartNew();
        var (model, data) = Instance.Read(args[0], args[1]);
        var reading = clock.Elapsed.TotalSeconds;
        var variables = Interpreter.Build(model, data).VariableCount;
        Console.WriteLine(
            JsonSerializer.Serialize(
                new
                {
                    variables,
                    reading,
                    seconds = clock.Elapsed.TotalSeconds - reading,
                }
            )
        );
    }

    public static void Generated(string[] args)
    {
        var model = Warehouses.Load(args[1]);
        var declare = typeof(Warehouses)
            .GetMethod("DeclareProblem", BindingFlags.Instance | BindingFlags.NonPublic)!
            .CreateDelegate<Func<ProblemBuilder>>(model);
        var clock = Stopwatch.StartNew();
        var variables = declare().Problem.VariableCount;
        Console.WriteLine(JsonSerializer.Serialize(new { variables, seconds = clock.Elapsed.TotalSeconds }));
    }
}
