using Concave.Numerics;
using Concave.Problems;

namespace Concave.Simplifying;

/// <summary>
/// Splits a problem into parts that share no row and no term. Its optimum is then its constant plus the sum of theirs,
/// and the sizes of their search trees add up where they would have multiplied.
/// </summary>
internal sealed class IndependentParts
{
    // Further parts share these places, and are split again when their turn comes.
    private const int MostParts = 64;

    private readonly Problem _problem;
    private readonly DisjointSets _groups;

    private IndependentParts(Problem problem)
    {
        _problem = problem;
        _groups = new(problem.VariableCount);
    }

    /// <summary>The parts, each without the constant; none unless at least two call for a search.</summary>
    public static List<Selection> Of(Problem problem) =>
        problem.Flows.Count == 0 && problem.CostResidue is null ? new IndependentParts(problem).Split() : [];

    private List<Selection> Split()
    {
        JoinAll();
        var places = HardLeaders().Index().ToDictionary(leader => leader.Item, leader => leader.Index % MostParts);
        if (places.Count < 2)
        {
            return [];
        }

        // All that a linear program settles goes with the first part.
        int PlaceOf(ReadOnlySpan<int> variables) =>
            variables is [var first, ..] ? places.GetValueOrDefault(_groups.Leader(first)) : 0;
        var variables = Enumerable.Range(0, _problem.VariableCount).ToLookup(variable => PlaceOf([variable]));
        var rows = Enumerable.Range(0, _problem.Rows.Count).ToLookup(row => PlaceOf(_problem.Rows.Variables(row)));
        var terms = Enumerable
            .Range(0, _problem.Terms.Count)
            .ToLookup(term => PlaceOf(_problem.Arguments.Variables(term)));
        var whole = _problem with { Offset = 0 };
        return
        [
            .. Enumerable
                .Range(0, Math.Min(places.Count, MostParts))
                .Select(place => new Selection(whole, [.. variables[place]], [.. rows[place]], [.. terms[place]])),
        ];
    }

    private void JoinAll()
    {
        for (var row = 0; row < _problem.Rows.Count; row++)
        {
            _groups.Join(_problem.Rows.Variables(row));
        }

        for (var term = 0; term < _problem.Terms.Count; term++)
        {
            _groups.Join(_problem.Arguments.Variables(term));
        }

        foreach (var discount in _problem.Discounts)
        {
            _groups.Join(discount.Amount.Variables);
        }

        foreach (var (row, residue) in _problem.RowResidues)
        {
            _groups.Join([.. _problem.Rows.Variables(row), .. residue.Coefficients.Keys]);
        }
    }

    /// <summary>One variable for each part that has a row, and something in it that is not convex.</summary>
    private IEnumerable<int> HardLeaders()
    {
        var withRows = Enumerable
            .Range(0, _problem.Rows.Count)
            .Where(row => !_problem.Rows.Variables(row).IsEmpty)
            .Select(row => _groups.Leader(_problem.Rows.Variables(row)[0]));
        var costs = Enumerable
            .Range(0, _problem.Terms.Count)
            .Where(term => _problem.Terms[term].Kind == TermKind.Cost && !_problem.Arguments.Variables(term).IsEmpty)
            .Select(term => _problem.Arguments.Variables(term)[0]);
        var hard = costs
            .Concat(Enumerable.Range(0, _problem.VariableCount).Where(variable => _problem.IsInteger[variable]))
            .Concat(_problem.Holes.Select(hole => hole.Variable))
            .Concat(_problem.Discounts.Select(discount => discount.Amount.Variables[0]));
        return withRows.Intersect(hard.Select(_groups.Leader));
    }
}
