using Concave.Benchmarks;
using Concave.Benchmarks.Suites;

var suites = new Dictionary<string, Action<Arguments>>
{
    ["build"] = BuildSuite.Run,
    ["compiler"] = _ => CompilerSuite.Run(),
    ["general"] = GeneralSuite.Run,
    ["flow"] = FlowSuite.Run,
    ["facility"] = FacilitySuite.Run,
    ["transport"] = TransportSuite.Run,
};

if (args is [ChildProcess.Flag, var job, .. var rest])
{
    ChildProcess.Serve(job, rest);
}

if (Arguments.Parse(args) is not { } arguments || arguments.Suites.Any(name => !suites.ContainsKey(name)))
{
    Console.Error.WriteLine(
        $"usage: Concave.Benchmarks [{string.Join("|", suites.Keys)}]... [--data FOLDER] [--only TEXT] [--no-peers]"
    );
    Console.Error.WriteLine(
        "With no suite, all run. --data holds the public instances. "
            + "--only keeps the cases whose name contains the text."
    );
    return 2;
}

foreach (var name in arguments.Suites.Count > 0 ? arguments.Suites : [.. suites.Keys])
{
    Console.WriteLine($"\n## {name}");
    suites[name](arguments);
}

return 0;
