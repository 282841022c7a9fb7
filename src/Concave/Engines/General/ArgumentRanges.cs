using Concave.Engines.Ranges;
using Concave.Problems;
using Concave.Searching;
using Concave.Simplifying;

namespace Concave.Engines.General;

/// <summary>Finite ranges for the terms' arguments, for whoever must approximate the terms in advance.</summary>
internal static class ArgumentRanges
{
    /// <summary>
    /// A finite range for each term, on which it has passed <see cref="TermCheck"/>. Together they hold every optimal
    /// plan.
    /// </summary>
    /// <exception cref="ModelException">
    /// A term is faulty or has no such range, or the model is found infeasible or unbounded.
    /// </exception>
    public static ArgumentRange[] Derive(Problem problem)
    {
        var search = new Search(Complements.Of(Lowering.Of(problem)), new() { Threads = 1 }, problem);

        // HiGHS keeps a thread count for each thread, and fails where the caller has already used it with another.
        Region? region = null;
        Supervisor.Start(() => region = Region.Prepare(search)).GetAwaiter().GetResult();
        if (region is null)
        {
            var outcome = search.Standing.Finish();
            throw new ModelException(
                string.Join(
                    " ",
                    [
                        $"The model is {(outcome.Status == SolveStatus.Unbounded ? "unbounded" : "infeasible")}.",
                        .. outcome.Explanation,
                    ]
                )
            )
            {
                ProvesNoOptimum = true,
            };
        }

        return
        [
            .. region.Terms.Select(
                (term, k) =>
                    region.Box[term.Column].IsFinite
                        ? new ArgumentRange(region.Box[term.Column], region.Sources[k])
                        : throw region.NoRange(k)
            ),
        ];
    }
}
