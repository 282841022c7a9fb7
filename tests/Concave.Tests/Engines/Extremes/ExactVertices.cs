using Concave.Numerics;

namespace Concave.Tests.Engines.Extremes;

/// <summary>
/// The optimum of a small model, from every vertex of every choice of whole numbers, in exact fractions.
/// </summary>
internal static class ExactVertices
{
    // Stands in for an infinite bound. No vertex of a drawn model comes near it, so a cost that does has no limit.
    private static readonly Rational Far = ExtremeModel.Exact("1e150");

    /// <summary>Infinity if the model is infeasible, and minus infinity if it is unbounded.</summary>
    public static double Optimum(ExtremeModel model)
    {
        var optimum = Candidates(model, [], 0)
            .Where(x =>
                model
                    .Decisions.Select((decision, j) => Low(decision) <= x[j] && x[j] <= High(decision))
                    .All(fits => fits)
            )
            .Where(x => model.Limits.All(limit => limit.Excess(x).Sign <= 0))
            .Select(x => Cost(model, x).ToDouble())
            .Append(double.PositiveInfinity)
            .Min();
        return optimum < -1e90 ? double.NegativeInfinity : optimum;
    }

    public static Rational Cost(ExtremeModel model, Rational[] x) =>
        model.Charges.Aggregate(ExtremeModel.Sum(model.Cost, x), (sum, charge) => sum + charge.At(x));

    private static Rational Low(Decision decision) => decision.Low ?? -Far;

    private static Rational High(Decision decision) => decision.High ?? Far;

    /// <summary>
    /// Each variable is at a bound or a whole value, or else (null) is left for as many limits to decide.
    /// </summary>
    private static IEnumerable<Rational[]> Candidates(ExtremeModel model, Rational?[] chosen, int open)
    {
        if (chosen.Length == model.Decisions.Count)
        {
            return Subsets(model.Limits, open).Select(limits => Meet(limits, chosen)).OfType<Rational[]>();
        }

        var decision = model.Decisions[chosen.Length];
        Rational?[] choices = decision.IsWhole
            ? [.. Enumerable.Range(0, (int)High(decision).ToDouble() + 1).Select(value => (Rational?)value)]
            : [Low(decision), High(decision), null];
        return choices.SelectMany(choice => Candidates(model, [.. chosen, choice], choice is null ? open + 1 : open));
    }

    private static IEnumerable<Limit[]> Subsets(List<Limit> limits, int size) =>
        size == 0
            ?
            [
                [],
            ]
            : limits.SelectMany(
                (limit, at) => Subsets(limits[(at + 1)..], size - 1).Select(rest => (Limit[])[limit, .. rest])
            );

    /// <summary>
    /// The point where some limits are all just met, by Gauss-Jordan elimination; null if there is no one such point.
    /// </summary>
    private static Rational[]? Meet(Limit[] limits, Rational?[] chosen)
    {
        var x = Array.ConvertAll(chosen, value => value ?? 0);
        int[] open = [.. Enumerable.Range(0, x.Length).Where(j => chosen[j] is null)];
        var rows = Array.ConvertAll(limits, limit =>
            (Rational[])
                [
                    .. open.Select(j => limit.Addends.Find(addend => addend.Decision == j)?.Factor ?? 0),
                    limit.Level - ExtremeModel.Sum(limit.Addends, x),
                ]
        );
        for (var j = 0; j < rows.Length; j++)
        {
            var pivot = Array.FindIndex(rows, j, row => row[j].Sign != 0);
            if (pivot < 0)
            {
                return null;
            }

            (rows[j], rows[pivot]) = (rows[pivot], rows[j]);
            foreach (var i in Enumerable.Range(0, rows.Length).Where(i => i != j && rows[i][j].Sign != 0))
            {
                var factor = rows[i][j] / rows[j][j];
                rows[i] = [.. rows[i].Zip(rows[j], (a, b) => a - (factor * b))];
            }
        }

        foreach (var (at, j) in open.Index())
        {
            x[j] = rows[at][^1] / rows[at][at];
        }

        return x;
    }
}
