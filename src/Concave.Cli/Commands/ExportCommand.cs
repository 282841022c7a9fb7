using System.CommandLine;
using Concave.Cli.Interpreting;
using Concave.Mip;

namespace Concave.Cli.Commands;

internal static class ExportCommand
{
    private const string NegatedObjective =
        "The model maximises, so the file minimises the negated objective: the plan is the same, and the optimum has "
        + "the opposite sign. An .lp file keeps the sign.";

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "export",
            "Write the model as a mixed-integer program on tangents, for another solver."
        );
        var input = new ModelInput(command);
        var epsilon = Options.Epsilon();
        var to = new Option<string>("--to")
        {
            Description = "The file to write. Its extension picks the format.",
            HelpName = "FILE.mps|FILE.lp",
            Required = true,
        };
        to.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: var path }] && !MipFile.HasKnownExtension(path))
            {
                result.AddError($"--to needs a file that ends in .mps or .lp, but got '{path}'.");
            }
        });
        var formulation = Options.Choice<MipFormulation>(
            "--formulation",
            "The paper's has no rows that couple the pieces, and takes only rising costs."
        );
        var method = Options.Method();
        var smallest = Options.Number(
            "--smallest-amount",
            "L",
            "The smallest amount above zero that a best plan uses, where you know it.",
            value => value > 0,
            "a number above 0"
        );
        Array.ForEach<Option>([epsilon, to, formulation, method, smallest], command.Add);
        command.SetAction(parsed =>
        {
            if (input.ReadModel(parsed, terminal) is not { } model)
            {
                return ExitCode.BadInput;
            }

            var options = new MipOptions
            {
                Formulation = parsed.GetValue(formulation),
                Method = parsed.GetValue(method),
                SmallestAmount = parsed.GetValue(smallest),
            };
            var mip = FixedChargeFormulation.Of(
                Interpreter.Build(model, input.ReadData(parsed, model)),
                parsed.GetValue(epsilon) ?? Options.DefaultEpsilon,
                options
            );
            var path = parsed.GetRequiredValue(to);
            MipFile.Write(mip, path);
            var integers = mip.Columns.Count(column => column.IsInteger);
            terminal.Out.WriteLine(
                $"{model.Name}: wrote {Terminal.Printable(path)}. "
                    + $"Variables: {mip.Columns.Count}. Integers: {integers}. Constraints: {mip.Rows.Count}."
            );
            if (MipFile.NegatesObjective(mip, path))
            {
                terminal.Out.WriteLine(NegatedObjective);
            }

            return ExitCode.Success;
        });
        return command;
    }
}
