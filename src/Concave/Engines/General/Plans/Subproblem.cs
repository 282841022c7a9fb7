using Concave.Engines.Ranges;
using Concave.Functions;
using Concave.Problems;
using Concave.Verifying;

namespace Concave.Engines.General.Plans;

/// <summary>
/// What is left of a problem when all but a few variables keep their values in a plan. Its costs differ from the whole
/// problem's by a constant. It serves only to find plans, which the whole problem then verifies.
/// </summary>
internal sealed class Subproblem
{
    // What is left of a limit is cleared of this share of its row, or rounding would pass for a tiny amount.
    private const double Rounding = 1e-13;

    private readonly Region _whole;
    private readonly double[] _plan;
    private readonly int[] _free;
    private readonly Dictionary<int, int> _places = [];
    private readonly List<Interval> _bounds = [];
    private readonly List<double> _start = [];
    private readonly List<int> _terms = [];

    /// <param name="whole">The region of the whole problem.</param>
    /// <param name="links">Its rows and terms, by variable.</param>
    /// <param name="plan">A plan for it.</param>
    /// <param name="free">The variables that may change, in ascending order.</param>
    public Subproblem(Region whole, Links links, double[] plan, int[] free)
    {
        _whole = whole;
        _plan = plan;
        _free = free;
        var touched = new SortedSet<int>();
        foreach (var j in free)
        {
            _places[j] = _bounds.Count;
            _bounds.Add(whole.Box[j].Hull(Interval.Point(plan[j])));
            _start.Add(plan[j]);
            foreach (var sum in links.Of(j))
            {
                touched.Add(sum);
            }
        }

        Problem = Build(links, touched);
    }

    public Problem Problem { get; }

    /// <summary>The plan that it was cut from, in its own variables.</summary>
    public double[] Start => [.. _start];

    /// <summary>Its region, or null if that is seen to be empty.</summary>
    public Region? Region()
    {
        var polytope = new Polytope(Problem, new(Problem)) { IsScratch = true };
        return _whole.Part(polytope, _terms);
    }

    /// <summary>The plan for the whole problem that one of its own stands for.</summary>
    public double[] Widen(double[] part)
    {
        double[] plan = [.. _plan];
        for (var at = 0; at < _free.Length; at++)
        {
            plan[_free[at]] = part[at];
        }

        return plan;
    }

    private Problem Build(Links links, SortedSet<int> touched)
    {
        var problem = _whole.Polytope.Problem;
        var rows = new SparseRows();
        var ranges = new List<Interval>();
        var arguments = new SparseRows();
        foreach (var sum in touched)
        {
            List<int> variables = [];
            List<double> coefficients = [];
            var constant = Split(links, sum, variables, coefficients);
            if (links.IsRow(sum))
            {
                rows.Add([.. variables], [.. coefficients]);
                var (low, high) = problem.RowRanges[sum];
                var noise = Rounding * links.Sums.Magnitude(sum, _plan);
                ranges.Add(new(Verifier.Clean(low - constant, noise), Verifier.Clean(high - constant, noise)));
                continue;
            }

            // An argument has no constant, so a fixed variable stands for it.
            if (constant != 0 || coefficients is [not 1])
            {
                variables.Add(_bounds.Count);
                coefficients.Add(1);
                _bounds.Add(Interval.Point(constant));
                _start.Add(constant);
            }

            arguments.Add([.. variables], [.. coefficients]);
            _terms.Add(links.TermOf(sum));
        }

        var isInteger = new bool[_bounds.Count];
        var unitCosts = new double[_bounds.Count];
        for (var at = 0; at < _free.Length; at++)
        {
            isInteger[at] = problem.IsInteger[_free[at]];
            unitCosts[at] = problem.UnitCosts[_free[at]];
        }

        var holes = problem.Holes.Where(hole => _places.ContainsKey(hole.Variable));
        return new()
        {
            Sense = problem.Sense,
            Bounds = [.. _bounds],
            IsInteger = isInteger,
            Holes = [.. holes.Select(hole => hole with { Variable = _places[hole.Variable] })],
            Offset = 0,
            UnitCosts = unitCosts,
            Rows = rows,
            RowRanges = [.. ranges],
            Arguments = arguments,
            Terms = _terms.ConvertAll(k => problem.Terms[k]),
            Ledger = problem.Ledger,
            VariableNames = new(),
            RowNames = new(),
        };
    }

    /// <summary>Lists a sum's free entries, and returns what the others add up to.</summary>
    private double Split(Links links, int sum, List<int> variables, List<double> coefficients)
    {
        var members = links.Sums.Variables(sum);
        var weights = links.Sums.Coefficients(sum);
        var constant = 0.0;
        for (var at = 0; at < members.Length; at++)
        {
            if (_places.TryGetValue(members[at], out var place))
            {
                variables.Add(place);
                coefficients.Add(weights[at]);
            }
            else
            {
                constant += weights[at] * _plan[members[at]];
            }
        }

        return constant;
    }
}
