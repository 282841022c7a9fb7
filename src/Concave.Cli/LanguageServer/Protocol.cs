namespace Concave.Cli.LanguageServer;

// The messages of the Language Server Protocol, cut down to the fields that the server reads or writes.

/// <summary>Both count from zero, and <paramref name="Character"/> counts UTF-16 code units, as strings do.</summary>
internal sealed record Position(int Line, int Character);

internal sealed record TextRange(Position Start, Position End);

internal sealed record Location(string Uri, TextRange Range);

internal sealed record DocumentId(string Uri, int? Version = null);

internal sealed record DocumentItem(string Uri, string Text, int? Version = null);

internal sealed record OpenParams(DocumentItem TextDocument);

internal sealed record ContentChange(string Text);

internal sealed record ChangeParams(DocumentId TextDocument, IReadOnlyList<ContentChange> ContentChanges);

internal sealed record CloseParams(DocumentId TextDocument);

internal sealed record PositionParams(DocumentId TextDocument, Position Position);

internal sealed record CodeActionParams(DocumentId TextDocument, TextRange Range);

internal enum Severity
{
    Error = 1,
    Warning = 2,
}

internal sealed record Diagnostic(
    TextRange Range,
    Severity Severity,
    string Code,
    string Message,
    string Source = "concave"
);

internal sealed record DiagnosticsParams(string Uri, int? Version, IReadOnlyList<Diagnostic> Diagnostics);

internal sealed record Markup(string Value, string Kind = "markdown");

internal sealed record Hover(Markup Contents, TextRange Range);

internal enum CompletionKind
{
    Function = 3,
    Field = 5,
    Variable = 6,
    Keyword = 14,
    Constant = 21,
    Struct = 22,
}

internal sealed record CompletionItem(string Label, CompletionKind Kind, string? Detail = null);

internal sealed record Replacement(TextRange Range, string NewText);

internal sealed record WorkspaceEdit(IReadOnlyDictionary<string, Replacement[]> Changes);

internal sealed record CodeAction(
    string Title,
    IReadOnlyList<Diagnostic> Diagnostics,
    WorkspaceEdit Edit,
    string Kind = CodeAction.QuickFix
)
{
    public const string QuickFix = "quickfix";
}
