using System.Collections.Concurrent;
using System.Text.Json;
using Concave.Benchmarks.Instances;
using Concave.Searching;

namespace Concave.Benchmarks;

/// <summary>One solver's attempt to reach a gap on one instance.</summary>
internal sealed record Attempt(Measurement Measurement, double Target)
{
    /// <summary>The time limit of every attempt, in seconds.</summary>
    public const double Cap = 60;

    public double Objective => Measurement.Number("objective");

    public double Bound => Measurement.Number("bound");

    public double Gap => Gaps.Relative(Objective, Bound) ?? double.NaN;

    /// <summary>Another solver defines its gap a little differently, and is given the benefit of that.</summary>
    public bool IsSolved => Gaps.IsMet(Objective, Bound, Target * 1.01);

    /// <summary>The time to the gap, or the cap where it was not reached.</summary>
    public double Seconds => IsSolved ? Math.Min(Measurement.Seconds, Cap) : Cap;

    public static Attempt Concave(Instance instance, double gap, params string[] options) =>
        new(
            ChildProcess.Run(
                "concave",
                [
                    "solve",
                    instance.Model,
                    "--data",
                    instance.Folder,
                    "--json",
                    "--gap",
                    $"{gap}",
                    "--time-limit",
                    $"{Cap}",
                    .. options,
                ]
            ),
            gap
        );

    /// <summary>Runs peers side by side, one on each core, as each uses a single thread.</summary>
    public static List<Attempt> Peers(IEnumerable<(string Peer, Instance Instance)> jobs, double gap) =>
        [
            .. Partitioner
                .Create(jobs, EnumerablePartitionerOptions.NoBuffering)
                .AsParallel()
                .AsOrdered()
                .Select(job => new Attempt(
                    ChildProcess.Run(job.Peer, job.Instance.Model, job.Instance.Folder, $"{gap}"),
                    gap
                )),
        ];

    /// <summary>How a peer reports to the benchmark.</summary>
    public static void Print(double objective, double bound, double seconds) =>
        Console.WriteLine(
            JsonSerializer.Serialize(
                new
                {
                    objective = Finite(objective),
                    bound = Finite(bound),
                    seconds,
                }
            )
        );

    /// <summary>The geometric mean of some ratios.</summary>
    public static string Ratio(IReadOnlyList<double> ratios) =>
        ratios.Count == 0 ? "" : $"{Math.Exp(ratios.Average(Math.Log)):0.0}x";

    public static string Percent(double gap) => $"{100 * gap:0.###}%";

    /// <summary>Fails loudly where one solver's bound contradicts another's plan.</summary>
    public void CheckAgainst(double feasibleCost, double provenBound, string name)
    {
        if (Bound > feasibleCost * (1 + 1e-5) || Objective < provenBound * (1 - 1e-5))
        {
            throw new InvalidOperationException(
                $"{name}: plan {Objective} and bound {Bound} contradict plan {feasibleCost} and bound {provenBound}."
            );
        }
    }

    /// <summary>The time, or the gap that was left at the cap.</summary>
    public override string ToString() =>
        this switch
        {
            { IsSolved: true } => $"{Measurement.Seconds:0.00} s",
            { Objective: double.NaN } => "no plan",
            { Gap: double.NaN } => "no bound",
            _ => $"{100 * Gap:0.##}% left",
        };

    private static double? Finite(double value) => Math.Abs(value) < 1e19 ? value : null;
}
