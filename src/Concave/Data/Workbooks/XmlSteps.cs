using System.Xml;

namespace Concave.Data.Workbooks;

/// <summary>Streams through XML by local names, which are the same under any prefix and in strict files.</summary>
internal static class XmlSteps
{
    /// <summary>Stops on each child of the current element, and gives its name. A child may be left unread.</summary>
    public static IEnumerable<string> Children(this XmlReader xml)
    {
        if (xml.IsEmptyElement)
        {
            yield break;
        }

        var depth = xml.Depth;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element && xml.Depth == depth + 1)
            {
                yield return xml.LocalName;
            }
        }
    }

    public static IEnumerable<string> Children(this XmlReader xml, string name) =>
        xml.Children().Where(child => child == name);

    /// <summary>The text in the current element. The reader stays within it, as <c>Children</c> requires.</summary>
    public static string Content(this XmlReader xml)
    {
        if (xml.IsEmptyElement)
        {
            return "";
        }

        xml.Read();
        return xml.ReadContentAsString();
    }

    public static int? Integer(this XmlReader xml, string attribute) =>
        xml.GetAttribute(attribute) is { Length: > 0 } text ? XmlConvert.ToInt32(text) : null;

    public static bool? Flag(this XmlReader xml, string attribute) =>
        xml.GetAttribute(attribute) is { } text ? IsTrue(text) : null;

    public static bool IsTrue(string text) => text == "1" || text.Equals("true", StringComparison.OrdinalIgnoreCase);
}
