using Concave.Language;
using Concave.Language.Diagnostics;
using Concave.Language.Syntax;
using Concave.Language.Text;

namespace Concave.Cli.LanguageServer;

/// <summary>
/// One version of an open model file, whose path is its URI, and its findings in the protocol's terms.
/// </summary>
internal sealed class Document(SourceFile file)
{
    public SourceFile File { get; } = file;

    public CheckedModel Checked => field ??= CheckedModel.FromText(File);

    public IReadOnlyList<StatementSyntax> Statements => field ??= ModelParser.Parse(File, new());

    /// <summary>The statements that declare a name. Where one is declared twice, the first counts.</summary>
    public IEnumerable<StatementSyntax> Declarations =>
        Statements.Where(statement => Outline.KeywordOf(statement) != "model");

    public IEnumerable<Diagnostic> Diagnostics => Checked.Findings.Select(DiagnosticOf);

    public static TextRange RangeOf(SourceSpan span) =>
        new(PositionOf(span.File, span.Start), PositionOf(span.File, span.End));

    /// <summary>A position past the end of its line, or of the file, stands for that end.</summary>
    public int OffsetOf(Position position)
    {
        var start = 0;
        var end = File.Text.Length;
        while (start < end)
        {
            var middle = start + ((end - start) / 2);
            (start, end) = File.Locate(middle).Line < position.Line ? (middle + 1, end) : (start, middle);
        }

        return start == File.Text.Length
            ? start
            : start + Math.Clamp(position.Character, 0, File.Line(File.Locate(start).Line).Length);
    }

    /// <summary>The fixes for the findings that touch a range.</summary>
    public IEnumerable<CodeAction> FixesIn(TextRange range)
    {
        var start = OffsetOf(range.Start);
        var end = OffsetOf(range.End);
        return from finding in Checked.Findings
            where finding.Span.Start <= end && start <= finding.Span.End
            let fix = ModelFileFixes.For(finding)
            where fix is not null
            group (finding, fix) by fix.Title into same
            let edits = same.First()
                .fix.Edits.Select(edit => new Replacement(RangeOf(new(File, edit.Start, edit.End)), edit.Text))
            select new CodeAction(
                same.Key,
                [.. same.Select(pair => DiagnosticOf(pair.finding))],
                new(new Dictionary<string, Replacement[]> { [File.Path] = [.. edits] })
            );
    }

    private static Diagnostic DiagnosticOf(Finding finding) =>
        new(
            RangeOf(finding.Span),
            finding.Rule.IsError ? Severity.Error : Severity.Warning,
            finding.Rule.Id,
            finding.Message
        );

    private static Position PositionOf(SourceFile file, int offset)
    {
        var (line, column) = file.Locate(offset);
        return new(line, column);
    }
}
