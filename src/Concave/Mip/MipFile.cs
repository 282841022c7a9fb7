using Concave.Files;
using Concave.Problems;

namespace Concave.Mip;

/// <summary>Writes a program in the format that a file's extension names.</summary>
internal static class MipFile
{
    public static bool HasKnownExtension(string path) => IsMps(path) || HasExtension(path, ".lp");

    /// <summary>Whether the file's optimum is the negative of the program's.</summary>
    public static bool NegatesObjective(NamedMip mip, string path) => IsMps(path) && MpsWriter.Negates(mip.Sense);

    public static void Write(NamedMip mip, string path)
    {
        if (!HasKnownExtension(path))
        {
            throw new ArgumentException($"The file's name must end in .mps or .lp, but is '{path}'.", nameof(path));
        }

        Action<PortableMip, TextWriter> write = IsMps(path) ? MpsWriter.Write : LpWriter.Write;
        AtomicFile.Write(path, output => write(new(mip), output));
    }

    private static bool IsMps(string path) => HasExtension(path, ".mps");

    private static bool HasExtension(string path, string extension) =>
        string.Equals(Path.GetExtension(path), extension, StringComparison.OrdinalIgnoreCase);
}
