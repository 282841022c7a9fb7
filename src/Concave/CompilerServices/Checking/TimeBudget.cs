using System.Diagnostics;
using System.Runtime;
using Concave.Problems;

namespace Concave.CompilerServices.Checking;

/// <summary>The time that an audit may take.</summary>
internal sealed class TimeBudget(TimeSpan allowed, CancellationToken cancellation)
{
    private const double ShareOfSolve = 0.05;

    // A small problem gets far more time than it needs, so that its audit is the same on every run.
    private const int LargestSmallProblem = 500;
    private static readonly TimeSpan LeastIfSmall = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LeastIfLarge = TimeSpan.FromMilliseconds(20);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly TimeSpan _pausesBefore = Pauses;

    /// <summary>The time so far, less what the runtime took to compile code and to collect garbage.</summary>
    public TimeSpan Used => _clock.Elapsed - (Pauses - _pausesBefore);

    public bool IsCancelled => cancellation.IsCancellationRequested;

    public bool IsSpent => IsSpentSince(TimeSpan.Zero);

    private static TimeSpan Pauses => JitInfo.GetCompilationTime(currentThread: true) + GC.GetTotalPauseDuration();

    /// <summary>The budget for a problem that took this long to build and solve.</summary>
    public static TimeBudget For(Problem problem, TimeSpan solving, CancellationToken cancellation)
    {
        var size = (long)problem.VariableCount + problem.Rows.Count + problem.Ledger.Names.Count;
        var least = size <= LargestSmallProblem ? LeastIfSmall : LeastIfLarge;
        var share = ShareOfSolve * solving;
        return new(share > least ? share : least, cancellation);
    }

    /// <summary>Whether all of the budget has gone by since an earlier value of <see cref="Used"/>.</summary>
    public bool IsSpentSince(TimeSpan start) => IsCancelled || Used - start > allowed;
}
