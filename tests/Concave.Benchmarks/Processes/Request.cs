using System.Globalization;

namespace Concave.Benchmarks.Processes;

/// <summary>What a child process is asked to do.</summary>
/// <param name="Model">The model's file.</param>
/// <param name="Folder">Its data, in a temporary folder that the child may write to.</param>
/// <param name="Gap">The relative gap to reach.</param>
/// <param name="Cap">The time limit, in seconds.</param>
/// <param name="Engine">For Concave, the value of <c>--engine</c>.</param>
internal sealed record Request(string Model, string Folder, double Gap, double Cap, string Engine)
{
    public string GapText => Gap.ToString(CultureInfo.InvariantCulture);

    public string CapText => Cap.ToString(CultureInfo.InvariantCulture);

    /// <summary>The seconds after which an answer is too late. No solver stops on the dot.</summary>
    public double Deadline => (1.1 * Cap) + 1;

    public static Request Parse(string[] args) =>
        new(
            Model: args[0],
            Folder: args[1],
            Gap: double.Parse(args[2], CultureInfo.InvariantCulture),
            Cap: double.Parse(args[3], CultureInfo.InvariantCulture),
            Engine: args[4]
        );

    public string[] ToArguments() => [Model, Folder, GapText, CapText, Engine];
}
