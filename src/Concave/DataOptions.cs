using System.Text;

namespace Concave;

/// <summary>Settles what data files leave open, and sets parameters.</summary>
public sealed record DataOptions
{
    /// <summary>
    /// The decimal mark of a number such as <c>1,234</c>, where its file does not show which is meant.
    /// </summary>
    public DecimalMark DecimalMark { get; init; }

    /// <summary>The encoding of text files that are not Unicode. The default is Windows-1252.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>Values for parameters, by name. They take precedence over the data's.</summary>
    public IReadOnlyDictionary<string, object> Parameters { get; init; } = new Dictionary<string, object>();
}
