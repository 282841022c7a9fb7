using System.CommandLine;
using Concave.Cli.Interpreting;
using Concave.Cli.Output;
using Concave.Functions;

namespace Concave.Cli.Commands;

internal static class ApproximateCommand
{
    public static Command Create(Terminal terminal)
    {
        var expression = new Argument<string>("EXPRESSION")
        {
            Description = "A concave function of x, in quotes: 'sqrt(x)'.",
        };
        Options.RefuseOptions(expression);
        var from = Options.Number("--from", "L", "Where the range starts.", _ => true, "a number");
        var to = Options.Number("--to", "U", "Where the range ends.", _ => true, "a number");
        from.Required = true;
        to.Required = true;
        var epsilon = Options.Epsilon();
        var method = Options.Method();
        var json = Options.Json();
        var secants = new Option<bool>("--secants")
        {
            Description = "Take secants, below the function, in place of tangents above it.",
            Arity = ArgumentArity.Zero,
        };
        var whole = new Option<bool>("--whole")
        {
            Description = "Only whole values of x matter.",
            Arity = ArgumentArity.Zero,
        };
        var command = new Command("approximate", "Find straight pieces that stay within an error of a function.")
        {
            expression,
            from,
            to,
            epsilon,
            method,
            secants,
            whole,
            json,
        };
        command.SetAction(parsed =>
        {
            var range = new Interval(parsed.GetValue(from)!.Value, parsed.GetValue(to)!.Value);
            if (range.IsEmpty)
            {
                terminal.Error.WriteLine($"error: --from must not be above --to, but the range is {range}.");
                return ExitCode.BadUsage;
            }

            if (LoneExpression.Read(parsed.GetRequiredValue(expression), range, terminal.Error) is not { } curve)
            {
                return ExitCode.BadInput;
            }

            var options = new PieceOptions
            {
                Method = parsed.GetValue(method),
                Secants = parsed.GetValue(secants),
                WholeNumbers = parsed.GetValue(whole),
            };
            var pieces = ModelException.Naming(LoneExpression.Name, () =>
                Piecewise.Fit(curve, range, parsed.GetValue(epsilon) ?? Options.DefaultEpsilon, options)
            );
            if (parsed.GetValue(json))
            {
                PiecePrinter.WriteJson(pieces, terminal);
            }
            else
            {
                PiecePrinter.Write(pieces, options.Secants ? "Secants" : "Tangents", terminal.Out);
            }

            return ExitCode.Success;
        });
        return command;
    }
}
