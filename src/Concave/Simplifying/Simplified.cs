using Concave.Problems;

namespace Concave.Simplifying;

/// <summary>A value for each variable, and for each flow the paths of its demands.</summary>
internal sealed record Answer(double[] Values, IReadOnlyList<Leg[]> Routes);

/// <summary>
/// A problem that stands in for another, and the way back. The two have the same optimum, and a restored plan costs no
/// more than the plan it came from.
/// </summary>
/// <param name="Problem">The problem to solve.</param>
/// <param name="Restore">Turns a plan for it into one for the problem that it stands in for.</param>
/// <param name="Changes">What was done, in the order that it was.</param>
internal sealed record Simplified(Problem Problem, Func<Answer, Answer> Restore, IReadOnlyList<Quantity> Changes)
{
    public static Simplified Unchanged(Problem problem) => new(problem, answer => answer, []);

    /// <summary>Takes a further step, which gives null where it finds nothing to do.</summary>
    public Simplified Then(Func<Problem, Simplified?> step) =>
        step(Problem) is { } next
            ? new(next.Problem, answer => Restore(next.Restore(answer)), [.. Changes, .. next.Changes])
            : this;
}

/// <summary>So many things of a kind, for the summary.</summary>
/// <param name="Count">How many.</param>
/// <param name="One">What one is called.</param>
/// <param name="Many">What several are called.</param>
internal sealed record Quantity(int Count, string One, string Many);
