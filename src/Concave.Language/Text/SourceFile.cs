namespace Concave.Language.Text;

/// <summary>A model file or a C# file.</summary>
internal sealed class SourceFile(string path, string text)
{
    private int[]? _lineStarts;

    public string Path { get; } = path;

    public string Text { get; } = text;

    private int[] LineStarts =>
        _lineStarts ??= [0, .. Enumerable.Range(0, Text.Length).Where(EndsLine).Select(at => at + 1)];

    /// <summary>The line and column of an offset, both counted from zero.</summary>
    public (int Line, int Column) Locate(int offset)
    {
        var found = Array.BinarySearch(LineStarts, offset);
        var line = found >= 0 ? found : ~found - 1;
        return (line, offset - LineStarts[line]);
    }

    public string Line(int line) =>
        Text[LineStarts[line]..(line + 1 < LineStarts.Length ? LineStarts[line + 1] : Text.Length)].TrimEnd('\r', '\n');

    private bool EndsLine(int at) =>
        Text[at] == '\n' || (Text[at] == '\r' && (at + 1 == Text.Length || Text[at + 1] != '\n'));
}
