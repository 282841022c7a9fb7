namespace Concave.Engines.General.Plans;

/// <summary>A way to improve on the best plan, in short steps.</summary>
internal interface IHeuristic
{
    /// <summary>What it has spent so far, in the units of <see cref="Linear.LinearProgram.Effort"/>.</summary>
    long Effort { get; }

    /// <summary>Whether a step could do anything just now.</summary>
    bool IsReady { get; }

    /// <summary>Offers the search whatever it finds, and always adds to <see cref="Effort"/>.</summary>
    void Step();
}
