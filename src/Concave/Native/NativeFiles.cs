using System.Buffers.Binary;

namespace Concave.Native;

/// <summary>The native libraries that were deployed with the program.</summary>
internal static class NativeFiles
{
    // Places in the header of a 64-bit ELF file, whose last part is its table of sections.
    private const int HeaderSize = 64;
    private const int TableOffsetAt = 40;
    private const int EntrySizeAt = 58;
    private const int EntryCountAt = 60;

    private static ReadOnlySpan<byte> LittleEndianElf64 => [0x7F, (byte)'E', (byte)'L', (byte)'F', 2, 1];

    /// <summary>The path at which the runtime looks first and finds this file, if there is one.</summary>
    public static string? Find(string fileName)
    {
        var listed = AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "";
        var folders = listed.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        return folders
            .Append(AppContext.BaseDirectory)
            .Select(folder => Path.Combine(folder, fileName))
            .FirstOrDefault(File.Exists);
    }

    /// <summary>
    /// Checks the files beside a library that match a pattern. Linux maps a library that is cut short without
    /// complaint, and ends the process when the missing part is touched.
    /// </summary>
    /// <exception cref="BadImageFormatException">One of the files is cut short.</exception>
    public static void RefuseTruncated(string fileName, string pattern)
    {
        if (!OperatingSystem.IsLinux() || Path.GetDirectoryName(Find(fileName)) is not { } folder)
        {
            return;
        }

        if (Directory.EnumerateFiles(folder, pattern).FirstOrDefault(IsTruncated) is { } path)
        {
            throw new BadImageFormatException($"{path}: the file is cut short");
        }
    }

    private static bool IsTruncated(string path)
    {
        try
        {
            using var file = File.OpenHandle(path);
            Span<byte> header = stackalloc byte[HeaderSize];
            if (RandomAccess.Read(file, header, fileOffset: 0) < HeaderSize || !header.StartsWith(LittleEndianElf64))
            {
                return false;
            }

            var tableOffset = BinaryPrimitives.ReadInt64LittleEndian(header[TableOffsetAt..]);
            long entrySize = BinaryPrimitives.ReadUInt16LittleEndian(header[EntrySizeAt..]);
            long entryCount = BinaryPrimitives.ReadUInt16LittleEndian(header[EntryCountAt..]);
            return RandomAccess.GetLength(file) < tableOffset + (entrySize * entryCount);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The loader reports this itself, if it needs the file.
            return false;
        }
    }
}
