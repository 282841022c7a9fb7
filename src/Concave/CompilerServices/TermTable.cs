using Concave.Functions.Curves;
using Concave.Problems;

namespace Concave.CompilerServices;

/// <summary>Gives all curves of one kind on proportional arguments the same term.</summary>
internal sealed class TermTable
{
    private readonly Dictionary<TermKind, Dictionary<LinearForm, int>> _numbers = Enum.GetValues<TermKind>()
        .ToDictionary(kind => kind, _ => new Dictionary<LinearForm, int>(LinearForm.UpToScale));

    private readonly List<(LinearForm Argument, TermKind Kind, List<int> Parts)> _terms = [];

    public SparseRows Arguments { get; } = new();

    /// <summary>The term for a curve, the curve in that term's argument, and the term's parts so far.</summary>
    public (int Term, Curve Curve, List<int> Parts) Find(CurveNode node, TermKind kind)
    {
        if (!_numbers[kind].TryGetValue(node.Argument, out var term))
        {
            term = _numbers[kind][node.Argument] = Arguments.Add(node.Argument.Variables, node.Argument.Coefficients);
            _terms.Add((node.Argument, kind, new(1)));
        }

        return (term, node.CurveOf(_terms[term].Argument)!, _terms[term].Parts);
    }

    public IReadOnlyList<Term> Merge(Ledger ledger) =>
        [
            .. _terms.Select(term =>
            {
                var sum = term.Parts is [var only]
                    ? ledger.Parts[only].Curve
                    : WeightedSum.Of(term.Parts.Select(part => (1.0, ledger.Parts[part].Curve)));
                return new Term(term.Kind == TermKind.Gain ? -sum : sum, term.Kind, term.Parts);
            }),
        ];
}
