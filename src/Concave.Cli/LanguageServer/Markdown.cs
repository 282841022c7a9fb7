using System.Text.RegularExpressions;
using Concave.Language.Text;

namespace Concave.Cli.LanguageServer;

/// <summary>Puts a model's text into Markdown so that it stays text.</summary>
internal static partial class Markdown
{
    public static string Block(string code)
    {
        var fence = Fence(code, 3);
        return $"{fence}concave\n{code.ReplaceLineEndings("\n")}\n{fence}";
    }

    /// <summary>An expression on one line, shortened.</summary>
    public static string Code(SourceSpan span)
    {
        var code = span.Quoted[1..^1];
        var fence = Fence(code, 1);
        return fence.Length == 1 ? $"`{code}`" : $"{fence} {code} {fence}";
    }

    public static string Escape(string text) => Markup().Replace(text, @"\$0");

    private static string Fence(string code, int least) =>
        new('`', Backticks().Matches(code).Select(run => run.Length + 1).Append(least).Max());

    [GeneratedRegex("`+")]
    private static partial Regex Backticks();

    [GeneratedRegex(@"[\\`*_\[\]<>&~]")]
    private static partial Regex Markup();
}
