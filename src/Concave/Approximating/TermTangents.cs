using Concave.Engines.General;
using Concave.Engines.Ranges;
using Concave.Functions;
using Concave.Functions.Approximation;
using Concave.Functions.Curves;
using Concave.Problems;

namespace Concave.Approximating;

/// <summary>Draws tangents to curves of a problem's arguments, on the ranges that are proven for them.</summary>
internal sealed class TermTangents
{
    private readonly Dictionary<(Curve, Interval, PieceOptions), PiecewiseLinear> _drawn = [];
    private readonly Problem _problem;
    private readonly double _epsilon;
    private readonly PieceOptions _options;

    public TermTangents(Problem problem, double epsilon, PieceOptions? options = null)
    {
        _options = options ?? new();
        Fitting.Check(epsilon, _options);
        _problem = problem;
        _epsilon = epsilon;
        Arguments = ArgumentRanges.Derive(problem);
        Ranges = [.. Arguments.Select(argument => argument.Range)];
    }

    public IReadOnlyList<ArgumentRange> Arguments { get; }

    public IReadOnlyList<Interval> Ranges { get; }

    public PiecewiseLinear Of(int term, Curve curve, PieceMethod? method = null)
    {
        // A gain has no binary to keep its end apart, so its tangents must come close to the end even for whole
        // numbers.
        var whole = _problem.Terms[term].Kind == TermKind.Cost && IsWhole(term);
        var options = _options with { WholeNumbers = whole, Method = method ?? _options.Method };
        var key = (curve, Ranges[term], options);
        try
        {
            return _drawn.TryGetValue(key, out var known)
                ? known
                : _drawn[key] = Fitting.Fit(curve, Ranges[term], _epsilon, options);
        }
        catch (FunctionException fault)
        {
            throw new ModelException($"{_problem.TermName(term)}: {fault.Message}.");
        }
    }

    private bool IsWhole(int term) =>
        _problem.Arguments.Variables(term).ToArray().All(variable => _problem.IsInteger[variable])
        && _problem.Arguments.Coefficients(term).ToArray().All(Numbers.IsWhole);
}
