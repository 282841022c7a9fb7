using System.Diagnostics;

namespace Concave.Searching;

/// <summary>The threads that an engine may use just now. With none, it waits at its next checkpoint.</summary>
internal sealed class Turn(int threads)
{
    private readonly object _gate = new();
    private readonly Stopwatch _clock = threads > 0 ? Stopwatch.StartNew() : new();
    private volatile int _threads = threads;

    public int Threads => _threads;

    /// <summary>How long it has had any thread.</summary>
    public double Seconds => _clock.Elapsed.TotalSeconds;

    public void Grant(int count)
    {
        lock (_gate)
        {
            _threads = count;
            if (count > 0)
            {
                _clock.Start();
            }
            else
            {
                _clock.Stop();
            }

            Monitor.PulseAll(_gate);
        }
    }

    /// <summary>
    /// Holds up the engine's thread of this number, counted from zero, until it may run or must stop.
    /// </summary>
    public void Await(int thread, CancellationToken stop)
    {
        if (thread < _threads)
        {
            return;
        }

        using var alarm = stop.Register(Wake);
        lock (_gate)
        {
            while (thread >= _threads && !stop.IsCancellationRequested)
            {
                Monitor.Wait(_gate);
            }
        }
    }

    private void Wake()
    {
        lock (_gate)
        {
            Monitor.PulseAll(_gate);
        }
    }
}
