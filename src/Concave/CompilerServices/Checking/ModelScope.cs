namespace Concave.CompilerServices.Checking;

/// <summary>
/// A stretch in which the library runs a C# model's code, and decides what that model's variables read: the values of
/// a trial, or else nothing. An enclosing <see cref="Solution.Evaluate"/> still serves the variables of other models.
/// </summary>
internal sealed class ModelScope : IDisposable
{
    private static readonly AsyncLocal<ModelScope?> Innermost = new();

    private readonly object _model;
    private readonly ModelScope? _outer = Innermost.Value;
    private readonly Solution? _enclosingPlan = Solution.Current.Value;

    // A task that the user's code started keeps its scope, and may outlive it.
    private bool _isOver;

    public ModelScope(object model)
    {
        _model = model;
        Declaration = model.GetType().Name;
        Innermost.Value = this;
        Solution.Current.Value = null;
    }

    /// <summary>The name of what is being run.</summary>
    public string Declaration { get; set; }

    public Trial? Trial { get; set; }

    /// <summary>The first read of a variable by what was taken for data. It is kept, as code may catch it.</summary>
    public ModelException? HiddenRead { get; private set; }

    /// <summary>Where a variable's value comes from: a trial, a plan, or outside any scope perhaps neither.</summary>
    public static (Trial? Trial, Solution? Plan) SourceOf(object model, string variable)
    {
        if (Has(Solution.Current.Value, variable))
        {
            return (null, Solution.Current.Value);
        }

        ModelScope? nearest = null;
        for (var scope = Innermost.Value; scope is not null; scope = scope._outer)
        {
            if (!scope._isOver)
            {
                nearest ??= scope;
                if (ReferenceEquals(scope._model, model))
                {
                    return (scope.Trial ?? throw scope.Refuse(variable), null);
                }
            }

            if (Has(scope._enclosingPlan, variable))
            {
                return (null, scope._enclosingPlan);
            }
        }

        return nearest is null ? default : throw nearest.Refuse(variable);
    }

    public void ThrowIfHiddenRead()
    {
        if (HiddenRead is not null)
        {
            throw HiddenRead;
        }
    }

    public void Dispose()
    {
        _isOver = true;
        Innermost.Value = _outer;
        Solution.Current.Value = _enclosingPlan;
    }

    private static bool Has(Solution? plan, string variable) => plan?.Problem.VariableNames.Find(variable) is not null;

    private ModelException Refuse(string variable) =>
        HiddenRead ??= new(
            $"{Declaration}: it reaches the variable '{variable}' through code that the generator cannot read, "
                + "such as a delegate or an override. Use the variable in the declaration itself or in a method "
                + "that is not virtual, and let that code supply only data."
        );
}
