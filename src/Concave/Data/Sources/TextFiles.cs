using System.Text;

namespace Concave.Data.Sources;

/// <summary>
/// Opens text files in the encoding that their bytes show: a byte-order mark, UTF-16 without one, UTF-8, or else a code
/// page.
/// </summary>
/// <param name="codePage">The encoding of files that are not Unicode; null for Windows-1252.</param>
/// <param name="note">Told when Windows-1252 is assumed.</param>
internal sealed class TextFiles(Encoding? codePage = null, Action<string>? note = null)
{
    private static readonly Encoding[] Marked =
    [
        new UTF32Encoding(false, true, true),
        new UTF8Encoding(true, true),
        new UnicodeEncoding(false, true, true),
        new UnicodeEncoding(true, true, true),
    ];

    private readonly Dictionary<string, Encoding> _known = [];

    public StreamReader Open(string path)
    {
        if (!_known.TryGetValue(path, out var encoding))
        {
            _known[path] = encoding = Detect(path, () => Shared(path));
        }

        return Open(Shared(path), encoding);
    }

    /// <summary>Reads the bytes only once, as the path may be a pipe.</summary>
    public string ReadAll(string path)
    {
        var bytes = File.ReadAllBytes(path);
        using var text = Open(new MemoryStream(bytes), Detect(path, () => new MemoryStream(bytes)));
        return text.ReadToEnd();
    }

    /// <summary>Opens a file that a spreadsheet program may have open too.</summary>
    public static FileStream Shared(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    private static StreamReader Open(Stream bytes, Encoding encoding) =>
        new(bytes, encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16);

    private static bool IsValid(Stream bytes, Encoding encoding)
    {
        using var text = Open(bytes, encoding);
        var buffer = new char[1 << 16];
        try
        {
            for (int count; (count = text.Read(buffer)) > 0; )
            {
                if (buffer.AsSpan(0, count).Contains('\0'))
                {
                    return false;
                }
            }

            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }

    private Encoding Detect(string path, Func<Stream> open)
    {
        var start = new byte[256];
        using (var file = open())
        {
            start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        }

        // In UTF-16, separators and digits have a zero byte, and its place shows the byte order.
        var zeros = Enumerable.Range(0, start.Length).Where(place => start[place] == 0).ToList();
        var shown = Array.Find(Marked, encoding => start.AsSpan().StartsWith(encoding.Preamble))
            ?? (
                8 * zeros.Count > start.Length
                    ? Marked[2 * zeros.Count(place => place % 2 == 1) > zeros.Count ? 2 : 3]
                    : null
            );
        if (IsValid(open(), shown ?? Marked[1]))
        {
            return shown ?? Marked[1];
        }

        var assumed = codePage ?? CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        if (shown is not null || !IsValid(open(), assumed))
        {
            throw new ModelException($"{path}: it is not a text file, or it is damaged. Save it again as UTF-8 text.");
        }

        if (codePage is null)
        {
            note?.Invoke(
                $"{path} is not Unicode, so it is read as Windows-1252. If names look wrong, pass --encoding."
            );
        }

        return assumed;
    }
}
