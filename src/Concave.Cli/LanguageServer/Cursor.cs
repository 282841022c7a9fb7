using Concave.Language.Binding;
using Concave.Language.Model;
using Concave.Language.Syntax;
using Concave.Language.Text;

namespace Concave.Cli.LanguageServer;

/// <summary>What a name refers to: the name in its declaration, and the whole declaration.</summary>
internal sealed record Target(SourceSpan NameSpan, SourceSpan Span);

/// <summary>A place in a document, and what names mean there.</summary>
internal sealed class Cursor
{
    /// <summary>
    /// A cursor just after a word is still on it, unless it points at the next character and that begins a token.
    /// </summary>
    public Cursor(Document document, int offset, bool isOnCharacter)
    {
        Document = document;
        Offset = offset;
        Scanner = new(document.File.Text);
        if (document.Statements.LastOrDefault(statement => statement.Name.Span.Start <= offset) is { } current)
        {
            var outline = new Outline(current);
            if (offset < outline.End || outline.End == document.File.Text.Length)
            {
                Outline = outline;
            }
        }

        var tokens = Outline?.Tokens ?? [];
        var movesOn = isOnCharacter && tokens.Any(token => token.Span.Start == offset);
        Index = tokens
            .TakeWhile(token =>
                token.Span.End < offset || (token.Span.End == offset && (movesOn || !Scanner.IsWord(token.Span.Start)))
            )
            .Count();
        Token = Index < tokens.Count && tokens[Index].Span.Start <= offset ? tokens[Index] : null;
    }

    public Document Document { get; }

    public int Offset { get; }

    public Scanner Scanner { get; }

    /// <summary>The statement that the cursor is in or after. Null ahead of a statement's name.</summary>
    public Outline? Outline { get; }

    /// <summary>The place in the outline of the token under the cursor, or else of the next one.</summary>
    public int Index { get; }

    public Token? Token { get; }

    public Token? Word => Token is not null && Scanner.IsWord(Token.Span.Start) ? Token : null;

    public string Previous => Outline?[Index - 1] ?? "";

    public bool IsOnFunction => Word is not null && Index > 0 && Previous != "." && Outline![Index + 1] == "(";

    /// <summary>The loops in scope, innermost first.</summary>
    public IEnumerable<LoopOutline> Loops =>
        (Outline?.Loops ?? []).Where(loop => loop.IsVisibleAt(Offset)).OrderByDescending(loop => loop.From);

    public Target? Target()
    {
        if (Word is not { } word || IsOnFunction)
        {
            return null;
        }

        if (Previous == ".")
        {
            return ColumnsBefore(Loops).FirstOrDefault(column => column.Name == word.Text) is { } read
                ? new(read.NameSpan, read.Span)
                : null;
        }

        var columns = Document.Checked.Model.Tables.SelectMany(table => table.Columns);
        if (columns.FirstOrDefault(column => column.NameSpan == word.Span) is { } declared)
        {
            return new(declared.NameSpan, declared.Span);
        }

        var loops = Outline!.Loops.Where(loop => loop.Name == word).Concat(Loops);
        if (loops.FirstOrDefault(loop => loop.Name.Text == word.Text) is { } own)
        {
            return new(own.Name.Span, own.Span);
        }

        var statement =
            Index == 0
                ? Outline.Statement
                : Document.Declarations.FirstOrDefault(other => other.Name.Text == word.Text);
        return statement is null
            ? null
            : new(statement.Name.Span, statement is BrokenSyntax ? statement.Name.Span : statement.Span);
    }

    /// <summary>
    /// The columns of the row ahead of the dot that the cursor follows. Of loops with one name, the first counts.
    /// </summary>
    public IReadOnlyList<Field> ColumnsBefore(IEnumerable<LoopOutline> loops)
    {
        if (Outline?.RowBefore(Index - 1) is not { } row)
        {
            return [];
        }

        // The binder knows the type of any expression, so it is given this one as a statement of its own, under a name
        // that none can have.
        var words = Outline
            .Tokens.Where(token => token.Span.Start >= row.Start && token.Span.End <= row.End)
            .Select(token => token.Text)
            .ToHashSet();
        var index = loops
            .Where(loop => words.Contains(loop.Name.Text))
            .DistinctBy(loop => loop.Name.Text)
            .Select(loop => $"{loop.Name.Text} in {loop.Table ?? "1..2"}")
            .ToList();
        var text = $"let row{(index.Count > 0 ? $"[{string.Join(", ", index)}]" : "")} = {row.Text}";
        if (ModelParser.Parse(new("", text), new()) is not [DefinitionSyntax probe])
        {
            return [];
        }

        var model = Binder.Bind(
            Document.File,
            [.. Document.Statements, probe with { Name = probe.Name with { Text = "" } }],
            new()
        );
        return
            model.Declarations.FirstOrDefault(declaration => declaration.Name == "")
                is Definition { Body.Type: RowType type }
            ? type.Table.Columns
            : [];
    }
}
