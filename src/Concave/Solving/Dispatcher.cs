using Concave.Engines.Facility;
using Concave.Engines.Flows;
using Concave.Engines.General;
using Concave.Engines.Transport;
using Concave.Problems;
using Concave.Searching;
using Concave.Simplifying;

namespace Concave.Solving;

/// <summary>Picks an engine for a problem, and runs it.</summary>
internal static class Dispatcher
{
    private static readonly IEngine[] Engines = [new FlowEngine(), new TransportEngine(), new FacilityEngine()];

    /// <summary>Progress is reported on the calling thread, and never after the return.</summary>
    /// <exception cref="ModelException">A term is not concave, or not defined, where its argument can be.</exception>
    public static Outcome Solve(
        Problem problem,
        SolveOptions options,
        IProgress<SolveProgress>? progress,
        CancellationToken cancellation
    )
    {
        var standing = new Standing(problem, options);
        var (name, run, search) = Choose(problem, options, standing);
        standing.Engine = name;
        return Supervisor.Run(() => run(search), standing, progress, cancellation);
    }

    private static (string Name, Action<Search> Run, Search Search) Choose(
        Problem problem,
        SolveOptions options,
        Standing standing
    )
    {
        var note = (string?)null;
        var stranded = problem.Flows.SelectMany(StrandedDemands.Explain).ToList();
        var engines = options.Engine switch
        {
            EngineChoice.Auto => Engines,
            EngineChoice.Byrka => [new ByrkaEngine()],
            _ => [],
        };
        foreach (var engine in engines)
        {
            var (run, nearMiss) = engine.Recognise(problem);
            if (run is not null)
            {
                return (
                    engine.Name,
                    stranded.Count > 0 ? Refute : run,
                    new(problem, Simplified.Unchanged(problem), standing) { IsExact = true }
                );
            }

            if (options.Engine == EngineChoice.Byrka)
            {
                var reason = nearMiss is null ? "" : $": {nearMiss}";
                throw new ModelException(
                    "Byrka's algorithm is for facility location without capacities, "
                        + $"and this model is not that{reason}."
                );
            }

            note ??= nearMiss is null ? null : $"The {engine.Name} engine did not run, because {nearMiss}.";
        }

        standing.Note = note;
        try
        {
            return (
                GeneralEngine.Name,
                stranded.Count > 0 ? Refute : GeneralEngine.Run,
                new(
                    stranded.Count > 0 ? problem : Complements.Of(Lowering.Of(problem)),
                    Simplified.Unchanged(problem),
                    standing
                )
            );
        }
        catch (ModelException tooLarge) when (note is not null)
        {
            throw new ModelException($"{tooLarge.Message} {note}");
        }

        void Refute(Search search) => search.Conclude(SolveStatus.Infeasible, [.. Conflict.Shorten(stranded)]);
    }
}
