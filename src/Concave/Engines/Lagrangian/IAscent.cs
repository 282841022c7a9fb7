namespace Concave.Engines.Lagrangian;

/// <summary>Looks for the multipliers that give a relaxation's current box its best bound.</summary>
internal interface IAscent
{
    float[] Best { get; }

    /// <summary>The relaxation's optimum at <see cref="Best"/>. It steers the search, and proves nothing.</summary>
    double Value { get; }

    /// <summary>Begins on a new box.</summary>
    void Start(float[] multipliers);

    /// <summary>Takes at most so many steps towards a target, and stops early on reaching what is enough.</summary>
    void Climb(int steps, double target, double enough);

    /// <summary>Takes note that the box has been narrowed, which can only have raised the value.</summary>
    void Refresh();
}
