using System.Globalization;
using Concave.Functions;
using Concave.Language.Model;

namespace Concave.Language.Analysis;

/// <summary>
/// Tells whether expressions are functions of the same linear expression, up to a factor and a constant. They are
/// multiplied out over atoms: variables, sums over an index and conditionals, each known by its fingerprint.
/// </summary>
internal sealed class Arguments(Facts facts)
{
    // Named expressions that each use the last one twice would multiply out without end.
    private const int MostSteps = 20_000;

    private int _steps;

    /// <summary>
    /// Whether the operands are all functions of one linear expression. Where that takes too long to say, the solver
    /// decides.
    /// </summary>
    public bool AreOne(IEnumerable<Node> operands)
    {
        _steps = 0;
        var found = new HashSet<string>();
        foreach (var operand in operands)
        {
            Find(operand, new(), found);
        }

        return found.Count <= 1 || _steps > MostSteps;
    }

    /// <summary>
    /// A linear expression as <c>slope * t + intercept</c>, where <c>t</c> is the same for all that
    /// <see cref="AreOne"/>.
    /// </summary>
    public (Interval Slope, Interval Intercept)? AsLine(Node node)
    {
        if (!facts.IsLinear(node))
        {
            return null;
        }

        _steps = 0;
        var form = Expand(node, new(), []);
        return _steps > MostSteps ? (Interval.All, Interval.All) : (form.Normalise().Slope, form.Intercept);
    }

    private void Find(Node node, Fingerprint names, HashSet<string> found)
    {
        if (Expand(node, names, found).Normalise().Key is { } key)
        {
            found.Add(key);
        }
    }

    private Form Expand(Node node, Fingerprint names, HashSet<string> found)
    {
        var form = new Form();
        Add(node, names, new(1, []));
        return form;

        void Add(Node node, Fingerprint names, Coefficient coefficient)
        {
            switch (node)
            {
                case var _ when ++_steps > MostSteps:
                    break;
                case Opaque:
                    _steps = MostSteps + 1;
                    break;
                case { HasDecision: false }:
                    form.Intercept += coefficient.Range * facts.Data.Of(node);
                    break;
                case Element { Declaration: Definition let } element:
                    Add(let.Body, names.Inside(element), coefficient);
                    break;
                case Addition sum:
                    foreach (var (sign, addend) in sum.Addends)
                    {
                        Add(addend, names, coefficient with { Number = sign * coefficient.Number });
                    }

                    break;
                case Product { IsScaling: true } scaling:
                    var factor = facts.Data.FactorOf(scaling);
                    Add(
                        scaling.Scaled,
                        names,
                        factor.IsPoint
                            ? coefficient with
                            {
                                Number = factor.Low * coefficient.Number,
                            }
                            : coefficient with
                            {
                                Symbols =
                                [
                                    .. coefficient.Symbols,
                                    ((scaling.Divides ? "/" : "*") + names.Take(scaling.Factor), factor),
                                ],
                            }
                    );
                    break;
                case Call power when !facts.Bends(power):
                    Add(power.Operand, names, coefficient);
                    break;
                case Element or Aggregate or Conditional when facts.IsLinear(node):
                    form.Addends.Add((names.Take(node), coefficient));
                    break;
                case Aggregate:
                    // A sum of nonlinear terms has an argument for each of its items.
                    found.UnionWith([names.Take(node), names.Take(node) + "'"]);
                    break;
                default:
                    foreach (var operand in Facts.Operands(node))
                    {
                        Find(operand, names, found);
                    }

                    break;
            }
        }
    }

    /// <summary>A number times data.</summary>
    private sealed record Coefficient(double Number, IReadOnlyList<(string Name, Interval Range)> Symbols)
    {
        public Interval Range => Symbols.Aggregate(Interval.Point(Number), (product, symbol) => product * symbol.Range);
    }

    private sealed class Form
    {
        public List<(string Atom, Coefficient Coefficient)> Addends { get; } = [];

        public Interval Intercept { get; set; }

        /// <summary>Text that is equal for proportional forms, and the factor that was taken out.</summary>
        public (string? Key, Interval Slope) Normalise()
        {
            if (Addends.TrueForAll(addend => addend.Atom == Addends[0].Atom))
            {
                return (
                    Addends.FirstOrDefault().Atom,
                    Addends.Aggregate(Interval.Point(0), (total, addend) => total + addend.Coefficient.Range)
                );
            }

            var common = Addends[0]
                .Coefficient.Symbols.Distinct()
                .Where(symbol => Addends.TrueForAll(addend => addend.Coefficient.Symbols.Contains(symbol)))
                .ToList();
            var terms = Addends
                .GroupBy(
                    addend => addend.Atom + string.Concat(Without(addend.Coefficient, common)),
                    addend => addend.Coefficient.Number
                )
                .Select(like => (like.Key, Number: like.Sum()))
                .Where(term => term.Number != 0)
                .OrderBy(term => term.Key, StringComparer.Ordinal)
                .ToList();
            return terms.Count == 0
                ? (null, Interval.Point(0))
                : (
                    terms is [var only]
                        ? only.Key
                        : string.Join(
                            " ",
                            terms.Select(term =>
                                (term.Number / terms[0].Number).ToString("G13", CultureInfo.InvariantCulture) + term.Key
                            )
                        ),
                    new Coefficient(terms[0].Number, common).Range
                );
        }

        private static IEnumerable<string> Without(Coefficient coefficient, List<(string Name, Interval Range)> common)
        {
            var rest = coefficient.Symbols.ToList();
            common.ForEach(symbol => rest.Remove(symbol));
            return rest.Select(symbol => symbol.Name).OrderBy(name => name, StringComparer.Ordinal);
        }
    }
}
