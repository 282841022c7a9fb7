namespace Concave.Engines.General;

/// <summary>
/// How far like splits have raised the bound before (pseudo-costs). Two threads share it with no lock, since a lost
/// entry only blurs an estimate.
/// </summary>
internal sealed class SplitRecords(Region region)
{
    private const int OfValues = 0;
    private const int OfTerms = 1;

    // Two records, down and up, for each column, then for each term's range and its set-up.
    private readonly Record[] _records = new Record[2 * (region.Polytope.Count + (2 * region.Terms.Length))];
    private readonly Record[] _overall = new Record[2];

    /// <summary>Whether most splits so far were on whole numbers and holes, and not on terms.</summary>
    public bool AreMostlyOfValues => _overall[OfValues].Count > _overall[OfTerms].Count;

    public void Learn(Split? split, double rise)
    {
        if (split is not null && double.IsFinite(rise))
        {
            var rate = Math.Max(0, rise) / split.Size;
            _records[split.Record] = _records[split.Record].With(rate);
            _overall[KindOf(split)] = _overall[KindOf(split)].With(rate);
        }
    }

    /// <summary>How far a split is expected to raise the bound.</summary>
    public double Estimate(Split split)
    {
        var own = _records[split.Record];
        var overall = _overall[KindOf(split)];
        var guess = KindOf(split) == OfValues ? region.Polytope.Units.Cost : 1;
        var prior = (overall.Sum + guess) / (overall.Count + 1);
        return split.Size * (own.Sum + prior) / (own.Count + 1);
    }

    private int KindOf(Split split) => split.Record < 2 * region.Polytope.Count ? OfValues : OfTerms;

    private readonly record struct Record(double Sum, int Count)
    {
        public Record With(double rate) => new(Sum + rate, Count + 1);
    }
}
