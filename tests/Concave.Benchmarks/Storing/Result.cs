using System.Collections.Immutable;
using Concave.Searching;

namespace Concave.Benchmarks.Storing;

/// <summary>What one run measured, or what others have published about a case.</summary>
internal sealed record Result(Ending Ending)
{
    /// <summary>The fingerprint of the model and data.</summary>
    public string Input { get; init; } = "";

    /// <summary>For a peer, the version of OR-Tools that it came from.</summary>
    public string? OrTools { get; init; }

    /// <summary>For Concave, the engine that ran.</summary>
    public string? Engine { get; init; }

    /// <summary>Why the process did not end by itself with an answer, if it did not.</summary>
    public string? Killed { get; init; }

    public bool Maximises { get; init; }

    /// <summary>Whether the case or OR-Tools is known to have changed since.</summary>
    public bool IsOutdated { get; init; }

    public ImmutableSortedDictionary<Figure, double> Figures { get; init; } =
        ImmutableSortedDictionary<Figure, double>.Empty;

    /// <summary>NaN for a figure that is absent.</summary>
    public double this[Figure figure] => Figures.GetValueOrDefault(figure, double.NaN);

    /// <summary>How a solver's plan and bound, either of which may be NaN, stand to the gap asked.</summary>
    public static Result OfAnswer(double plan, double bound, double gapAsked)
    {
        var gap = Gaps.Relative(plan, bound);
        var ending = gap switch
        {
            _ when !double.IsFinite(plan) => Ending.NoPlan,
            _ when !double.IsFinite(bound) => Ending.NoBound,

            // Another solver defines its gap a little differently, and is given the benefit of that.
            _ when Gaps.IsMet(plan, bound, gapAsked * 1.01) => Ending.Done,
            null => Ending.NoGap,
            _ => Ending.GapLeft,
        };
        return new Result(ending)
            .With(Figure.Plan, plan)
            .With(Figure.Bound, bound)
            .With(Figure.Gap, ending == Ending.GapLeft ? gap ?? double.NaN : double.NaN);
    }

    /// <summary>Adds a figure, to no more places than mean anything. One that is not finite is left out.</summary>
    public Result With(Figure figure, double value)
    {
        var places = figure switch
        {
            Figure.Plan or Figure.Bound or Figure.Gap => 6,
            Figure.Megabytes => 0,
            _ => 3,
        };
        return double.IsFinite(value)
            ? this with
            {
                Figures = Figures.SetItem(figure, Math.Round(value, places)),
            }
            : this;
    }
}

/// <summary>How a run ended, from best to worst.</summary>
internal enum Ending
{
    /// <summary>The gap was reached, or there was none to reach.</summary>
    Done,

    GapLeft,

    /// <summary>The bound is zero or of the other sign than the plan, so there is no relative gap.</summary>
    NoGap,

    NoBound,
    NoPlan,

    /// <summary>Concave would not take the problem.</summary>
    Refused,
}

/// <summary>The numbers that a result can hold. Lower is better for all but the plan and the bound.</summary>
internal enum Figure
{
    /// <summary>From loaded data to the answer.</summary>
    Seconds,

    /// <summary>The relative gap that was left.</summary>
    Gap,

    Plan,
    Bound,

    /// <summary>The seconds from the start of the process to its end.</summary>
    Wall,

    /// <summary>The peak resident memory.</summary>
    Megabytes,

    /// <summary>The seconds that reading the data took.</summary>
    Reading,

    GeneratorMs,
    AnalyzersMs,
    BindingMs,
}
