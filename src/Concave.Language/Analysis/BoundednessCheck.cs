using Concave.Language.Diagnostics;
using Concave.Language.Model;

namespace Concave.Language.Analysis;

/// <summary>Finds variables that neither a declared bound nor any constraint can stop.</summary>
internal static class BoundednessCheck
{
    public static void Run(BoundModel model, Facts facts, Findings findings)
    {
        var runaways = new HashSet<Variable>();
        foreach (var variable in model.Variables)
        {
            foreach (
                var direction in new[] { Direction.Up, Direction.Down }.Where(direction =>
                    (Open(variable, facts) & direction) != 0
                )
            )
            {
                if (new Growth(variable, direction, facts).OfObjective(model).High < 0)
                {
                    runaways.Add(variable);
                    findings.Add(
                        Rule.Runaway,
                        variable.NameSpan,
                        $"The objective improves without limit as '{variable.Name}' {(direction == Direction.Up ? "grows" : "falls")}, and no constraint stops it. Give it {Bound(direction)}.",
                        new AddBound(variable, direction)
                    );
                }
            }
        }

        var seen = new HashSet<Node>();
        foreach (
            var operand in model
                .Objectives.SelectMany(objective => facts.InnermostBends(objective.Body, seen))
                .SelectMany(Facts.Operands)
                .ToList()
        )
        {
            foreach (
                var variable in facts
                    .Influences.On(operand)
                    .Keys.Where(variable => Open(variable, facts) != Direction.None && runaways.Add(variable))
            )
            {
                var direction = Open(variable, facts).HasFlag(Direction.Up) ? Direction.Up : Direction.Down;
                findings.Add(
                    Rule.Unbounded,
                    operand.Span,
                    $"No declaration or constraint bounds '{variable.Name}' from {(direction == Direction.Up ? "above" : "below")}, so the solver must derive a range from the objective. Give it {Bound(direction)}.",
                    new AddBound(variable, direction)
                );
            }
        }
    }

    private static string Bound(Direction direction) => direction == Direction.Up ? "an upper bound" : "a lower bound";

    private static Direction Open(Variable variable, Facts facts)
    {
        var free =
            (IsAbsent(variable.Upper) ? Direction.Up : Direction.None)
            | (IsAbsent(variable.Lower) ? Direction.Down : Direction.None);
        return variable is Flow ? Direction.None : free & ~facts.Influences.Blocked(variable);

        bool IsAbsent(Node? bound) => bound is null || facts.Data.Of(bound) is { IsPoint: true, IsFinite: false };
    }
}
