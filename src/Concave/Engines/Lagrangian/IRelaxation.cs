using Concave.Functions;

namespace Concave.Engines.Lagrangian;

/// <summary>
/// A problem with some equations priced by multipliers in place of being enforced. Whatever the multipliers, its
/// optimum is a bound. A box holds the choices that are still open at a node of the search.
/// </summary>
internal interface IBranchable<TBox>
{
    Effort Effort { get; }

    /// <summary>Makes a box the current one. The relaxation may narrow it.</summary>
    void Enter(TBox box);

    /// <summary>
    /// A bound in double precision. Choices that would lift it to the cutoff are removed from the box.
    /// </summary>
    double Tighten(float[] multipliers, double cutoff);

    /// <summary>
    /// Narrows the bounds of the problem's variables to the current box, as it is now. It may be called later, on
    /// another thread.
    /// </summary>
    Action<Interval[]> Core();

    /// <summary>Looks for plans near the average, and offers them to the search.</summary>
    void Seek(bool isRoot);

    /// <summary>
    /// Two boxes that cover the current one, the likelier first; null where <see cref="Tighten"/> has solved it
    /// outright.
    /// </summary>
    (TBox Near, TBox Far)? Split(float[] multipliers);
}

/// <summary>A relaxation that gives subgradients, for the <see cref="VolumeAscent{TBox}"/>.</summary>
internal interface IRelaxation<TBox> : IBranchable<TBox>
{
    /// <summary>How far each multiplier moves for a unit of its subgradient, or null where all are alike.</summary>
    float[]? Scales { get; }

    /// <summary>
    /// The optimum, quickly and in single precision, and by how much its solution breaks each equation.
    /// </summary>
    double Evaluate(float[] multipliers, float[] subgradient);

    /// <summary>
    /// Blends the last solution into the running average, which tends to the optimum of the linear relaxation.
    /// </summary>
    void Average(double share);
}

/// <summary>How long to ascend.</summary>
/// <param name="RootSteps">The steps between two looks at the bound, at the root.</param>
/// <param name="NodeSteps">The same at other nodes.</param>
/// <param name="RootProgress">The share of the remaining gap that a round must close for the root to go on.</param>
/// <param name="NodeProgress">The same at other nodes.</param>
internal sealed record Effort(int RootSteps, int NodeSteps, double RootProgress, double NodeProgress);
