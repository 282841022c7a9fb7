using System.Diagnostics;
using Concave.Benchmarks.Processes;
using Concave.Benchmarks.Storing;

namespace Concave.Benchmarks.Peers;

/// <summary>SCIP's plan and bound as a result.</summary>
internal static class PeerAnswer
{
    // SCIP's infinity is 1e20.
    private const double Largest = 1e19;

    public static Result Of(Request request, double plan, double bound, Stopwatch clock)
    {
        var seconds = clock.Elapsed.TotalSeconds;
        return Result.OfAnswer(Finite(plan), Finite(bound), request.Gap).With(Figure.Seconds, seconds);
    }

    private static double Finite(double value) => Math.Abs(value) < Largest ? value : double.NaN;
}
