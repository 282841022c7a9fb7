namespace Concave.Cli;

internal static class ExitCode
{
    public const int Success = 0;
    public const int BadInput = 1;
    public const int BadUsage = 2;
    public const int NoOptimum = 3;
    public const int NoPlan = 4;

    /// <summary>What a shell reports for a process that Ctrl-C ended.</summary>
    public const int Aborted = 130;

    public static int Of(SolveStatus status) =>
        status switch
        {
            SolveStatus.Solved or SolveStatus.Stopped => Success,
            SolveStatus.Unknown => NoPlan,
            _ => NoOptimum,
        };
}
