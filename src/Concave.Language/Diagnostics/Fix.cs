namespace Concave.Language.Diagnostics;

/// <summary>
/// Edits to one file that clear a finding. They do not overlap, and those at one place apply in order.
/// </summary>
internal sealed record Fix(string Title, IReadOnlyList<TextEdit> Edits);

/// <summary>Replaces the text from <paramref name="Start"/> up to but not including <paramref name="End"/>.</summary>
internal readonly record struct TextEdit(int Start, int End, string Text)
{
    public static TextEdit Insert(int at, string text) => new(at, at, text);
}
