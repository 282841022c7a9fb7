using Concave.Engines.Lagrangian;
using Concave.Functions;
using Concave.Problems;
using Concave.Structures;
using Concave.Verifying;

namespace Concave.Engines.Transport;

/// <summary>
/// Finds transportation in a problem: rows that limit plain sums of variables, and fall into two sides with each
/// variable in at most one row of each. Every vertex is then a multiple of the limits' common divisor, and a concave
/// cost is least at a vertex.
/// </summary>
internal sealed class ShippingReader
{
    // The recursion's steps for one bound, beyond which the general engine is the better hope.
    private const double MostWork = 2e8;

    private readonly Problem _problem;
    private readonly int?[] _terms;
    private readonly Interval[] _bounds;
    private readonly List<(int Row, int[] Lanes, Interval Range)> _sums = [];
    private readonly List<int>[] _sumsOf;
    private readonly string? _oddRow;
    private bool?[] _isSource = [];
    private double _unit;

    public ShippingReader(Structure structure)
    {
        var problem = structure.Problem;
        _problem = problem;
        _terms = structure.OwnTerms(TermKind.Cost);
        _bounds = [.. problem.Bounds];
        _sumsOf = [.. problem.Bounds.Select(_ => new List<int>(2))];
        var mentions = new int[problem.VariableCount];
        var odd = 0;
        for (var row = 0; row < problem.Rows.Count; row++)
        {
            var lanes = problem.Rows.Variables(row).ToArray();
            var coefficients = problem.Rows.Coefficients(row);
            if (!structure.IsPlainSum(row))
            {
                if (!problem.AlwaysHolds(row, lane => problem.Bounds[lane]))
                {
                    _oddRow ??= $"{problem.RowNames[row]} is not a limit on a plain sum of lanes";
                    odd++;
                }

                continue;
            }

            Array.ForEach(lanes, lane => mentions[lane]++);
            Add(
                row,
                lanes,
                problem.RowRanges[row].IsEmpty
                    ? problem.RowRanges[row]
                    : Interval.Between(
                        problem.RowRanges[row].Low / coefficients[0],
                        problem.RowRanges[row].High / coefficients[0]
                    )
            );
        }

        IsNear =
            2 * mentions.Count(count => count >= 2) > mentions.Length
            && odd < problem.Rows.Count - odd
            && _sums.Count > 0;
    }

    /// <summary>Whether most variables stand in two sums, as lanes do.</summary>
    public bool IsNear { get; }

    /// <summary>A clause that names what keeps the problem from this engine, or null.</summary>
    public string? FindObstacle()
    {
        var negative = Array.FindIndex(_bounds, range => !(range.Low >= 0));
        if (negative >= 0)
        {
            return $"{_problem.VariableNames[negative]} can be negative";
        }

        Narrow();
        return _oddRow
            ?? _problem
                .Holes.Select(hole => $"{_problem.VariableNames[hole.Variable]} has a minimum size")
                .FirstOrDefault()
            ?? _bounds
                .Index()
                .Where(lane => !lane.Item.IsFinite || lane.Item.IsEmpty)
                .Select(lane => $"{_problem.VariableNames[lane.Index]} has no finite range")
                .FirstOrDefault()
            ?? Colour()
            ?? Enumerable
                .Range(0, _problem.Terms.Count)
                .Where(term =>
                    _problem.Terms[term].Kind != TermKind.Cost
                    || TermCheck.Fault(_problem, term, _bounds[_problem.Arguments.Variables(term)[0]]) is not null
                )
                .Select(term => $"{_problem.TermName(term)} is not a concave cost")
                .FirstOrDefault()
            ?? ChooseUnit();
    }

    public Shipping Shipping()
    {
        List<Depot> depots =
        [
            .. _sums.Select(
                (sum, k) => new Depot(sum.Lanes, Units(sum.Range.Low), Units(sum.Range.High), _isSource[k] == true)
            ),
        ];
        var lanes = _bounds.Select(LaneOf).ToArray();
        return new([.. depots], lanes, _unit, _problem.Offset);

        Lane LaneOf(Interval range, int lane)
        {
            double Cost(int units)
            {
                var amount = range.Clamp(units * _unit);
                var curved = _terms[lane] is { } term ? _problem.Terms[term].Curve.Value(amount) : 0;
                return (_problem.UnitCosts[lane] * amount) + curved;
            }

            return new(
                End(lane, isSource: true),
                End(lane, isSource: false),
                Units(range.Low),
                [.. Enumerable.Range(0, Units(range.High) + 1).Select(Cost)]
            );
        }

        // A lane that no row limits at one end gets a depot of its own there.
        int End(int lane, bool isSource)
        {
            var found = _sumsOf[lane].FindIndex(sum => _isSource[sum] == isSource);
            if (found >= 0)
            {
                return _sumsOf[lane][found];
            }

            depots.Add(new([lane], 0, Units(_bounds[lane].High), isSource));
            return depots.Count - 1;
        }
    }

    private int Units(double amount) => (int)Math.Round(amount / _unit);

    private void Add(int row, int[] lanes, Interval range)
    {
        if (lanes is [var only])
        {
            _bounds[only] = _bounds[only].Intersect(range);
            return;
        }

        var same = _sumsOf[lanes[0]].FindIndex(sum => _sums[sum].Lanes.AsSpan().SequenceEqual(lanes));
        if (same >= 0)
        {
            var twin = _sumsOf[lanes[0]][same];
            _sums[twin] = _sums[twin] with { Range = _sums[twin].Range.Intersect(range) };
        }
        else
        {
            Array.ForEach(lanes, lane => _sumsOf[lane].Add(_sums.Count));
            _sums.Add((row, lanes, range));
        }
    }

    /// <summary>Each lane carries at most what its depots allow, and each depot at most what its lanes can.</summary>
    private void Narrow()
    {
        foreach (var (_, lanes, range) in _sums)
        {
            Array.ForEach(lanes, lane =>
                _bounds[lane] = _bounds[lane] with { High = Math.Min(_bounds[lane].High, range.High) }
            );
        }

        for (var k = 0; k < _sums.Count; k++)
        {
            _sums[k] = _sums[k] with
            {
                Range = _sums[k].Range.Intersect(new(0, _sums[k].Lanes.Sum(lane => _bounds[lane].High))),
            };
        }
    }

    private string? Colour()
    {
        _isSource = new bool?[_sums.Count];
        for (var first = 0; first < _sums.Count; first++)
        {
            var queue = new Queue<int>(_isSource[first] is null ? [first] : []);
            _isSource[first] ??= true;
            while (queue.TryDequeue(out var sum))
            {
                foreach (var other in _sums[sum].Lanes.SelectMany(lane => _sumsOf[lane]).Where(other => other != sum))
                {
                    if (_isSource[other] == _isSource[sum])
                    {
                        var name = _problem.RowNames[_sums[Math.Max(sum, other)].Row];
                        return $"{name} is neither one plant's limit nor one market's";
                    }

                    if (_isSource[other] is null)
                    {
                        _isSource[other] = !_isSource[sum];
                        queue.Enqueue(other);
                    }
                }
            }
        }

        return null;
    }

    /// <summary>
    /// Takes away the room that a depot has no use for, as when a market must get at least its demand. If no lane's
    /// cost ever falls, and no depot at a far end has a least total, then whatever passes the depot's least can be
    /// taken back at no loss. So some optimal plan remains, and the knapsacks are far smaller.
    /// </summary>
    private void TrimExcess()
    {
        for (var sum = 0; sum < _sums.Count; sum++)
        {
            var (_, lanes, range) = _sums[sum];
            var needed = Math.Max(range.Low, lanes.Sum(lane => _bounds[lane].Low));
            if (needed < range.High && lanes.All(lane => MayCarryLess(lane, sum)))
            {
                _sums[sum] = _sums[sum] with { Range = range with { High = needed } };
            }
        }

        Narrow();
    }

    private bool MayCarryLess(int lane, int sum) =>
        _sumsOf[lane].TrueForAll(other => other == sum || _sums[other].Range.Low == 0)
        && _problem.UnitCosts[lane] >= 0
        && (_terms[lane] is not { } term || _problem.Terms[term].Curve.ShapeOn(_bounds[lane]).Rising == Truth.Yes);

    private string? ChooseUnit()
    {
        TrimExcess();
        var limits = _bounds
            .Concat(_sums.Select(sum => sum.Range))
            .SelectMany(range => new[] { range.Low, range.High })
            .ToList();
        _unit = limits.TrueForAll(limit => limit == 0) ? 1 : Grain.Of(limits);
        var work =
            _sums.Sum(sum => sum.Range.High / _unit * sum.Lanes.Sum(lane => _bounds[lane].High / _unit))
            + (100 * _bounds.Sum(range => range.High / _unit));
        if (_unit == 0 || !(work <= MostWork))
        {
            return "its supplies and demands are not small multiples of one unit";
        }

        return !double.IsInteger(_unit) && _problem.IsInteger.Contains(true)
            ? "it ships whole numbers, but some of its limits are not whole"
            : null;
    }
}
