using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace Concave.Data.Workbooks;

/// <summary>Reads the strings of a workbook, without the space around them.</summary>
internal static partial class CellText
{
    /// <summary>A shared or inline string: its runs joined, without any guide to its pronunciation.</summary>
    public static string Read(XmlReader xml)
    {
        var text = new StringBuilder();
        foreach (var child in xml.Children())
        {
            if (child == "t")
            {
                text.Append(xml.Content());
            }
            else if (child == "r")
            {
                text.AppendJoin("", xml.Children("t").Select(_ => xml.Content()));
            }
        }

        return Decode(text.ToString());
    }

    /// <summary>Restores the characters that are written as <c>_x000D_</c> and the like.</summary>
    public static string Decode(string text)
    {
        if (!text.Contains("_x", StringComparison.Ordinal))
        {
            return text.Trim();
        }

        var decoded = Escape().Replace(text, escape => XmlConvert.DecodeName(escape.Value));

        // An escape may give half of a surrogate pair, which the way through UTF-8 replaces.
        return Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(decoded)).Trim();
    }

    [GeneratedRegex("_x[0-9A-Fa-f]{4}_")]
    private static partial Regex Escape();
}
