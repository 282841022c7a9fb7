using Concave.Linear;
using Concave.Numerics;

namespace Concave.Engines.Facility;

/// <summary>
/// The LP rounding of Byrka (2007). Openings are scaled up by γ, and each customer's close facilities are the nearest
/// that add up to 1. Customers become cluster centres in order of their average plus greatest close distance, unless
/// they share a close facility with an earlier centre. Each centre opens exactly one of its own, and all the rest open
/// independently.
/// </summary>
internal sealed class ScaledRounding
{
    private const double Gamma = 1.6774;

    // Less than this is the linear solver's rounding.
    private const double Dust = 1e-9;

    private readonly double[] _unclaimed;
    private readonly List<List<(int Facility, double Share)>> _clusters = [];

    public ScaledRounding(ClassicalProblem problem, CancellationToken stop)
    {
        (var openings, Prices) = Relax(problem, stop);
        _unclaimed = Array.ConvertAll(openings, opening => Gamma * opening);
        var close = problem.Demands.Select((_, customer) => Close(problem, customer)).ToList();
        var claimed = new HashSet<int>();
        foreach (
            var (_, facilities) in close
                .Index()
                .OrderBy(entry =>
                    entry.Item.Sum(near => near.Share * problem.Distances[near.Facility][entry.Index])
                    + problem.Distances[entry.Item[^1].Facility][entry.Index]
                )
        )
        {
            if (!facilities.Exists(near => claimed.Contains(near.Facility)))
            {
                _clusters.Add(facilities);
                claimed.UnionWith(facilities.Select(near => near.Facility));
                facilities.ForEach(near => _unclaimed[near.Facility] -= near.Share);
            }
        }
    }

    /// <summary>The linear program's price for each customer.</summary>
    public float[] Prices { get; }

    /// <summary>One draw.</summary>
    public HashSet<int> Open(Random random)
    {
        var open = Enumerable
            .Range(0, _unclaimed.Length)
            .Where(facility => random.NextDouble() < _unclaimed[facility])
            .ToHashSet();
        foreach (var cluster in _clusters)
        {
            var draw = random.NextDouble();
            open.Add(cluster.FirstOrDefault(near => (draw -= near.Share) < 0, cluster[^1]).Facility);
        }

        return open;
    }

    /// <summary>
    /// Solves the linear relaxation. Few of the rows <c>share ≤ opening</c> bind, so each is added only once it is
    /// broken.
    /// </summary>
    private static (double[] Openings, float[] Prices) Relax(ClassicalProblem problem, CancellationToken stop)
    {
        var scale = problem
            .Distances.SelectMany(distances =>
                distances.Zip(problem.Demands, (distance, demand) => Math.Abs(distance) * demand)
            )
            .Where(double.IsFinite)
            .Average();
        using var program = new LinearProgram(scale > 0 ? Math.ScaleB(1, Math.ILogB(scale) - 4) : 1, stop);
        var facilities = Enumerable.Range(0, problem.Count).ToList();
        facilities.ForEach(facility =>
            program.AddColumn(new(0, double.PositiveInfinity), problem.Opening(facility), 1)
        );
        var shares = problem
            .Demands.Select(
                (demand, customer) =>
                    facilities
                        .Where(facility => double.IsFinite(problem.Distances[facility][customer]))
                        .Select(facility =>
                            (
                                Facility: facility,
                                Column: program.AddColumn(
                                    new(0, double.PositiveInfinity),
                                    demand * problem.Distances[facility][customer],
                                    1
                                )
                            )
                        )
                        .ToList()
            )
            .ToList();
        shares.ForEach(own =>
            program.AddRow([.. own.Select(share => share.Column)], [.. own.Select(_ => 1.0)], new(1, 1))
        );
        var unlinked = shares.SelectMany(own => own).ToHashSet();
        var first = Math.Max(10, problem.Count / 10);
        var broken = shares
            .SelectMany(
                (own, customer) => own.OrderBy(share => problem.Distances[share.Facility][customer]).Take(first)
            )
            .ToList();
        do
        {
            broken.ForEach(share =>
                program.AddRow([share.Facility, share.Column], [-1, 1], new(double.NegativeInfinity, 0))
            );
            unlinked.ExceptWith(broken);
            if (program.Solve() != LinearStatus.Optimal)
            {
                throw new ModelException(
                    "The linear program of Byrka's algorithm could not be solved; "
                        + "state the model in numbers of more similar size."
                );
            }

            broken =
            [
                .. shares.SelectMany(
                    (own, customer) =>
                        own.Exists(share => program.Values[share.Column] > program.Values[share.Facility] + (10 * Dust))
                            ? own.Where(unlinked.Contains)
                                .OrderBy(share => problem.Distances[share.Facility][customer])
                                .Take(first)
                            : []
                ),
            ];
        } while (broken.Count > 0);
        return (
            program.Values[..problem.Count],
            [.. problem.Demands.Select((_, customer) => (float)program.Dual(customer))]
        );
    }

    private List<(int Facility, double Share)> Close(ClassicalProblem problem, int customer)
    {
        var close = new List<(int, double)>();
        var left = 1.0;
        foreach (
            var facility in Enumerable
                .Range(0, problem.Count)
                .Where(facility => _unclaimed[facility] > Dust)
                .OrderBy(facility => problem.Distances[facility][customer])
                .TakeWhile(_ => left > Dust)
        )
        {
            close.Add((facility, Math.Min(left, _unclaimed[facility])));
            left -= _unclaimed[facility];
        }

        return close;
    }
}
