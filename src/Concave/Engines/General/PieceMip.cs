using Concave.Engines.General.Plans;
using Concave.Functions;
using Concave.Linear;
using Concave.Native;
using Concave.Searching;

namespace Concave.Engines.General;

/// <summary>
/// Bounds the problem by a MIP in which each cost is replaced by its secants between some breakpoints, and each gain by
/// tangents. Both lie below the term, so the MIP's bound is a true one. Each round adds breakpoints where the MIP's
/// solutions were understated. The MIP solver gives no proof to check, so it runs without presolve, and only on numbers
/// that its tolerances cannot blur.
/// </summary>
internal sealed class PieceMip : IMipObserver
{
    // A binary that is zero within tolerance lets a millionth of its range through, so ranges beyond this many typical
    // values get none.
    private const double WidestRange = 1e4;

    // Breakpoints closer than this share of the range would only trouble the solver.
    private const double Spacing = 1e-5;

    // The highest price that the MIP is shown, in units.
    private const double LargestPrice = 5e6;

    private readonly Region _region;
    private readonly Search _search;
    private readonly Func<RootSnapshot> _root;
    private readonly SortedSet<double>[] _points;
    private readonly List<double[]> _solutions = [];
    private Interval[] _box = [];
    private IReadOnlyList<Cut> _cuts = [];
    private double _understated;

    /// <summary>Each round starts from the latest <paramref name="root"/>.</summary>
    public PieceMip(Region region, Search search, Func<RootSnapshot> root)
    {
        _region = region;
        _search = search;
        _root = root;
        _points = [.. region.Terms.Select(_ => new SortedSet<double>())];
        TakeRoot();
    }

    public bool IsApplicable =>
        _region.Terms.All(term => _box[term.Column].High - _box[term.Column].Low <= WidestRange * term.Typical);

    /// <summary>Refines until the search stops or refining gains nothing.</summary>
    public void Run()
    {
        using var localSearch = new LocalSearch(_region, _search, thread: 1);
        Refine([]);
        do
        {
            TakeRoot();
            _solutions.Clear();
            _understated = double.PositiveInfinity;
            using var program = Build();
            if (!program.IsWellScaled())
            {
                return;
            }

            program.SolveMip(_search.Cutoff - _search.Problem.Offset, this);
            _solutions.ForEach(localSearch.Polish);
        } while (double.IsFinite(_understated) && Refine(_solutions.TakeLast(3)));
    }

    public void OnSolution(double[] values)
    {
        _solutions.Add([.. values]);
        _search.OfferPlan(values);
        _understated =
            _search.Problem.Offset
            + values
                .Take(_box.Length + _points.Length)
                .Select((value, j) => j < _box.Length ? value * _region.Polytope.UnitCost(j) : value)
                .Sum();
    }

    public bool OnBound(double bound)
    {
        _search.Checkpoint(thread: 1);
        bound += _search.Problem.Offset;
        _search.OfferBound(bound);

        // Once a solution is below the cutoff this round cannot close the gap, and is only worth its best solutions.
        var cutoff = _search.Cutoff;
        return _search.Bound < cutoff
            && !(_understated < cutoff && double.IsFinite(cutoff) && _understated - bound < cutoff - _understated);
    }

    private void TakeRoot()
    {
        (var box, _cuts) = _root();
        _box = box[.._region.Polytope.Count];
        foreach (var (k, term) in _region.Terms.Index())
        {
            double[] inner = [.. term.Kinks, .. _points[k]];
            _points[k] = [_box[term.Column].Low, _box[term.Column].High];
            Array.ForEach(inner, t => AddPoint(k, t));
        }
    }

    private bool Refine(IEnumerable<double[]> solutions)
    {
        var added = false;
        var tolerance = _search.Plan is null ? 0 : 0.1 * (_search.Cost - _search.Cutoff) / Math.Max(1, _points.Length);
        for (var k = 0; k < _points.Length; k++)
        {
            var term = _region.Terms[k];
            if (_search.Plan is { } plan && (term.IsGain || !term.IsPiecewiseLinear))
            {
                added |= AddPoint(k, _search.Problem.ArgumentValue(k, plan));
            }

            foreach (var solution in solutions)
            {
                added |=
                    term.Value(solution[term.Column]) - solution[_box.Length + k] > tolerance
                    && AddPoint(k, solution[term.Column]);
            }
        }

        return added;
    }

    private bool AddPoint(int k, double t)
    {
        var range = _box[_region.Terms[k].Column];
        var spacing = Spacing * (range.High - range.Low);
        return range.IsFinite
            && range.Contains(t)
            && _points[k].GetViewBetween(t - spacing, t + spacing).Count == 0
            && _points[k].Add(t);
    }

    /// <summary>
    /// A lower price on what is never negative only lowers the bound, and a huge one is hardly ever paid.
    /// </summary>
    private void CapPenalties(LinearProgram program)
    {
        for (var j = 0; j < _box.Length; j++)
        {
            var cap = LargestPrice * program.CostUnit / _region.Polytope.ColumnUnits[j];
            if (_box[j].Low >= 0 && _region.Polytope.UnitCost(j) > cap)
            {
                program.SetCost(j, cap);
            }
        }
    }

    private LinearProgram Build()
    {
        var polytope = _region.Polytope;
        var program = polytope.Load(_box, withCosts: true, _search.Stop);
        Array.ForEach(_points, _ => program.AddColumn(Interval.All, 1, polytope.Units.Cost));
        CapPenalties(program);
        var pieces = new PieceRows(_region, program, _cuts);
        foreach (var hole in polytope.Problem.Holes)
        {
            // A hole that is left out only weakens the bound.
            var j = hole.Variable;
            var range = _box[hole.Variable];
            if (
                range.Low <= hole.From
                && range.High >= hole.To
                && range.High - range.Low <= WidestRange * (hole.To - hole.From)
            )
            {
                var above = program.AddColumn(new(0, 1), 0, 1, integer: true);
                program.AddRow([j, above], [1, range.Low - hole.To], new(range.Low, double.PositiveInfinity));
                program.AddRow([j, above], [1, hole.From - range.High], new(double.NegativeInfinity, hole.From));
            }
        }

        for (var k = 0; k < _points.Length; k++)
        {
            var term = _region.Terms[k];
            if (!term.IsGain)
            {
                pieces.Add(k, _points[k]);
                continue;
            }

            foreach (var line in _points[k].Select(term.Tangent).OfType<Functions.Curves.Line>())
            {
                program.AddRow(
                    [_box.Length + k, term.Column],
                    [1, -line.Gradient],
                    new(line.Intercept, double.PositiveInfinity)
                );
            }
        }

        return program;
    }
}
