namespace Concave.Engines.Sites;

/// <summary>A site in the average of the relaxation's solutions, where being closed counts as zero.</summary>
/// <param name="Share">How often it is open.</param>
/// <param name="Load">Its load.</param>
/// <param name="Cost">What its load costs.</param>
internal readonly record struct Usage(double Share, double Load, double Cost)
{
    public double LoadWhenOpen => Share > 0 ? Load / Share : 0;

    public Usage Toward(Usage latest, double step) =>
        Share < 1e-9 && latest.Share == 0
            ? default
            : new(
                double.Lerp(Share, latest.Share, step),
                double.Lerp(Load, latest.Load, step),
                double.Lerp(Cost, latest.Cost, step)
            );
}
