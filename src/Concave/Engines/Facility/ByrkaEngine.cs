using Concave.Engines.Lagrangian;
using Concave.Searching;
using Concave.Structures;

namespace Concave.Engines.Facility;

/// <summary>
/// The paper's approximation algorithm: the better of LP rounding and the greedy algorithm, on the classical problem.
/// For metric costs they pay (1.6774, 1.3738) and (1.11, 1.7764) times the optimum's opening and connection costs, the
/// first on average over its draws, so the better pays at most 1.5 times the optimum. The bound comes from the LP's
/// prices.
/// </summary>
internal sealed class ByrkaEngine : IEngine
{
    private const int Draws = 200;

    public string Name => "facility";

    public Recognition Recognise(Structure structure) => FacilityEngine.Recognise(structure, Run);

    private static void Run(Search search, Layout layout, LayoutReader reader)
    {
        var classical = new ClassicalProblem(layout);
        var random = new Random(1);
        search.Standing.Note = classical.FindBreach() is { } breach
            ? $"Byrka's algorithm ran. Its factor is not claimed, because {breach}."
            : "Byrka's algorithm ran. The costs are metric, so on average it is within 1.5 times the optimum "
                + $"of tangents that are within {100 * ClassicalProblem.Epsilon:0}% of the costs.";
        Offer(BudgetGreedy.Open(classical, search.Stop));
        var rounding = new ScaledRounding(classical, search.Stop);
        for (var draw = 0; draw < Draws && !search.Stop.IsCancellationRequested; draw++)
        {
            Offer(rounding.Open(random));
        }

        using var team = new Team(1);
        var relaxation = new FacilityRelaxation(layout, new(search, reader), team);
        relaxation.Enter(relaxation.Root);
        search.OfferBound(relaxation.Tighten(rounding.Prices, double.PositiveInfinity));
        search.GiveUp("An approximation algorithm does not search on. Leave the engine at auto to close the gap.");

        void Offer(HashSet<int> open)
        {
            if (classical.Connect(open) is { } lanes)
            {
                search.OfferPlan(reader.Plan(lanes));
            }
        }
    }
}
