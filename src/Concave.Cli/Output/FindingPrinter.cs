using Concave.Language.Diagnostics;

namespace Concave.Cli.Output;

/// <summary>Prints a finding, and under it the line of the model with the blamed text marked.</summary>
internal static class FindingPrinter
{
    private const int Context = 60;

    public static void Print(Finding finding, TextWriter output)
    {
        var (number, column) = finding.Span.File.Locate(finding.Span.Start);
        var line = Terminal.Printable(finding.Span.File.Line(number)).Replace('\t', ' ');
        var from = Math.Clamp(column - Context, 0, line.Length);
        var to = Math.Min(line.Length, column + Context);
        output.WriteLine(Terminal.Printable(finding.ToString()));
        output.WriteLine($"    {line[from..to]}");
        var marked = Math.Max(1, Math.Min(finding.Span.End - finding.Span.Start, to - column));
        output.WriteLine($"    {new string(' ', column - from)}{new string('^', marked)}");
    }
}
