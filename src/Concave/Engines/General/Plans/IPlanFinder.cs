namespace Concave.Engines.General.Plans;

/// <summary>Looks for plans on behalf of a tree.</summary>
internal interface IPlanFinder
{
    /// <summary>Takes a relaxation's solution as a place to start from. The array is not kept.</summary>
    void StartFrom(double[] point);

    /// <summary>Is told how far the work on bounds has come, so that it can take its share.</summary>
    void KeepUpWith(Relaxation relaxation);
}
