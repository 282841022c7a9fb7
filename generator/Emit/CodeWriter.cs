using System.Text;

namespace Concave.Generator.Emit;

/// <summary>Indented lines of code, with one blank line between paragraphs.</summary>
internal sealed class CodeWriter
{
    private readonly StringBuilder _text = new();
    private int _depth;
    private bool _atBlockStart = true;

    /// <summary>Writes a line. Line breaks within it keep the indentation.</summary>
    public void Line(string code)
    {
        foreach (var line in code.Split('\n'))
        {
            _text.Append(' ', line.Length == 0 ? 0 : 4 * _depth).Append(line).Append('\n');
        }

        _atBlockStart = false;
    }

    public void Paragraph()
    {
        _text.Append(_atBlockStart ? "" : "\n");
        _atBlockStart = true;
    }

    /// <summary>Starts a documented member. The summary is XML.</summary>
    public void Member(string summary, string code)
    {
        Paragraph();
        Line($"/// <summary>{summary}</summary>");
        Line(code);
    }

    public void Open()
    {
        Line("{");
        _depth++;
        _atBlockStart = true;
    }

    public void Close(string ending = "")
    {
        _depth--;
        Line("}" + ending);
    }

    public override string ToString() => _text.ToString();
}
