using Concave.Engines.General;
using Concave.Engines.Pricing;
using Concave.Problems;
using Concave.Searching;
using Concave.Simplifying;
using Concave.Structures;

namespace Concave.Solving;

/// <summary>
/// The way to an answer that is open to any problem: split it into independent parts, price its rows if they are few,
/// and give branch-and-cut what is left.
/// </summary>
internal sealed class GeneralRoute(Standing standing, Turn turn)
{
    private bool IsSettled => standing.Stop.IsCancellationRequested || standing.Verdict is not null;

    /// <summary>
    /// What the simplified problem does not settle is tried again as stated. So an error, an endless direction or a
    /// lack of precision is always told in the model's own terms.
    /// </summary>
    public void Run(Simplified simplified)
    {
        var structure = new Structure(simplified.Problem);
        standing.Tell(Account.Of(simplified));
        standing.Tell(Account.Of(structure));
        try
        {
            if (TryAnotherForm(simplified, structure) && IsSettled)
            {
                return;
            }
        }
        catch (ModelException)
        {
            // It comes again below, unless it was of the simplifier's making.
        }

        BranchAndCut(Simplified.Unchanged(standing.Problem));
    }

    public void BranchAndCut(Simplified form) =>
        GeneralEngine.Run(new(Lower(form.Problem), form, standing) { Turn = turn });

    /// <summary>False if there is no other form than the stated one.</summary>
    private bool TryAnotherForm(Simplified simplified, Structure structure)
    {
        var search = new Search(simplified.Problem, simplified, standing) { Turn = turn };
        if (IndependentParts.Of(simplified.Problem) is [_, _, ..] parts)
        {
            standing.Tell($"Split it into {Account.Counted(parts.Count, "part", "independent parts")}.");
            new PartsInTurn(search, parts).Run();
            return true;
        }

        if (LinkingRows.Of(structure, search) is { } rows)
        {
            // Pricing suits this shape better than an engine that it nearly had.
            standing.Note = null;
            standing.Tell($"Priced {Account.Counted(simplified.Problem.Rows.Count, "constraint", "constraints")}.");
            var core = rows.Price();
            search.Checkpoint();
            simplified = core is null ? simplified : Simplifier.Within(simplified, core);
            var left = simplified.Problem.Bounds.Count(bounds => !bounds.IsPoint);
            standing.Tell($"Branch-and-cut went on with {Account.Counted(left, "variable", "variables")}.");
        }

        if (ReferenceEquals(simplified.Problem, standing.Problem))
        {
            return false;
        }

        BranchAndCut(simplified);
        return true;
    }

    private Problem Lower(Problem problem)
    {
        try
        {
            return Complements.Of(Lowering.Of(problem));
        }
        catch (ModelException tooLarge) when (standing.Note is not null)
        {
            throw new ModelException($"{tooLarge.Message} {standing.Note}");
        }
    }
}
