using System.Diagnostics;
using System.Reflection;
using Concave.Benchmarks.Instances;
using Concave.Benchmarks.Measuring;
using Concave.Benchmarks.Processes;
using Concave.Benchmarks.Storing;
using Concave.Benchmarks.Writing;
using Concave.Cli.Interpreting;
using Concave.CompilerServices;
using Examples;

namespace Concave.Benchmarks.Suites;

/// <summary>
/// The time and memory that it takes to turn data into a problem, by the interpreter and by the generated class.
/// </summary>
internal static class BuildSuite
{
    public static Exhibit[] Declare()
    {
        var table = new Table(
            "build",
            "Lanes",
            "Reading CSV",
            "Interpreter",
            "Peak memory",
            "Generated class",
            "Peak memory"
        );
        foreach (var (sites, customers) in new[] { (250, 1000), (350, 1429), (500, 2000), (700, 2858) })
        {
            var subject = Case.Seeded($"build {sites}x{customers}", seed =>
                Families.Warehouses(sites, customers, seed)
            )[0];
            var interpreted = Solver.Job("build-interpreted", Role.Own).On(subject);
            var generated = Solver.Job("build-generated", Role.Own).On(subject);
            table.Add(
                Format.Number(sites * customers, "N0"),
                Cell.Number(interpreted, Figure.Reading, "F2", " s"),
                Cell.Outcomes(interpreted),
                Cell.PeakMemory(interpreted),
                Cell.Outcomes(generated),
                Cell.PeakMemory(generated)
            );
        }

        return [table];
    }

    public static Result Interpreted(Request request)
    {
        var clock = Stopwatch.StartNew();
        var (model, data) = Instance.Read(request.Model, request.Folder);
        var reading = clock.Elapsed.TotalSeconds;
        _ = Interpreter.Build(model, data);
        var building = clock.Elapsed.TotalSeconds - reading;
        return new Result(Ending.Done).With(Figure.Seconds, building).With(Figure.Reading, reading);
    }

    public static Result Generated(Request request)
    {
        var model = Warehouses.Load(request.Folder);
        var declare = typeof(Warehouses)
            .GetMethod("DeclareProblem", BindingFlags.Instance | BindingFlags.NonPublic)!
            .CreateDelegate<Func<ProblemBuilder>>(model);
        var clock = Stopwatch.StartNew();
        _ = declare().Problem;
        var building = clock.Elapsed.TotalSeconds;
        return new Result(Ending.Done).With(Figure.Seconds, building);
    }
}
