using Concave.Functions;
using Concave.Problems;

namespace Concave.CompilerServices.Checking;

/// <summary>Gives a method its variables' values at one point, and notes what it reads.</summary>
internal sealed class Trial(Problem problem, TrialPoint point, TimeBudget budget)
{
    private const int MostShown = 4;
    private const int ReadsBetweenLooksAtClock = 32;

    // The user's code may read from several threads.
    private readonly Lock _gate = new();
    private readonly List<int> _firstRead = [];
    private readonly TimeSpan _start = budget.Used;
    private long _reads;

    public double LargestValue { get; private set; }

    public bool RanOutOfTime { get; private set; }

    /// <summary>Whether a read was refused. The method may have caught that, but its result means nothing.</summary>
    public bool IsVoid { get; private set; }

    /// <summary>The value of one element of a variable. Only here can a slow method be stopped.</summary>
    public double Read<T>(string name, T item)
    {
        var block = problem.VariableNames.Find(name)!;
        var place = block.PlaceOf(item);
        if (place < 0)
        {
            throw new KeyNotFoundException($"'{name}' has no element for {item}.");
        }

        var variable = block.Start + place;
        var value = point.ValueOf(variable);
        lock (_gate)
        {
            RanOutOfTime |= ++_reads % ReadsBetweenLooksAtClock == 0 && budget.IsSpentSince(_start);
            IsVoid |= RanOutOfTime || double.IsNaN(value);
            LargestValue = Math.Max(LargestValue, Math.Abs(value));
            if (_firstRead.Count <= MostShown && !_firstRead.Contains(variable))
            {
                _firstRead.Add(variable);
            }
        }

        return IsVoid ? throw new OperationCanceledException() : value;
    }

    /// <summary>For example <c> where X[1] = 2, X[2] = 0</c>; empty if nothing was read.</summary>
    public string Describe()
    {
        var shown = _firstRead
            .Take(MostShown)
            .Select(variable => $"{problem.VariableNames[variable]} = {Numbers.Show(point.ValueOf(variable))}");
        var rest = _firstRead.Count > MostShown ? " and so on" : "";
        return _firstRead.Count == 0 ? "" : $" where {string.Join(", ", shown)}{rest}";
    }
}
