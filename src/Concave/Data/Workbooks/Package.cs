using System.IO.Compression;
using System.Xml;

namespace Concave.Data.Workbooks;

/// <summary>A link from one part of a package to another.</summary>
/// <param name="Id">What the linking part calls it.</param>
/// <param name="Type">The last word of its type, which is the same in strict and in transitional files.</param>
/// <param name="Part">The name of the part that it leads to.</param>
internal sealed record Relationship(string? Id, string Type, string Part);

/// <summary>
/// The XML parts in a workbook's zip file. Only those that are asked for are opened, so a flaw in a picture, a
/// hyperlink or the list of content types does not keep the cells from being read.
/// </summary>
internal sealed class Package
{
    private readonly Dictionary<string, ZipArchiveEntry> _parts = new(StringComparer.OrdinalIgnoreCase);

    public Package(ZipArchive archive)
    {
        foreach (var entry in archive.Entries)
        {
            _parts.TryAdd(Resolve("", entry.FullName), entry);
        }
    }

    public bool Has(string part) => _parts.ContainsKey(part);

    /// <summary>A reader that stands on the part's root element.</summary>
    public XmlReader Open(string part)
    {
        var entry = _parts.GetValueOrDefault(part) ?? throw new InvalidDataException($"There is no part {part}.");
        var xml = XmlReader.Create(entry.Open(), new() { CloseInput = true });
        xml.MoveToContent();
        return xml;
    }

    /// <summary>The links from a part or, for an empty name, from the package itself.</summary>
    public List<Relationship> RelationshipsOf(string part)
    {
        var folder = part[..(part.LastIndexOf('/') + 1)];
        var listing = $"{folder}_rels/{part[folder.Length..]}.rels";
        var relationships = new List<Relationship>();
        if (!Has(listing))
        {
            return relationships;
        }

        using var xml = Open(listing);
        foreach (var _ in xml.Children("Relationship"))
        {
            var type = (xml.GetAttribute("Type") ?? "").Split('/')[^1];
            relationships.Add(new(xml.GetAttribute("Id"), type, Resolve(folder, xml.GetAttribute("Target") ?? "")));
        }

        return relationships;
    }

    /// <summary>The full name of a part, from a reference that is absolute or relative to a folder.</summary>
    private static string Resolve(string folder, string reference)
    {
        var path = Uri.UnescapeDataString(reference).Replace('\\', '/');
        var steps = new Stack<string>();
        foreach (var step in (path.StartsWith('/') ? path : folder + path).Split('/'))
        {
            if (step == "..")
            {
                steps.TryPop(out _);
            }
            else if (step is not ("" or "."))
            {
                steps.Push(step);
            }
        }

        return string.Join('/', steps.Reverse());
    }
}
