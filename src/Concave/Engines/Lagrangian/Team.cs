using System.Runtime.ExceptionServices;
using Concave.Searching;

namespace Concave.Engines.Lagrangian;

/// <summary>
/// Threads that share out many short loops. The thread pool takes tens of microseconds to wake, which is as long as one
/// step of an ascent, so these spin briefly before they sleep. Whoever is free takes the next item.
/// </summary>
internal sealed class Team : IDisposable
{
    // More threads than this only wait for each other.
    private const int MostThreads = 8;

    private const int SpinsBeforeSleep = 20_000;

    private readonly List<Thread> _helpers = new(MostThreads);
    private readonly SemaphoreSlim _alarm = new(0);
    private readonly Search? _search;
    private volatile Job _job = new(0, (_, _) => { });
    private volatile bool _isDone;
    private int _sleepers;

    /// <summary>A team that keeps to the threads that a search may use, and pauses when it does.</summary>
    public Team(Search search)
        : this(search.Options.Threads) => _search = search;

    public Team(int threads)
    {
        Size = Math.Min(threads, Math.Min(MostThreads, Environment.ProcessorCount));
        try
        {
            for (var member = 1; member < Size; member++)
            {
                _helpers.Add(StartHelper(member));
            }
        }
        catch (OutOfMemoryException)
        {
            // The system has no room for another thread. Those that started take all the items.
        }
    }

    public int Size { get; }

    private int Allowed => _search?.Threads ?? Size;

    /// <summary>
    /// Calls <paramref name="work"/> with each item and the member that runs it. What an item computes must not depend
    /// on who that is.
    /// </summary>
    public void For(int count, Action<int, int> work)
    {
        _search?.Turn.Await(thread: 0, _search.Stop);
        var job = new Job(count, work);
        if (count > 1 && Allowed > 1)
        {
            _job = job;
            var sleepers = Interlocked.Exchange(ref _sleepers, 0);
            if (sleepers > 0)
            {
                _alarm.Release(sleepers);
            }
        }

        job.Share(0);
        for (var wait = default(SpinWait); !job.IsFinished; )
        {
            wait.SpinOnce(sleep1Threshold: -1);
        }

        if (job.Failure is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }

    public void Dispose()
    {
        _isDone = true;
        _alarm.Release(Size);
        _helpers.ForEach(helper => helper.Join());
        _alarm.Dispose();
    }

    private Thread StartHelper(int member)
    {
        var helper = new Thread(() => HelpWhileAble(member)) { IsBackground = true };
        helper.Start();
        return helper;
    }

    private void HelpWhileAble(int member)
    {
        try
        {
            Help(member);
        }
        catch (OutOfMemoryException)
        {
            // Even waiting takes memory. This helper holds no item, so the others can go on without it.
        }
    }

    private void Help(int member)
    {
        Job? last = null;
        var idle = 0;
        while (!_isDone)
        {
            if (_job != last && member < Allowed)
            {
                last = _job;
                last.Share(member);
                idle = 0;
            }
            else if (++idle < SpinsBeforeSleep)
            {
                Thread.SpinWait(1);
            }
            else
            {
                // A job that is posted just now is missed, and done by the others.
                Interlocked.Increment(ref _sleepers);
                _alarm.Wait();
                idle = 0;
            }
        }
    }

    private sealed class Job(int count, Action<int, int> work)
    {
        private int _taken;
        private int _finished;
        private volatile Exception? _failure;

        public Exception? Failure => _failure;

        public bool IsFinished => Volatile.Read(ref _finished) == count;

        public void Share(int member)
        {
            while (true)
            {
                var item = Interlocked.Increment(ref _taken) - 1;
                if (item >= count)
                {
                    break;
                }

                try
                {
                    if (_failure is null)
                    {
                        work(item, member);
                    }
                }
                catch (Exception error)
                {
                    // Nothing is allocated here: running out of memory again would end the process.
                    _failure = error;
                }

                Interlocked.Increment(ref _finished);
            }
        }
    }
}
