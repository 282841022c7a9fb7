using Concave.Searching;

namespace Concave.Engines.General.Plans;

/// <summary>
/// Finds plans by moves alone, so it suits models whose LP is slow or far from whole. It repairs any point into a plan.
/// Where the model is made of <see cref="Choices"/>, it also walks from plan to plan. Economies of scale hold each
/// variable where the others are, so a step first empties one shared sum, fills another, or both, and then repairs.
/// </summary>
internal sealed class MoveSearch : IHeuristic
{
    // How often the fines may be raised for a fresh point, and after a step.
    private const int FreshRaises = 2000;
    private const int StepRaises = 60;

    // The most effort for one repair, for each entry in the model's rows and terms.
    private const int EffortPerEntry = 100;

    // Reading an entry, and its cost function, takes as long as this much of an LP's effort.
    private const int EffortPerRead = 4;

    // A step that leaves the cost this many times further uphill than is allowed is soon dropped.
    private const double Hopeless = 4;

    // A step's result is moved to if it is within about this share of the last, which lets the walk cross ridges.
    private const double Uphill = 0.001;

    private static readonly KickKind[] Kicks = [KickKind.Both, KickKind.Both, KickKind.Empty, KickKind.Fill];

    private readonly Search _search;
    private readonly Links _links;
    private readonly Choices _choices;
    private readonly Draft _draft;
    private readonly Mover _mover;
    private readonly Repair _repair;
    private readonly Random _random = new(1);
    private readonly Region _region;

    // The search's plan when the walk last looked. Another one means that some other heuristic has done better.
    private double[]? _followed;

    public MoveSearch(Region region, Search search, Links links)
    {
        _region = region;
        _search = search;
        _links = links;
        _choices = new(region.Polytope.Problem);
        _draft = new(region, links);
        _mover = new(region, links, _choices, _draft);
        _repair = new(region, links, _choices, _draft, _mover, search.Stop);
    }

    private enum KickKind
    {
        Empty,
        Fill,
        Both,
    }

    public long Effort => EffortPerRead * _draft.Effort;

    public bool IsReady => IsMadeOfChoices && (_search.Plan is not null || _draft.BrokenCount > 0);

    public bool IsMadeOfChoices => _choices.Count > 0 && _choices.AreAllEquations;

    private long MostEffort => EffortPerEntry * (_links.Sums.NonZeros + 1000L);

    /// <summary>Rounds a point, repairs it, and offers the result.</summary>
    public void RepairFrom(double[] point)
    {
        var rounded = new double[_draft.Values.Length];
        for (var j = 0; j < rounded.Length; j++)
        {
            rounded[j] = _mover.Allowed(j, point[j]);
        }

        _followed = null;
        _draft.Load(rounded);
        _repair.ResetFines();
        _repair.SweepAll();
        if (_repair.Run(FreshRaises, MostEffort))
        {
            _search.OfferPlan(_draft.Values);
        }

        _draft.Keep();
    }

    public void Step()
    {
        if (_search.Plan is { } best && best != _followed)
        {
            _followed = best;
            _draft.Load(best);
        }

        var limit = _draft.Cost + (Uphill * Math.Abs(_draft.Cost) * _random.NextDouble());
        var hopeless = _draft.Cost + (Hopeless * Uphill * Math.Abs(_draft.Cost));
        var fault = _repair.Fault();
        if (fault > 0)
        {
            _repair.ResetFines();
        }

        _draft.Effort += 100;
        Kick();
        var isPlan = _repair.Run(StepRaises, MostEffort, hopeless);
        var isAccepted = fault > 0 ? _repair.Fault() <= fault : isPlan && _draft.Cost <= limit;
        if (!isAccepted)
        {
            _draft.Undo(0);
            return;
        }

        _draft.Keep();
        if (isPlan && _draft.Cost + (1e-9 * Math.Abs(_draft.Cost)) < _search.Cost)
        {
            Finish();
            var isBest = _search.OfferPlan(_draft.Values) <= _search.Cost;
            _draft.Effort += _links.Sums.NonZeros / 4;
            _followed = isBest ? _search.Plan : null;
        }
    }

    /// <summary>Lets a new best plan have the moves that lie far from the last step.</summary>
    private void Finish()
    {
        var cost = _draft.Cost;
        _repair.SweepAll();
        if (!_repair.Run(StepRaises, MostEffort) || _draft.Cost > cost)
        {
            _draft.Undo(0);
        }

        _draft.Keep();
    }

    private void Kick()
    {
        var row = _random.Next(_links.RowCount);
        while (_choices.Options(row).Length == 0)
        {
            row = _random.Next(_links.RowCount);
        }

        var options = _choices.Options(row);
        var holder = HolderOf(row);

        // Cheap options are the likeliest to be worth filling.
        var rival = options[(int)(options.Length * Math.Pow(_random.NextDouble(), 3))];
        _repair.Relieve(holder);
        _repair.Relieve(rival);
        var kind = Kicks[_random.Next(Kicks.Length)];
        if (kind != KickKind.Fill && SharedSum(holder) is { } emptied)
        {
            Empty(emptied);
        }

        if (kind != KickKind.Empty && SharedSum(rival) is { } filled)
        {
            Fill(filled);
        }
    }

    /// <summary>The option that gives the most to a choice.</summary>
    private int HolderOf(int row)
    {
        var options = _choices.Options(row);
        var limit = Math.Abs(_search.Problem.RowRanges[row].Clamp(0)) / 2;
        var holder = options[0];
        for (var at = 0; at < options.Length && Given(holder) < limit; at++)
        {
            holder = Given(options[at]) > Given(holder) ? options[at] : holder;
        }

        _draft.Effort++;
        return holder;

        double Given(int option) => _draft.Values[option] * _choices.Weights[option];
    }

    /// <summary>One of the sums that a variable is in, besides its choice.</summary>
    private int? SharedSum(int variable)
    {
        var sums = _links.Of(variable);
        var at = _random.Next(sums.Length);
        at = sums[at] == _choices.RowOf[variable] ? (at + 1) % sums.Length : at;
        return sums.Length > 1 ? sums[at] : null;
    }

    private void Empty(int sum)
    {
        var evicted = -1;
        foreach (var j in _links.Sums.Variables(sum))
        {
            if (_choices.RowOf[j] != Choices.None && _mover.IsInUse(j) && double.IsFinite(_region.Box[j].Low))
            {
                _mover.Evict(j, sum);
                evicted = j;
            }
        }

        MoveLonersBeside(evicted);
    }

    /// <summary>Gives a sum's variables each amount that they would give at a lower unit cost.</summary>
    private void Fill(int sum)
    {
        var costs = _search.Problem.UnitCosts;
        var raised = -1;
        foreach (var j in _links.Sums.Variables(sum))
        {
            if (_choices.RowOf[j] == Choices.None)
            {
                continue;
            }

            var holder = HolderOf(_choices.RowOf[j]);
            var low = _region.Box[holder].Low;
            var value = _mover.MakingUp(j, holder, _draft.Values[holder] - low);
            var isCheaper = costs[j] / _choices.Weights[j] <= costs[holder] / _choices.Weights[holder];
            if (holder != j && isCheaper && double.IsFinite(value))
            {
                _draft.Set(holder, low);
                _draft.Set(j, value);
                raised = j;
            }
        }

        MoveLonersBeside(raised);
    }

    /// <summary>Lets a site open or close before the moves that led to it can be taken back.</summary>
    private void MoveLonersBeside(int variable)
    {
        if (variable < 0)
        {
            return;
        }

        foreach (var sum in _links.Of(variable))
        {
            _repair.MoveLoners(sum);
        }
    }
}
