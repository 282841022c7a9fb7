using Concave.Problems;

namespace Concave.CompilerServices.Checking;

/// <summary>
/// Compares a C# model's own methods with the problem that they were translated to, at the plan and at other points.
/// The methods share the time evenly. What cannot be judged, for rounding or because code fails, passes.
/// </summary>
internal sealed class Audit
{
    // Every method is compared this often, whatever time is left: at the plan, and at one other point.
    private const int LeastComparisons = 2;

    private readonly ModelScope _scope;
    private readonly TimeBudget _budget;
    private readonly double[] _values;
    private bool _ranOutOfTime;

    private Audit(Problem problem, double[]? plan, ModelScope scope, TimeBudget budget)
    {
        Problem = problem;
        Plan = plan;
        _scope = scope;
        _budget = budget;
        _values = new double[problem.VariableCount];
    }

    public Problem Problem { get; }

    public double[]? Plan { get; }

    /// <exception cref="ModelException">A method disagrees with its translation.</exception>
    public static void Run(ModelMethods methods, Problem problem, double[]? plan, TimeBudget budget)
    {
        using var scope = new ModelScope(methods.Model);
        new Audit(problem, plan, scope, budget).Compare(methods.All);
    }

    /// <summary>The error for an element whose code and translation give different results.</summary>
    public static ModelException Disagreement(string element, Trial trial, string ofCode, string ofTranslation) =>
        new(
            $"{element}: its code gives {ofCode}{trial.Describe()}, but its translation gives {ofTranslation}. "
                + "Make the data that it reads the same on every call. If it is, the generator has misread the code: "
                + "write it as one expression, with Sum or All in place of loops."
        );

    public Trial TrialAt(TrialPoint point) => new(Problem, point, _budget);

    /// <summary>What the user's code gives in a trial; null where it cannot run there, or takes too long.</summary>
    public TResult? RunCode<TResult>(Trial trial, Func<TResult> code)
        where TResult : struct
    {
        _scope.Trial = trial;
        var result = Attempt(code);
        _scope.Trial = null;
        _ranOutOfTime |= trial.RanOutOfTime;
        return trial.IsVoid ? null : result;
    }

    /// <summary>Runs what may call the user's code, as a translated <c>[Concave]</c> function does.</summary>
    public TResult? Attempt<TResult>(Func<TResult> code)
        where TResult : struct
    {
        TResult? result;
        try
        {
            result = code();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            result = null;
        }

        _scope.ThrowIfHiddenRead();
        return result;
    }

    /// <summary>A point as an array, which is right for these variables only, and until the next call.</summary>
    public double[] Values(TrialPoint point, IEnumerable<int> variables)
    {
        foreach (var variable in variables)
        {
            _values[variable] = point.ValueOf(variable);
        }

        return _values;
    }

    private void Compare(IReadOnlyList<IModelMethod> methods)
    {
        var turns = new PriorityQueue<Turn, TimeSpan>();
        foreach (var method in methods)
        {
            var turn = new Turn(method.Name, method.Comparisons(this).GetEnumerator());
            if (Take(turn, LeastComparisons))
            {
                turns.Enqueue(turn, TimeSpan.Zero);
            }
        }

        while (!_budget.IsSpent && turns.TryDequeue(out var turn, out var used))
        {
            var start = _budget.Used;
            if (Take(turn, 1))
            {
                turns.Enqueue(turn, used + (_budget.Used - start));
            }
        }
    }

    /// <summary>Makes some of a method's comparisons, and says whether to go on with it.</summary>
    private bool Take(Turn turn, int count)
    {
        _scope.Declaration = turn.Name;
        _ranOutOfTime = false;
        for (var made = 0; made < count; made++)
        {
            if (_budget.IsCancelled || !turn.Comparisons.MoveNext())
            {
                return false;
            }

            turn.Comparisons.Current();
            if (_ranOutOfTime)
            {
                return false;
            }
        }

        return true;
    }

    private sealed record Turn(string Name, IEnumerator<Action> Comparisons);
}
