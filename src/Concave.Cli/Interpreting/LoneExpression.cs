using Concave.Cli.Output;
using Concave.Functions;
using Concave.Functions.Curves;
using Concave.Language;
using Concave.Language.Diagnostics;
using Concave.Language.Syntax;
using Concave.Language.Text;
using Concave.Problems;

namespace Concave.Cli.Interpreting;

/// <summary>Reads an expression in x as the one cost of a model, so that it meets the language's own rules.</summary>
internal static class LoneExpression
{
    public const string Name = "expression";

    /// <summary>
    /// The expression's curve, which is concave on the range. Null where errors were found and printed.
    /// </summary>
    public static Curve? Read(string text, Interval range, TextWriter errors)
    {
        var preamble = $"var x in [{Numbers.Exact(range.Low)}, {Numbers.Exact(range.High)}] cost {Name} = ";
        var model = new SourceFile(Name, preamble + text);
        var alone = new SourceFile(Name, text);
        var source = CheckedModel.FromText(model);
        IEnumerable<Finding> findings = ModelParser.Parse(model, new()) is [_, _, var extra, ..]
            ? [new(Rule.Syntax, extra.Name.Span, "Only an expression in x can stand here, and no declaration.")]
            : source.Findings.Where(finding => finding.Rule.IsError);
        foreach (var finding in findings)
        {
            FindingPrinter.Print(
                finding with
                {
                    Span = new(alone, InText(finding.Span.Start), InText(finding.Span.End)),
                },
                errors
            );
        }

        return findings.Any()
            ? null
            : CurveOf(Interpreter.Build(source.Model, new(Interpreter.SchemaOf(source.Model), [], [], new())), range);

        int InText(int offset) => Math.Clamp(offset - preamble.Length, 0, text.Length);
    }

    private static Curve CurveOf(Problem problem, Interval range)
    {
        if (problem.Discounts.Count > 0)
        {
            throw new ModelException(
                $"{Name}: 'allunits' is not concave, so it has no tangents or secants; a model solves it exactly."
            );
        }

        Curve curve = new Line(problem.UnitCosts[0], problem.Offset);
        foreach (var (index, term) in problem.Terms.Index())
        {
            curve += TermCheck.Fault(problem, index, range) is { } fault ? throw new ModelException(fault) : term.Curve;
        }

        return curve;
    }
}
